package missratio

import (
	"fmt"
	"strconv"

	"github.com/cdnlab/cdnlab/results/report"
)

// Table has a line for each row, under the names that a row has in JSON.
func Table(rows []Row) report.Table {
	table := report.Table{Header: []string{
		"policy", "size_bytes", "requests", "misses", "miss_ratio",
		"bytes", "missed_bytes", "byte_miss_ratio",
	}}
	count := func(n int64) string { return strconv.FormatInt(n, 10) }
	for _, r := range rows {
		table.Rows = append(table.Rows, []string{
			r.Policy, count(r.Size), count(r.Requests), count(r.Misses), fmt.Sprint(r.MissRatio),
			count(r.Bytes), count(r.MissedBytes), fmt.Sprint(r.ByteMissRatio),
		})
	}
	return table
}

// Figure draws the miss-ratio curves of the rows that [Replay] returns.
func Figure(rows []Row) report.Figure {
	unit, scale := "bytes", 1.0
	for _, larger := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if float64(rows[len(rows)-1].Size) >= 4*1024*scale {
			unit, scale = larger, 1024*scale
		}
	}
	panel := func(label string, ratio func(Row) float64) report.Panel {
		p := report.Panel{XLabel: "Cache size (" + unit + ")", YLabel: label}
		for i, r := range rows {
			if i == 0 || r.Policy != rows[i-1].Policy {
				p.Series = append(p.Series, report.Series{Name: r.Policy})
			}
			s := &p.Series[len(p.Series)-1]
			s.Points = append(s.Points, report.Point{X: float64(r.Size) / scale, Y: ratio(r)})
		}
		return p
	}
	misses := panel("Miss ratio", func(r Row) float64 { return r.MissRatio })
	bytes := panel("Byte miss ratio", func(r Row) float64 { return r.ByteMissRatio })
	const maxMarkers = 20
	return report.Figure{
		Legend: "Policy",
		Curves: len(misses.Series[0].Points) > maxMarkers,
		Panels: []report.Panel{misses, bytes},
	}
}
