package figures

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/report"
)

// winnerColumns follow the swept keys in the data of a map. A row is the leader's.
var winnerColumns = []string{"metric", "mean", "ci95", "runner_up", "lead_ratio", "clear"}

// layOutMap gives the columns and the rows to the keys with the most values, unless they
// are named. The series are the values that compete.
func layOutMap(s selection) layout {
	d := s.data
	l := layout{selection: s, x: d.Key(s.spec.X), rows: d.Key(s.spec.Rows), series: d.Key(s.spec.Best)}
	for _, name := range s.spec.Panels {
		l.panel = append(l.panel, d.Key(name))
	}
	l.figure = d.Varied(slices.Concat(s.held, l.panel, []int{l.x, l.rows, l.series})...)
	slices.SortStableFunc(l.figure, func(a, b int) int { return len(d.Keys[b].Values) - len(d.Keys[a].Values) })
	for _, role := range []*int{&l.x, &l.rows} {
		if *role < 0 && len(l.figure) > 0 {
			*role, l.figure = l.figure[0], l.figure[1:]
		}
	}
	if l.panel == nil {
		l.choosePanels()
	}
	return l
}

// winnerCharts draws a map for each metric and panel, as one chart if they fit.
func winnerCharts(l layout, points []int) []Chart {
	caption := "Each cell names the best, and its lead over the next. A cell is pale, and names a rival, " +
		"where the paired 95% intervals do not show the best to beat all others."
	if l.data.MostRepeats == 1 || l.data.Exact {
		caption = "Each cell names the best. " + repeatsCaption(l.data, "")
	}
	var maps []func(*Chart)
	for _, column := range drawnColumns(l.selection) {
		for _, group := range l.data.GroupByKeys(points, l.panel) {
			maps = append(maps, func(c *Chart) { addWinnerMap(c, l, group, column) })
		}
	}
	var charts []Chart
	for maps := range slices.Chunk(maps, maxMaps) {
		c := l.newChart(points[0], caption, winnerColumns...)
		for _, add := range maps {
			add(&c)
		}
		charts = append(charts, c)
	}
	return charts
}

func addWinnerMap(c *Chart, l layout, points []int, column *dataset.Column) {
	ranked := *l.data
	ranked.Headline = column
	m := report.WinnerMap{Title: "By " + format.InSentence(column.Label)}
	if l.panel != nil {
		m.Title += "\n" + l.panelTitle(points[0], l.panel)
	}
	// place returns the column or the row of a point, and adds it to the axis if it is new.
	place := func(point, key int, label *string, names *[]string) int {
		name := ""
		if key >= 0 {
			*label, name = l.data.Keys[key].Label, l.data.ShortText(point, key)
		}
		*names = format.Distinct(append(*names, name))
		return slices.Index(*names, name)
	}
	for _, rivals := range l.data.GroupByKeys(points, l.data.Varied(l.series)) {
		p := rivals[0]
		cell := report.MapCell{
			Column: place(p, l.x, &m.XLabel, &m.Columns), Row: place(p, l.rows, &m.YLabel, &m.Rows),
			Notes: []string{"not compared"}, Marked: l.marked(p),
		}
		if o, compared := ranking.Among(&ranked, rivals); compared {
			cell.Winner, cell.Clear, cell.Notes = l.seriesName(o.Leader), o.Clear, winnerNotes(l, o)
			c.addRow(append(meanRow(l.data, o.Leader, column),
				l.data.Text(o.Second, l.series), format.Cell(o.Lead), strconv.FormatBool(o.Clear)))
		}
		if cell.Marked {
			c.Figure.Mark = l.spec.Mark
		}
		m.Cells = append(m.Cells, cell)
	}
	c.Figure.Maps = append(c.Figure.Maps, m)
}

// winnerNotes gives the leader's lead or a rival that may be as good, and any caveat.
func winnerNotes(l layout, o ranking.Outcome) (notes []string) {
	switch {
	case !o.Clear:
		notes = append(notes, "or "+l.seriesName(o.Unbeaten))
	case stats.Defined(o.Lead):
		notes = append(notes, "by "+format.Percent(o.Lead)+"%")
	}
	if d := l.data; d.CaveatShare != nil && d.CaveatApplies([]int{o.Leader}) && d.CaveatShare.At(o.Leader).N > 0 {
		share := "<1%"
		if mean := d.CaveatShare.At(o.Leader).Mean; mean >= 0.01 {
			share = fmt.Sprintf("%.0f%%", 100*mean)
		}
		notes = append(notes, share+" "+d.Caveat.Name)
	}
	return notes
}

// marked reports whether a point has every value that the figure's mark names.
func (l layout) marked(point int) bool {
	for key, value := range l.spec.MarkAt {
		if l.data.Value(point, l.data.Key(key)) != value {
			return false
		}
	}
	return len(l.spec.MarkAt) > 0
}
