package report

import (
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// extents gathers the data of all panels that share an axis with p.
func (s *sheet) extents(p Panel) (x, y extent) {
	for _, q := range s.Panels {
		for _, series := range q.Series {
			for _, gap := range series.Gaps {
				if q.XLabel == p.XLabel {
					x.add(gap, 0)
				}
			}
			if n := len(series.Bins); n > 0 && q.XLabel == p.XLabel {
				x.add(series.Bins[0][0], 0)
				x.add(series.Bins[n-1][1], 0)
			}
			for _, pt := range series.Points {
				if q.XLabel == p.XLabel {
					x.add(pt.X, 0)
				}
				if q.YLabel == p.YLabel {
					y.add(pt.Y, pt.bar())
				}
			}
		}
	}
	// An interval may reach past 100%, but the axis of a share stops there.
	if strings.HasSuffix(p.YLabel, "(%)") && y.max <= 100 {
		y.high, y.linear = min(y.high, 100), true
	}
	return x, y
}

// titleText is the style of the panels' titles, which is smaller in a full row.
func (s *sheet) titleText() text.Style {
	if s.Columns == 3 {
		return tickText
	}
	return labelText
}

// panelTitle breaks and cuts a panel's title to fit. All titles get as many lines
// as the longest, so that the panels of a row stay level.
func (s *sheet) panelTitle(p Panel) string {
	fitted := func(p Panel) string { return wrapLines(p.Title, s.titleText(), s.room(p)+2*gutter) }
	title := fitted(p)
	for _, q := range s.Panels {
		title = strings.Repeat(" \n", max(0, strings.Count(fitted(q), "\n")-strings.Count(title, "\n"))) + title
	}
	return title
}

// sharesCategories reports whether all panels list the same categories, which
// the first of each row can then name for the rest.
func (s *sheet) sharesCategories() bool {
	return len(s.Panels[0].Categories) > 0 && !slices.ContainsFunc(s.Panels, func(p Panel) bool {
		return p.XLabel != s.Panels[0].XLabel || !slices.Equal(p.Categories, s.Panels[0].Categories)
	})
}

// room returns about the length of a panel's horizontal axis.
func (s *sheet) room(p Panel) vg.Length {
	columns := vg.Length(s.Columns)
	if len(p.Categories) == 0 {
		return s.width/columns - 4*gutter
	}
	var names vg.Length
	for _, t := range categoryScale(p.Categories).ticks {
		names = max(names, tickText.Width(t.Label)+2*gutter)
	}
	if s.sharesCategories() {
		names /= columns
	}
	return max(2*gutter, s.width/columns-names-2*gutter)
}

// axes lays out a panel, which may be the first of its row.
func (s *sheet) axes(p Panel, first bool) *plot.Plot {
	a := plot.New()
	a.BackgroundColor = nil
	room := s.room(p)
	a.Title.Text, a.Title.TextStyle.Font, a.Title.Padding = s.panelTitle(p), s.titleText().Font, 4
	x, y := s.extents(p)
	data := panelPlotter{Panel: p, styles: s.styles, curves: s.Curves, stacked: s.Stacked}
	data.across, data.values = x.tight(), y.rounded(len(p.Categories) > 0 && !p.grouped())
	if s.Stacked {
		data.across, data.values = s.stackScales()
	}
	if len(p.Categories) > 0 {
		data.values = data.values.spaced(room)
		data.values.apply(&a.X, wrap(p.YLabel, labelText, room))
		names, label := categoryScale(p.Categories), wrap(p.XLabel, labelText, s.rowHeight()-lineHeight)
		if !first && s.sharesCategories() {
			for i := range names.ticks {
				names.ticks[i].Label, label = " ", ""
			}
		}
		names.apply(&a.Y, label)
	} else {
		data.values.apply(&a.Y, wrap(p.YLabel, labelText, min(s.rowHeight(), panelHeight)-2*lineHeight))
		data.across = data.across.spaced(room)
		data.across.apply(&a.X, wrap(p.XLabel, labelText, room))
	}
	a.Add(data)
	return a
}
