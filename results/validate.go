package results

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var fileStem = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$`)

func checkStem(kind, name string) error {
	if !fileStem.MatchString(name) {
		return fmt.Errorf("%s %q cannot name a file; use up to 128 letters, digits, '-', '_' and '.', "+
			"starting with a letter or digit", kind, name)
	}
	return nil
}

func (p *Plan) validate() error {
	if p == nil || len(p.Points) == 0 {
		return errors.New("the plan has no points; a study without a sweep has one")
	}
	if p.metric(p.Headline) < 0 {
		return fmt.Errorf("the headline %q is not among the plan's metrics", p.Headline)
	}
	if p.Caveat != "" && (p.metric(p.Caveat) < 0 || p.Caveat == p.Headline) {
		return fmt.Errorf("the caveat %q must be one of the plan's metrics, and not the headline", p.Caveat)
	}
	if err := errors.Join(p.validateTables(), p.validateBaseline()); err != nil {
		return err
	}
	for i, m := range p.Metrics {
		if p.metric(m.Name) != i {
			return fmt.Errorf("metric %q is listed twice", m.Name)
		}
	}
	for _, k := range p.Keys {
		for _, part := range append([]Key{k}, k.ByUnit...) {
			if len(part.Numbers) > 0 && len(part.Numbers) != len(part.Values) {
				return fmt.Errorf("key %q has %d numbers for %d values; give one for each, or none",
					k.Name, len(part.Numbers), len(part.Values))
			}
		}
	}
	for i, pt := range p.Points {
		if err := p.validatePoint(pt); err != nil {
			return fmt.Errorf("point %d: %w", i, err)
		}
	}
	for i, f := range p.Figures {
		if slices.ContainsFunc(p.Figures[:i], func(g Figure) bool { return g.Name == f.Name }) {
			return fmt.Errorf("two figures are named %q; rename one", f.Name)
		}
		if err := p.validateFigure(f); err != nil {
			return fmt.Errorf("figure %q: %w", f.Name, err)
		}
	}
	return p.validateClaims()
}

func (p *Plan) validateBaseline() error {
	b := p.Baseline
	if k := p.key(b.Key); b != (Baseline{}) && (k < 0 || !slices.Contains(p.Keys[k].Values, b.Value)) {
		return fmt.Errorf("the baseline %q is not a swept value of %q", b.Value, b.Key)
	}
	return nil
}

func (p *Plan) validateTables() error {
	taken := p.reservedTables()
	for _, name := range p.Tables {
		if err := checkStem("table", name); err != nil {
			return err
		}
		if !strings.HasSuffix(name, ".csv") || slices.Contains(taken, strings.ToLower(name)) {
			return fmt.Errorf("table %q needs a name of its own that ends in .csv", name)
		}
		taken = append(taken, strings.ToLower(name))
	}
	return nil
}

func (p *Plan) validatePoint(pt Point) error {
	if len(pt.Values) != len(p.Keys) {
		return fmt.Errorf("%d values for %d keys; give one for each", len(pt.Values), len(p.Keys))
	}
	for k, v := range pt.Values {
		if v < 0 || v >= len(p.Keys[k].Values) {
			return fmt.Errorf("key %q has no value %d", p.Keys[k].Name, v)
		}
	}
	if len(pt.Runs) == 0 {
		return errors.New("no runs; give a run ID for each repeat")
	}
	for _, id := range pt.Runs {
		if err := checkStem("run ID", id); err != nil {
			return err
		}
	}
	return nil
}
