package plan

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

const (
	maxPoints = 20_000
	maxRuns   = 200_000
)

// A draft is a scenario as written: the base settings and the sweep over them.
type draft struct {
	base *keys.Node
	axes []axis
	// everNamed holds each axis that has had names, the latest last.
	everNamed []axis
}

// An axis is one swept key and its values.
type axis struct {
	key    string // dotted
	swept  *keys.Key
	at     keys.Place
	values []*keys.Node
	names  []string // of the values, or nil
	labels []string // of the values; set by expand
}

func newDraft(root *keys.Node) (*draft, error) {
	if root.Kind != keys.MappingNode {
		return nil, root.At.Errorf("",
			"not a scenario, which is a mapping of keys; `cdnlab init` writes one to start from")
	}
	d := &draft{base: root.Without("sweep")}
	return d, d.setSweep(root.Child("sweep"))
}

// setSweep replaces the whole sweep.
func (d *draft) setSweep(sweep *keys.Node) error {
	d.axes = nil
	if sweep == nil || sweep.Kind == keys.NullNode {
		return nil
	}
	if sweep.Kind != keys.MappingNode {
		return sweep.At.Errorf("sweep", "expected keys with lists, such as {cdn.storage: [5%%, 10%%]}")
	}
	for _, e := range sweep.Entries {
		if err := d.setAxis(e); err != nil {
			return err
		}
	}
	return nil
}

// setAxis adds a key to the sweep, or replaces its values.
func (d *draft) setAxis(e keys.Entry) error {
	k, err := config.Root.Lookup(e.Name)
	switch {
	case err != nil:
		return e.At.Errorf("sweep", "%v", err)
	case !k.PerRun():
		return e.At.Errorf("sweep", "%s belongs to the whole scenario and cannot be swept", e.Name)
	}
	added := axis{key: e.Name, swept: k, at: e.At}
	if err := added.readValues(e.Value); err != nil {
		return err
	}
	d.pickByName(&added)
	if added.names != nil {
		d.everNamed = append(d.everNamed, added)
	}
	for i, a := range d.axes {
		if a.key == e.Name {
			d.axes[i] = added
			return nil
		}
		if config.Root.Displaces(a.key, e.Name) || config.Root.Displaces(e.Name, a.key) {
			return e.At.Errorf("sweep", "%s and %s overlap; sweep one of them", a.key, e.Name)
		}
	}
	d.axes = append(d.axes, added)
	return nil
}

// setAll applies KEY=VALUE assignments in order, with paths relative to dir.
func (d *draft) setAll(assignments []string, dir string) error {
	var earlier []keys.Assignment
	for _, text := range assignments {
		a, err := config.Root.ParseAssignment(text, dir, earlier)
		if err != nil {
			return err
		}
		if err := d.set(a.Key, a.Value); err != nil {
			return err
		}
		earlier = append(earlier, a)
	}
	return nil
}

// set gives a key one value at every point: it pins the key if it was swept.
func (d *draft) set(name string, value *keys.Node) error {
	if name == "sweep" {
		return d.setSweep(value)
	}
	if swept, ok := strings.CutPrefix(name, "sweep."); ok {
		return d.setAxis(keys.Entry{Name: swept, At: value.At, Value: value})
	}
	k, err := config.Root.Lookup(name)
	if err != nil {
		return value.At.Errorf("", "%v", err)
	}
	if i := findAxis(d.axes, name).named(value); i >= 0 {
		value = findAxis(d.axes, name).values[i] // with any earlier --set within it
	} else {
		_, value = d.lookUp(name, value)
	}
	d.base = config.Root.With(d.base, k, value)
	d.axes = slices.DeleteFunc(d.axes, func(a axis) bool { return config.Root.Displaces(name, a.key) })
	for i, a := range d.axes {
		if keys.Within(name, a.key) { // a key within a swept section
			d.axes[i].values = nil
			for _, v := range a.values {
				d.axes[i].values = append(d.axes[i].values, a.swept.With(v, k, value))
			}
		}
	}
	return nil
}

