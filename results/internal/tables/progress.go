package tables

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/report"
)

// WithProgress adds two columns after the labels of a table with a row for each of
// the points. One counts the finished runs, unless all rows have all of the same
// number. The other gives the ranks, if the order of the rows cannot stand for them.
func WithProgress(d *dataset.Dataset, points []int, t report.Table) report.Table {
	insert := func(heading string, cell func(point int) string) {
		t.Header = slices.Insert(t.Header, t.Labels, heading)
		for row, p := range points {
			t.Rows[row] = slices.Insert(t.Rows[row], t.Labels, cell(p))
		}
	}
	if !evenlyRun(d) {
		insert("Runs", func(p int) string { return fmt.Sprintf("%d of %d", d.Finished(p), len(d.Runs[p])) })
	}
	if rank := ranks(d); rank != nil {
		insert("Rank", func(p int) string {
			if rank[p] == 0 {
				return format.NoValue
			}
			return strconv.Itoa(rank[p])
		})
	}
	return t
}

// evenlyRun reports whether every point has all its runs, and as many as the others.
func evenlyRun(d *dataset.Dataset) bool {
	return !slices.ContainsFunc(d.Points(), func(p int) bool {
		return d.Finished(p) < len(d.Runs[p]) || len(d.Runs[p]) != len(d.Runs[0])
	})
}

// ranks returns each point's rank in its setting, from 1, or 0 if it has none. It
// returns nil unless methods are compared and some setting cannot be ranked.
func ranks(d *dataset.Dataset) []int {
	if !ranking.Applies(d) {
		return nil
	}
	rank, all := make([]int, d.Len()), true
	for _, s := range ranking.Settings(d) {
		if !s.Ranked {
			all = false
			continue
		}
		for i, p := range d.Headline.Measured(s.Points) {
			rank[p] = i + 1
			if i > 0 && ranking.Tied(d, p, s.Points[i-1]) {
				rank[p] = rank[s.Points[i-1]]
			}
		}
	}
	if all {
		return nil
	}
	return rank
}
