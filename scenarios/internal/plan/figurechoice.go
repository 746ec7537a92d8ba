package plan

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// mostDetails is how many parts of a figure are drawn unasked, unless it shows
// the study's main metric.
const mostDetails = 2

// An offer is what a scenario has for figures to choose from.
type offer struct {
	plan results.Plan
	axes []axis
}

func offerOf(points []*config.Point, axes []axis) offer {
	return offer{*studyPlan(points), axes}
}

// chooseFigures checks the key figures. What it names may be gone through --set,
// and is then left out; written returns the scenario without those changes.
func (s *Scenario) chooseFigures(written func() offer) error {
	list := s.Points[0].Figures.List
	if list == nil {
		return nil
	}
	choices, err := parseFigures(list)
	if err != nil {
		return err
	}
	now, before := offerOf(s.Points, s.axes), sync.OnceValue(written)
	// lost reports whether a check fails, and keeps its error if it did before too.
	lost := func(check func(offer) error) bool {
		problem := check(now)
		if problem != nil && err == nil && check(before()) != nil {
			err = problem
		}
		return problem != nil
	}
	unswept := func(key *keys.Node) bool {
		return key != nil && lost(func(o offer) error { return o.checkKey(key) })
	}
	for _, f := range choices {
		if lost(func(o offer) error { return o.checkKind(f) }) || unswept(f.best) {
			continue
		}
		metrics := len(f.y)
		f.y = slices.DeleteFunc(f.y, func(y *keys.Node) bool {
			return lost(func(o offer) error { return o.checkMetric(f, y) })
		})
		if len(f.y) == 0 && metrics > 0 {
			continue
		}
		for _, role := range []**keys.Node{&f.x, &f.series, &f.rows} {
			if unswept(*role) {
				*role = nil
			}
		}
		f.panels = slices.DeleteFunc(f.panels, unswept)
		f.values = slices.DeleteFunc(slices.Clone(f.values), func(e keys.Entry) bool {
			return lost(func(o offer) error { _, err := o.value(e); return err })
		})
		for _, e := range f.mark {
			if lost(func(o offer) error { _, err := o.value(e); return err }) {
				f.mark = nil // any other cells would be the wrong ones
			}
		}
		s.figures = append(s.figures, f)
	}
	// The resolved scenario must load without the --set that it came from.
	isFigures := func(r keys.Setting) bool { return r.Key.Path == "figures" }
	for _, p := range s.Points {
		if i := slices.IndexFunc(p.Resolved, isFigures); i >= 0 {
			p.Resolved[i].Text = s.figures.String()
		}
	}
	return err
}

// writtenOffer returns the offer of a scenario with no --set, which is empty if
// it does not load without them.
func writtenOffer(root *keys.Node, schema *config.Schema) offer {
	d, err := newDraft(root)
	if err != nil {
		return offer{}
	}
	points, err := d.expand(schema)
	if err != nil {
		return offer{axes: d.axes}
	}
	return offerOf(points, d.axes)
}

// figure returns the study's figure that a choice names, or else an empty one.
func (o offer) figure(f figureChoice) (figure results.Figure, own bool) {
	named := func(g results.Figure) bool { return f.name != nil && g.Name == f.name.Text }
	if i := slices.IndexFunc(o.plan.Figures, named); i >= 0 && f.best == nil {
		return o.plan.Figures[i], true
	}
	return results.Figure{Name: f.stem()}, false
}

// checkKind refuses an unknown figure, and a role that its kind does not have.
func (o offer) checkKind(f figureChoice) error {
	figure, own := o.figure(f)
	allowed := []string{"x", "y", "series", "panels"}
	switch {
	case f.best != nil:
		if f.series != nil {
			return f.at.Errorf("figures",
				"a map of winners has no series; it takes x, rows, y, panels, at, mark, title")
		}
	case !own && f.y == nil:
		var names []string
		for _, g := range o.plan.Figures {
			names = append(names, g.Name)
		}
		return f.name.At.Errorf("figures", "%v", input.Unknown("figure", f.name.Text, names))
	case figure.Stacked:
		allowed = []string{"x", "panels"}
	case figure.Curve != "":
		allowed = []string{"series", "panels"}
	case figure.Timeline != nil:
		allowed = []string{"y", "series"}
	case own && figure.Metrics == nil:
		allowed = nil
	}
	given := map[string]bool{
		"x": f.x != nil, "y": f.y != nil, "series": f.series != nil, "panels": f.panels != nil,
	}
	for _, role := range figureKeys {
		if given[role] && !slices.Contains(allowed, role) {
			return f.at.Errorf("figures", "%s has no choice of %s; it takes %s",
				figure.Name, role, strings.Join(append(allowed, "at", "title"), ", "))
		}
	}
	return nil
}

// metrics returns those that a choice's y may name.
func (o offer) metrics(f figureChoice) []results.Metric {
	if figure, _ := o.figure(f); figure.Timeline != nil {
		return figure.Timeline
	}
	return o.plan.Metrics
}