// expand decodes the full product of the sweep. The last key varies fastest.
func (d *draft) expand(schema *config.Schema) ([]*config.Point, error) {
	settings := d.base.Without("claims")
	base, err := schema.Point(settings)
	if err != nil {
		return nil, err
	}
	count := 1
	for i, a := range d.axes {
		count *= len(a.values)
		if count > maxPoints {
			return nil, a.at.Errorf("sweep", "more than %s points; split it into several scenarios",
				input.Count(maxPoints))
		}
		if d.axes[i].labels, err = a.label(); err != nil {
			return nil, err
		}
	}
	if count*base.Repeats > maxRuns {
		return nil, base.Errorf("repeats", "makes more than %s runs; use fewer repeats or points",
			input.Count(maxRuns))
	}
	if err := checkPrecision(base, count); err != nil {
		return nil, err
	}
	points := make([]*config.Point, count)
	for n := range points {
		root, stride := settings, count
		var choices []int
		for _, a := range d.axes {
			stride /= len(a.values)
			choice := n / stride % len(a.values)
			root = config.Root.With(root, a.swept, a.values[choice])
			choices = append(choices, choice)
		}
		if points[n], err = schema.Point(root); err != nil {
			return nil, err
		}
		points[n].Choices = choices
	}
	return points, nil
}

// label names the values in tables and plots: by their names or as written, but with
// a file's folder left out unless that makes two labels alike.
func (a axis) label() ([]string, error) {
	var twice *keys.Node
	for _, shorten := range []func(string) string{filepath.Base, filepath.Clean} {
		var labels []string
		seen := map[string]bool{}
		for _, value := range a.values {
			label := value.Flow(a.key, func(key string, scalar *keys.Node) string {
				if config.IsPath(key) {
					return shorten(scalar.At.Absolute(scalar.Text))
				}
				return scalar.Text
			})
			if seen[label] {
				twice = value
			}
			seen[label], labels = true, append(labels, label)
		}
		if len(seen) == len(labels) && a.names != nil {
			return a.names, nil
		} else if len(seen) == len(labels) {
			return labels, nil
		}
	}
	return nil, twice.At.Errorf("sweep", "%s has the same value twice; keep one, or raise repeats", a.key)
}

// checkPrecision refuses a cap on repeats that a sweep of so many points cannot keep.
func checkPrecision(p *config.Point, points int) error {
	switch {
	case p.Precision == 0:
	case p.MaxRepeats < p.Repeats:
		return p.Errorf("repeats", "%d is more than max_repeats, which is %d; raise that",
			p.Repeats, p.MaxRepeats)
	case points*p.MaxRepeats > maxRuns:
		return p.Errorf("precision",
			"may make more than %s runs; set max_repeats to %d or less, or use fewer points",
			input.Count(maxRuns), maxRuns/points)
	}
	return nil
}

// describe gives the values of a swept key their places on a plot's axis, if
// they are all numbers of one unit. Otherwise it sorts any numbers by their units.
func (a axis) describe() results.Key {
	described := results.Key{
		Name: a.key, Label: a.swept.Tag.Get("label"), Values: a.labels, Named: a.names != nil,
	}
	var parts []results.Key
	for i, value := range a.values {
		number, unit, ok := a.swept.Plotted(value)
		if !ok {
			continue
		}
		j := slices.IndexFunc(parts, func(part results.Key) bool { return part.Unit == unit })
		if j < 0 {
			j, parts = len(parts), append(parts, results.Key{Name: a.key, Unit: unit})
		}
		parts[j].Values = append(parts[j].Values, a.labels[i])
		parts[j].Numbers = append(parts[j].Numbers, number)
	}
	if len(parts) == 1 && len(parts[0].Values) == len(a.values) {
		described.Numbers, described.Unit = parts[0].Numbers, parts[0].Unit
	} else {
		described.ByUnit = parts
	}
	return described
}
