package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A claim is one entry of the key claims. Its keys and values are valid, but
// the sweep need not have them.
type claim struct {
	results.Claim
	written  *keys.Node
	compared selection
	where    []selection
	axes     []axis // of the sweep, whose names the claim may use
}

// A selection is a dotted key with some of its values.
type selection struct {
	key    *keys.Key
	values []*keys.Node
}

// parseClaims reads the value of the key claims, which may be nil.
func parseClaims(list *keys.Node, schema *config.Schema, axes []axis) ([]claim, error) {
	if list == nil || list.Kind == keys.NullNode {
		return nil, nil
	}
	if list.Kind != keys.ListNode {
		return nil, list.At.Errorf("claims",
			"expected a list, such as [{claim: More storage helps., trend: {cdn.storage: falls}}]")
	}
	claims := make([]claim, len(list.Items))
	for i, item := range list.Items {
		c := &claims[i]
		c.written, c.axes = item, axes
		for _, e := range item.Entries {
			if err := c.parseEntry(e, schema); err != nil {
				if _, placed := errors.AsType[*input.Error](err); !placed {
					err = e.At.Errorf("claims", "%v", err)
				}
				return nil, err
			}
		}
		if err := c.complete(); err != nil {
			return nil, item.At.Errorf("claims", "entry %d %v", i+1, err)
		}
	}
	return claims, nil
}

func (c *claim) parseEntry(e keys.Entry, schema *config.Schema) (err error) {
	switch e.Name {
	case "claim":
		c.Text, err = e.Value.Scalar()
	case "metric":
		c.Metric, err = e.Value.Scalar()
	case "pooled":
		err = keys.ParseScalar(e.Value, &c.Pooled, keys.ParseBool)
	case "between":
		err = c.parseBetween(e.Value)
	case "order", "ratio", "trend":
		return c.parseComparison(e, schema)
	case "where":
		if e.Value.Kind != keys.MappingNode {
			return errors.New("where takes keys with values, such as {cdn.storage: [5%, 10%]}")
		}
		for _, condition := range e.Value.Entries {
			kept, err := c.parseSelection(condition, schema)
			if err != nil {
				return err
			}
			c.where = append(c.where, kept)
		}
	default:
		return input.Unknown("key", e.Name, new(config.Claims).JSONSchema().Items.Properties.Names())
	}
	if err != nil {
		return fmt.Errorf("%s: %w", e.Name, err)
	}
	return nil
}

func (c *claim) parseBetween(n *keys.Node) error {
	const form = "give two numbers or percentages in the unit of summary.csv, the lower first, " +
		"such as [0.9, 1.1]"
	if len(n.Items) != 2 {
		return errors.New(form)
	}
	for i, end := range n.Items {
		if keys.ParseScalar(end, &c.Between[i], units.ParseNumber) != nil &&
			keys.ParseScalar(end, &c.Between[i], units.ParseShare) != nil {
			return errors.New(form)
		}
	}
	if c.Between[0] > c.Between[1] {
		return errors.New(form)
	}
	return nil
}

func (c *claim) parseComparison(e keys.Entry, schema *config.Schema) (err error) {
	form := fmt.Errorf("%s takes one key, as in %s", e.Name, map[string]string{
		"order": "{cdn.placement: [il2p, popularity, random]}, with two or more values and the lowest first",
		"ratio": "{cdn.placement: [il2p, random]}, with two values",
		"trend": "{cdn.storage: falls}, with rises or falls",
	}[e.Name])
	if c.Kind != "" {
		return errors.New("a claim takes only one of order, ratio and trend; make an entry for each")
	}
	if len(e.Value.Entries) != 1 {
		return form
	}
	compared := e.Value.Entries[0]
	if e.Name == "trend" {
		c.Kind = results.ClaimKind(compared.Value.Text)
		if c.Kind != results.ClaimRises && c.Kind != results.ClaimFalls {
			return form
		}
		c.compared.key, err = claimedKey(compared)
		return err
	}
	c.Kind = results.ClaimKind(e.Name)
	if n := len(compared.Value.Items); n < 2 || n > 2 && c.Kind == results.ClaimRatio {
		return form
	}
	c.compared, err = c.parseSelection(compared, schema)
	return err
}