func (o offer) checkMetric(f figureChoice, y *keys.Node) error {
	var names []string
	for _, m := range o.metrics(f) {
		names = append(names, m.Name)
	}
	switch i := slices.Index(names, y.Text); {
	case i >= 0 && f.best != nil && o.plan.Metrics[i].Better == "":
		return y.At.Errorf("figures",
			"%s is neither better low nor high, so it has no winner; choose a metric such as %s", y.Text, o.plan.Headline)
	case i >= 0:
		return nil
	case f.best != nil && o.axis(y.Text) >= 0:
		return y.At.Errorf("figures", "y is the metric to rank by; write rows: %s", y.Text)
	}
	return y.At.Errorf("figures", "%v", input.Unknown("metric", y.Text, names))
}

func (o offer) axis(key string) int {
	return slices.IndexFunc(o.axes, func(a axis) bool { return a.key == key })
}

func (o offer) checkKey(key *keys.Node) error {
	if o.axis(key.Text) >= 0 {
		return nil
	}
	if _, err := config.Root.Lookup(key.Text); err == nil || len(o.axes) == 0 {
		return key.At.Errorf("figures", "%s is not swept; add it to sweep, or leave it out here", key.Text)
	}
	var names []string
	for _, a := range o.axes {
		names = append(names, a.key)
	}
	return key.At.Errorf("figures", "%v", input.Unknown("swept key", key.Text, names))
}

// value returns the index, among a swept key's values, of one that at names.
func (o offer) value(e keys.Entry) (int, error) {
	if err := o.checkKey(&keys.Node{At: e.At, Text: e.Name}); err != nil {
		return 0, err
	}
	a := o.axes[o.axis(e.Name)]
	if i := a.named(e.Value); i >= 0 {
		return i, nil
	}
	text := e.Value.Flow(a.key, func(key string, scalar *keys.Node) string {
		if config.IsPath(key) {
			return filepath.Base(scalar.Text)
		}
		return scalar.Text
	})
	writtenAlike := func(v *keys.Node) bool { return keys.FlowText(v) == keys.FlowText(e.Value) }
	if i := slices.IndexFunc(a.values, writtenAlike); i >= 0 {
		return i, nil
	} else if i := slices.Index(a.labels, text); i >= 0 {
		return i, nil
	}
	return 0, e.Value.At.Errorf("figures", "%v", input.Unknown("value of "+a.key, text, a.labels))
}

// plannedFigures returns the figures to draw, given the plan of the study.
func (s *Scenario) plannedFigures(plan results.Plan) []results.Figure {
	figures := offer{plan, s.axes}.figures(s.figures)
	method := s.Points[0].Method()
	if !slices.ContainsFunc(s.Points, func(p *config.Point) bool { return p.Method() != method }) {
		for i := range figures {
			figures[i].Method = method
		}
	}
	return figures
}

// figures returns those that a scenario chose, or else the study's own.
func (o offer) figures(choices figureList) []results.Figure {
	var figures []results.Figure
	for _, f := range choices {
		figures = append(figures, o.chosen(f))
	}
	if figures != nil {
		return figures
	}
	for i, f := range o.plan.Figures {
		if f.Most == 0 && f.Network == "" && !slices.Contains(f.Metrics, o.plan.Headline) &&
			(i > 0 || f.Metrics == nil) {
			f.Most = mostDetails
		}
		if o.axis(f.Series) < 0 {
			f.Series = ""
		}
		figures = append(figures, f)
	}
	return figures
}

func (o offer) chosen(f figureChoice) results.Figure {
	figure, _ := o.figure(f)
	if f.best != nil && f.y == nil {
		f.y = []*keys.Node{{Text: o.plan.Headline}}
	}
	if f.y != nil {
		var picked []results.Metric
		var names, labels []string
		offered := o.metrics(f)
		for _, y := range f.y {
			m := offered[slices.IndexFunc(offered, func(m results.Metric) bool { return m.Name == y.Text })]
			picked, names = append(picked, m), append(names, m.Name)
			labels = append(labels, cmp.Or(m.Label, m.Name))
		}
		if figure.Timeline != nil {
			figure.Timeline = picked
		} else {
			figure.Metrics, figure.Title = names, strings.Join(labels, "; ")
		}
	}
	for _, n := range f.panels {
		figure.Panels = append(figure.Panels, n.Text)
	}
	figure.At, figure.MarkAt = o.indices(f.values), o.indices(f.mark)
	if f.best != nil {
		key := o.axes[o.axis(f.best.Text)].swept
		figure.Title = "Which is best where: " + cmp.Or(key.Tag.Get("label"), key.Path)
	}
	if f.mark != nil {
		figure.Mark = f.markLabel
	}
	if _, held := figure.At[figure.Series]; held || o.axis(figure.Series) < 0 ||
		slices.Contains(figure.Panels, figure.Series) {
		figure.Series = ""
	}
	texts := map[*string]*keys.Node{
		&figure.Title: f.title, &figure.X: f.x, &figure.Series: f.series, &figure.Best: f.best, &figure.Rows: f.rows,
	}
	for field, n := range texts {
		if n != nil {
			*field = n.Text
		}
	}
	return figure
}

// indices returns the index of each key's value, or nil if there are no keys.
func (o offer) indices(values []keys.Entry) (indices map[string]int) {
	for _, e := range values {
		if indices == nil {
			indices = map[string]int{}
		}
		indices[e.Name], _ = o.value(e) // checked on loading
	}
	return indices
}
