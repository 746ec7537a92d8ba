// Package tables makes the tables of a dataset: those of the CSV files, which are
// in base units and at full precision, and the rounded ones that readers see.
package tables

import (
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/results/internal/claims"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/report"
)

// Summary has a row for every point, finished or not.
func Summary(d *dataset.Dataset) report.Table {
	t := report.Table{Header: d.Header()}
	for _, c := range d.Columns {
		t.Header = append(t.Header, c.Name, c.Name+"_ci95")
	}
	t.Header = append(t.Header, "finished_runs", "missing_runs")
	for p, runs := range d.Runs {
		row := d.Row(p)
		for _, c := range d.Columns {
			row = append(row, format.Cell(c.At(p).Mean), format.Cell(c.At(p).CI95))
		}
		finished := d.Finished(p)
		t.Rows = append(t.Rows, append(row, strconv.Itoa(finished), strconv.Itoa(len(runs)-finished)))
	}
	return t
}

// Runs has a row for every finished run.
func Runs(d *dataset.Dataset) report.Table {
	t := report.Table{Header: d.Header("repeat")}
	for _, c := range d.Columns {
		t.Header = append(t.Header, c.Name)
	}
	for p, runs := range d.Runs {
		for repeat, run := range runs {
			if run == nil {
				continue
			}
			row := d.Row(p, strconv.Itoa(repeat))
			for _, c := range d.Columns {
				row = append(row, format.Cell(c.Sample(p, repeat)))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}

// Differences has a row for every point that has a base point and is not one.
// The dataset must have a baseline.
func Differences(d *dataset.Dataset) report.Table {
	t := report.Table{Header: d.Header("baseline")}
	for _, c := range d.Columns {
		t.Header = append(t.Header, c.Name+"_diff", c.Name+"_diff_ci95")
	}
	t.Header = append(t.Header, "pairs")
	key := d.Baseline.Key
	for p, base := range d.BasePoints(d.Baseline) {
		if base < 0 || base == p {
			continue
		}
		row := d.Row(p, d.Keys[key].Name+"="+d.Text(base, key))
		for _, c := range d.Columns {
			difference, _ := stats.Change(c.Samples(p), c.Samples(base))
			row = append(row, format.Cell(difference.Mean), format.Cell(difference.CI95))
		}
		t.Rows = append(t.Rows, append(row, strconv.Itoa(d.SharedRepeats(p, base))))
	}
	return t
}

// Claims has a row for each claim: its text, its test, what was measured, and
// the verdict.
func Claims(d *dataset.Dataset, all []claims.Claim) report.Table {
	t := report.Table{Header: []string{"claim", "stated", "measured", "verdict"}, Labels: 4}
	for _, c := range all {
		verdict, measured := claims.Judge(d, c)
		t.Rows = append(t.Rows, []string{c.Text, claims.Stated(d, c), measured, verdict.String()})
	}
	return t
}

// WithNumbers returns a copy of a table whose rows start with the swept keys, and
// ends each row with their values as plain numbers. Other tables stay as they are.
func WithNumbers(d *dataset.Dataset, t report.Table) report.Table {
	keys, header := d.Header(), d.NumberHeader()
	if len(header) == 0 || len(t.Header) < len(keys) || !slices.Equal(t.Header[:len(keys)], keys) {
		return t
	}
	t.Header, t.Rows = slices.Concat(t.Header, header), slices.Clone(t.Rows)
	for i, row := range t.Rows {
		t.Rows[i] = slices.Concat(row, d.NumberCells(row))
	}
	return t
}