func claimedKey(e keys.Entry) (*keys.Key, error) {
	k, err := config.Root.Lookup(e.Name)
	switch {
	case err != nil:
		return nil, e.At.Errorf("claims", "%v", err)
	case !k.PerRun():
		return nil, e.At.Errorf("claims", "%s belongs to the whole scenario; name a swept key", e.Name)
	}
	return k, nil
}

// parseSelection reads a key with one value or a list of them, and checks each
// as it would a setting. A swept value may be given by its name.
func (c *claim) parseSelection(e keys.Entry, schema *config.Schema) (selection, error) {
	k, err := claimedKey(e)
	if err != nil {
		return selection{}, err
	}
	s := selection{key: k, values: e.Value.Items}
	if len(s.values) == 0 {
		s.values = []*keys.Node{e.Value}
	}
	seen, a := map[string]bool{}, findAxis(c.axes, k.Path)
	for _, written := range s.values {
		value := written
		if i := a.named(written); i >= 0 {
			value = a.values[i]
		} else if _, err := schema.Point(config.Root.With(nil, k, value)); err != nil {
			if a != nil && a.names != nil && value.Kind == keys.ScalarNode {
				err = value.At.Errorf("claims", "%v", input.Unknown("value of "+k.Path, value.Text, a.names))
			}
			return s, err
		}
		text := k.Canonical(value)
		if seen[text] {
			return s, written.At.Errorf("claims", "%s has the same value twice; keep one", k.Path)
		}
		seen[text] = true
	}
	return s, nil
}

// complete checks that the entries of a claim go together.
func (c *claim) complete() error {
	ranged := c.written.Find("between") != nil
	if ranged {
		c.Kind = cmp.Or(c.Kind, results.ClaimValue)
	}
	switch {
	case c.Kind == "" || strings.TrimSpace(c.Text) == "":
		return errors.New("needs its text as claim, and one of order, ratio, trend and between, " +
			"as in {claim: More storage helps., trend: {cdn.storage: falls}}")
	case c.Kind == results.ClaimRatio && !ranged:
		return errors.New("has a ratio and no range; add one such as between: [0.9, 1.1]")
	case ranged && c.Kind != results.ClaimRatio && c.Kind != results.ClaimValue:
		return errors.New("has between, which goes with a ratio or alone; make an entry for each test")
	case c.compared.values != nil &&
		slices.ContainsFunc(c.where, func(s selection) bool { return s.key == c.compared.key }):
		return fmt.Errorf("compares %s, so leave that out of where", c.compared.key.Path)
	}
	return nil
}

// claimsYAML writes the claims for the resolved scenario. One whose metric is
// no longer measured would not load, and so becomes a comment.
func claimsYAML(claims []claim, plan *results.Plan) string {
	if len(claims) == 0 {
		return ""
	}
	var out strings.Builder
	out.WriteString("claims:\n")
	for _, c := range claims {
		indent, metric := "  ", cmp.Or(c.Metric, plan.Headline)
		if !slices.Contains(metricNames(plan), metric) {
			indent = "# "
		}
		fmt.Fprintf(&out, "%s- claim: %s\n%[1]s  metric: %[3]s\n",
			indent, keys.Quoted(c.Text), keys.Quoted(metric))
		for _, e := range c.written.Without("claim").Without("metric").Entries {
			fmt.Fprintf(&out, "%s  %s: %s\n", indent, e.Name, e.Value.Flow("", c.resolvedScalar))
		}
	}
	return out.String()
}

// resolvedScalar keeps the name of a swept file from being taken for a path.
func (c *claim) resolvedScalar(key string, scalar *keys.Node) string {
	if findAxis(c.axes, key).named(scalar) >= 0 {
		return keys.Quoted(scalar.Text)
	}
	return resolvedScalar(key, scalar)
}
