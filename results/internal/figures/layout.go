package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/report"
)

// openMethodKeys are the keys to which users can add methods of their own.
var openMethodKeys = []string{"cdn.placement", "cdn.siting", "cdn.cache"}

// A layout gives each swept key its role in a figure. An absent key is -1.
type layout struct {
	selection
	x, series      int
	rows           int         // of a map of winners
	panel, figure  []int       // the keys that make panels, and those that make figures
	curveX, curveY format.Unit // of a curve's axes, which all its parts share
}

func layOut(s selection) layout {
	d, spec := s.data, s.spec
	if spec.Best != "" {
		return layOutMap(s)
	}
	l := layout{selection: s, x: d.Key(spec.X), rows: -1, series: d.Key(spec.Series)}
	for _, name := range spec.Panels {
		l.panel = append(l.panel, d.Key(name))
	}
	taken := slices.Concat(s.held, l.panel)
	if l.series < 0 {
		l.series = d.MethodKey(append(taken, l.x)...)
	}
	if spec.Stacked { // its series are its metrics
		if l.x < 0 {
			l.x = l.series
		}
		l.series = -1
	}
	// Numeric keys come first, and among them those with the most values.
	rest := d.Varied(append(taken, l.x, l.series)...)
	slices.SortStableFunc(rest, func(a, b int) int {
		return len(d.Keys[b].Numbers) - len(d.Keys[a].Numbers)
	})
	if l.x < 0 && len(spec.Metrics) > 0 {
		l.x = l.series
		if len(rest) > 0 {
			l.x, rest = rest[0], rest[1:]
		}
	}
	if last := len(rest) - 1; l.series < 0 && last >= 0 && !spec.Stacked {
		l.series, rest = rest[last], rest[:last]
	}
	if l.x == l.series && l.x >= 0 && d.Keys[l.x].Numeric() {
		l.series = -1
	}
	l.figure = rest
	if l.panel == nil && len(spec.Timeline) == 0 {
		l.choosePanels()
	}
	// A method keeps its style where it has a panel or a figure to itself.
	if method := d.MethodKey(); l.series < 0 && method != l.x && !spec.Stacked {
		l.series = method
	}
	if spec.Curve != "" {
		l.curveX, l.curveY = curveUnits(s)
	}
	return l
}

// choosePanels gives panels to the first key that has no role. A curve or a
// stack, which has a role fewer to give, takes a second key as rows if they fit.
func (l *layout) choosePanels() {
	rest := l.figure
	l.panel, l.figure = rest[:min(1, len(rest))], rest[min(1, len(rest)):]
	if len(rest) < 2 || l.spec.Curve == "" && !l.spec.Stacked {
		return
	}
	if len(l.data.Keys[rest[0]].Values)*len(l.data.Keys[rest[1]].Values) <= maxPanels {
		l.panel, l.figure = []int{rest[1], rest[0]}, rest[2:]
	}
}

// gridWidth returns the width of a grid of n panels that gives each value of the
// later of two panel keys a column, or 0 to leave the choice open.
func (l layout) gridWidth(n int) int {
	if len(l.panel) == 2 {
		width := len(l.data.Keys[slices.Max(l.panel)].Values)
		if width > 1 && width <= 3 && n%width == 0 {
			return width
		}
	}
	return 0
}

// categorical reports whether the x-axis lists its values by name.
func (l layout) categorical() bool {
	return l.x >= 0 && (l.spec.Stacked || l.spec.Best != "" || !l.data.Keys[l.x].Numeric())
}

// part names the part of the figure that a point falls in.
func (l layout) part(point int) string {
	var series, categories int
	if l.rows >= 0 {
		series = l.data.Value(point, l.rows) / maxCategories
	} else if l.series >= 0 && l.series != l.x && l.spec.Best == "" {
		series = l.data.Value(point, l.series) / maxSeries
	}
	if l.categorical() {
		categories = l.data.Value(point, l.x) / maxCategories
	}
	return fmt.Sprint(l.data.Describe(point, l.figure), "/", series, "/", categories)
}

func (l layout) seriesName(point int) string {
	if l.series < 0 {
		return l.spec.Method
	}
	return l.data.ShortText(point, l.series)
}

// xName returns a point's value on the x-axis, or "" if no key makes the axis.
func (l layout) xName(point int) string {
	if l.x < 0 {
		return ""
	}
	return l.data.ShortText(point, l.x)
}

// xAxis returns the label of the x-axis and, unless it is numeric, its categories.
func (l layout) xAxis(points []int) (label string, categories []string) {
	if l.x < 0 {
		return "", []string{""}
	}
	key := l.data.Keys[l.x]
	if !l.categorical() {
		return format.Heading(key.Label, key.Unit), nil
	}
	for _, p := range points {
		categories = append(categories, l.xName(p))
	}
	return key.Label, format.Distinct(categories)
}

// position places a point on the axis that xAxis returned.
func (l layout) position(point int, categories []string) float64 {
	if len(categories) > 0 {
		return float64(slices.Index(categories, l.xName(point)))
	}
	return l.data.Keys[l.x].Numbers[l.data.Value(point, l.x)]
}

// newChart starts the part of the figure that a point falls in. Its data has the
// swept keys and then the given columns.
func (l layout) newChart(point int, caption string, columns ...string) Chart {
	f := report.Figure{
		Title:   cmp.Or(l.spec.Title, l.spec.Name),
		Heading: l.heading(point, l.figure),
		Caption: caption + l.heldNote(point),
		Curves:  l.spec.Curve != "",
		Methods: l.spec.Method != "",
	}
	if l.series >= 0 {
		key := l.data.Keys[l.series]
		f.Methods = slices.Contains(openMethodKeys, key.Name)
		if l.series != l.data.MethodKey() || !startsWithName(l.seriesName(point)) {
			f.Legend = key.Label
		}
	}
	return Chart{Figure: f, Data: report.Table{Header: l.data.Header(columns...)}}
}

// startsWithName reports whether a value says what it is without its key.
func startsWithName(value string) bool {
	return value != "true" && value != "false" && strings.IndexFunc(value, unicode.IsLetter) == 0
}
