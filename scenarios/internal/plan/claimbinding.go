package plan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

func metricNames(plan *results.Plan) []string {
	names := make([]string, len(plan.Metrics))
	for i, m := range plan.Metrics {
		names[i] = m.Name
	}
	return names
}

// checkClaimedMetrics refuses a metric that the scenario measures neither as it
// stands nor as it was written, before any --set.
func checkClaimedMetrics(
	claims []claim, points []*config.Point, written *keys.Node, schema *config.Schema,
) error {
	known := metricNames(studyPlan(points))
	unknown := func(c claim) bool {
		return c.written.Find("metric") != nil && !slices.Contains(known, c.Metric)
	}
	if !slices.ContainsFunc(claims, unknown) {
		return nil
	}
	if d, err := newDraft(written); err == nil {
		if points, err := d.expand(schema); err == nil {
			known = append(known, metricNames(studyPlan(points))...)
		}
	}
	if i := slices.IndexFunc(claims, unknown); i >= 0 {
		names := slices.Compact(slices.Sorted(slices.Values(known)))
		return claims[i].written.Child("metric").At.Errorf("claims", "%v",
			input.Unknown("metric", claims[i].Metric, names))
	}
	return nil
}

// describeClaims adds the claims to a plan, in terms of its swept keys.
func (s *Scenario) describeClaims(plan *results.Plan) {
	plan.Scenario += claimsYAML(s.claims, plan)
	for _, c := range s.claims {
		plan.Claims = append(plan.Claims, s.bind(c, plan))
	}
}

// claimWarnings names the claims that the sweep cannot test, unless a --set may
// have meant that.
func (s *Scenario) claimWarnings() (warnings []string) {
	if len(s.sets) > 0 {
		return nil
	}
	plan := studyPlan(s.Points)
	for _, c := range s.claims {
		if reason := s.bind(c, plan).Inapplicable; reason != "" {
			warnings = append(warnings, c.written.At.Errorf("claims", "cannot be tested: %s", reason).Error())
		}
	}
	return warnings
}

// bind finds the values of a claim in the sweep, or says which it lacks.
func (s *Scenario) bind(c claim, plan *results.Plan) results.Claim {
	bound := c.Claim
	bound.Metric = cmp.Or(c.Metric, plan.Headline)
	var lacks []string
	if !slices.Contains(metricNames(plan), bound.Metric) {
		lacks = append(lacks, bound.Metric+" is not measured")
	}
	if c.compared.key != nil {
		found, lack := s.findCompared(c.compared)
		bound.Key, bound.Values, lacks = found.Name, found.Values, append(lacks, lack)
	}
	for _, condition := range c.where {
		found, lack := s.find(condition)
		lacks = append(lacks, lack)
		if lack != "" || s.axisOf(condition.key) != nil {
			bound.Where = append(bound.Where, found)
		}
	}
	bound.Inapplicable = cmp.Or(lacks...)
	return bound
}

// axisOf returns the swept key that is k or a section around it, or nil.
func (s *Scenario) axisOf(k *keys.Key) *axis {
	if i := slices.IndexFunc(s.axes, func(a axis) bool { return keys.Within(k.Path, a.key) }); i >= 0 {
		return &s.axes[i]
	}
	return nil
}

func (s *Scenario) findCompared(compared selection) (results.Key, string) {
	if a := s.axisOf(compared.key); a == nil || a.key != compared.key.Path {
		return compared.asWritten(), compared.key.Path + " is not swept"
	}
	return s.find(compared)
}

// find returns the swept key that a selection picks from, with the labels of
// the values that it picks. Of a key that is not swept it checks the one value.
func (s *Scenario) find(picked selection) (found results.Key, lack string) {
	k, a := picked.key, s.axisOf(picked.key)
	found = picked.asWritten()
	var labels []string
	for i, value := range picked.values {
		if findAxis(s.axes, k.Path).named(value) >= 0 {
			labels = append(labels, value.Text)
			continue
		}
		want := k.Canonical(value)
		matches := func(p *config.Point) bool {
			return slices.Contains(p.Resolved, keys.Setting{Key: k, Text: want})
		}
		before := len(labels)
		switch {
		case a == nil && matches(s.Points[0]):
			continue
		case a == nil:
		case a.key == k.Path:
			j := slices.IndexFunc(a.values, func(v *keys.Node) bool { return k.Canonical(v) == want })
			if j >= 0 {
				labels = append(labels, a.labels[j])
			}
		default:
			labels = append(labels, s.labelsWhere(a, matches)...)
		}
		if len(labels) == before {
			return found, fmt.Sprintf("%s is never %s", k.Path, found.Values[i])
		}
	}
	if a != nil {
		found = results.Key{Name: a.key, Values: labels}
	}
	return found, ""
}

// labelsWhere returns the labels that a swept key has at the matching points.
func (s *Scenario) labelsWhere(a *axis, matches func(*config.Point) bool) (labels []string) {
	index := slices.IndexFunc(s.axes, func(other axis) bool { return other.key == a.key })
	for _, p := range s.Points {
		if label := a.labels[p.Choices[index]]; matches(p) && !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	return labels
}

func (picked selection) asWritten() results.Key {
	written := results.Key{Name: picked.key.Path}
	for _, value := range picked.values {
		written.Values = append(written.Values,
			value.Flow("", func(_ string, scalar *keys.Node) string { return scalar.Text }))
	}
	return written
}
