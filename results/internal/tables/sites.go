package tables

import (
	"strconv"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/report"
)

// Sites has a row for each site that a point chose in any repeat, the most often chosen first.
func Sites(d *dataset.Dataset) report.Table {
	t := report.Table{Header: d.Header("router", "times_chosen", "repeats", "chosen_ratio")}
	for p := range d.Len() {
		tally := d.Sites(p)
		for _, name := range tally.Ranked() {
			times := tally.Times[name]
			t.Rows = append(t.Rows, d.Row(p, name, strconv.Itoa(times), strconv.Itoa(tally.Repeats),
				format.Cell(float64(times)/float64(tally.Repeats))))
		}
	}
	return t
}
