package plan

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A sweep may name the values of a key: {Europe: [DE, FR], Global: [DE, US, JP]}. A name
// stands for its value in tables, figures, claims and --set. No point sees it, and so
// it enters no run ID.

// readValues takes the values of a swept key from a list, or from a mapping of names.
func (a *axis) readValues(n *keys.Node) error {
	a.values = n.Items
	for _, e := range n.Entries {
		first, _, _ := strings.Cut(e.Name, ".")
		switch {
		case strings.TrimSpace(e.Name) == "":
			return e.At.Errorf("sweep", "a value of %s has an empty name; give it one", a.key)
		case a.swept.IsSection() && a.swept.Child(first) != nil:
			return e.At.Errorf("sweep", "%s is a key of %s, and cannot name a value; "+
				"sweep %s, or put whole sections in a list", e.Name, a.key, keys.Join(a.key, e.Name))
		}
		a.names, a.values = append(a.names, e.Name), append(a.values, e.Value)
	}
	if len(a.values) == 0 {
		return a.at.Errorf("sweep", "%s needs a list of values, as in cdn.storage: [5%%, 10%%], "+
			"or names with values, as in {small: 5%%, large: 10%%}", a.key)
	}
	return nil
}

// named returns the index of the value that n names, or -1. The axis may be nil.
func (a *axis) named(n *keys.Node) int {
	if a == nil || n.Kind != keys.ScalarNode {
		return -1
	}
	return slices.Index(a.names, n.Text)
}

// valuesYAML writes the values, and any names, for the resolved scenario.
func (a *axis) valuesYAML() string {
	parts := make([]string, len(a.values))
	for i, value := range a.values {
		parts[i] = value.Flow(a.key, resolvedScalar)
		if a.names != nil {
			parts[i] = keys.Quoted(a.names[i]) + ": " + parts[i]
		}
	}
	if a.names != nil {
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return "[" + strings.Join(parts, ", ") + "]"
}

// findAxis returns the axis of a dotted key, or nil.
func findAxis(axes []axis, key string) *axis {
	if i := slices.IndexFunc(axes, func(a axis) bool { return a.key == key }); i >= 0 {
		return &axes[i]
	}
	return nil
}

// lookUp returns the name and the value that n stands for, if a sweep of the key has
// given that name, even one that a --set has since replaced. Otherwise it returns n.
func (d *draft) lookUp(key string, n *keys.Node) (name string, value *keys.Node) {
	for _, a := range slices.Backward(d.everNamed) {
		if i := a.named(n); i >= 0 && a.key == key {
			return n.Text, a.values[i]
		}
	}
	return "", n
}

// pickByName replaces the names in a list of a key's values by those values. If it
// holds nothing but names, the values keep them.
func (d *draft) pickByName(a *axis) {
	if a.names != nil {
		return
	}
	a.values = slices.Clone(a.values)
	names := make([]string, len(a.values))
	for i, value := range a.values {
		names[i], a.values[i] = d.lookUp(a.key, value)
	}
	if !slices.Contains(names, "") {
		a.names = names
	}
}

// claims returns the value of the key claims, which may be nil. Names that a --set has
// taken out of the sweep are replaced by their values, so that the claims still load.
func (d *draft) claims() *keys.Node {
	list := d.base.Child("claims")
	if list == nil || d.everNamed == nil {
		return list
	}
	return withItems(list, func(claim *keys.Node) *keys.Node {
		return withValues(claim, func(test keys.Entry) *keys.Node {
			if test.Name == "trend" {
				return test.Value
			}
			return withValues(test.Value, d.withoutLostNames)
		})
	})
}

// withoutLostNames returns the value, or the list of values, that a claim gives for a key.
func (d *draft) withoutLostNames(e keys.Entry) *keys.Node {
	resolve := func(n *keys.Node) *keys.Node {
		if findAxis(d.axes, e.Name).named(n) < 0 {
			_, n = d.lookUp(e.Name, n)
		}
		return n
	}
	if value := resolve(e.Value); value != e.Value {
		return &keys.Node{Kind: keys.ListNode, At: e.Value.At, Items: []*keys.Node{value}}
	}
	return withItems(e.Value, resolve)
}

// withItems returns a copy of n in which each item, if it is a list, is changed.
func withItems(n *keys.Node, change func(*keys.Node) *keys.Node) *keys.Node {
	changed := *n
	changed.Items = slices.Clone(n.Items)
	for i, item := range n.Items {
		changed.Items[i] = change(item)
	}
	return &changed
}

// withValues returns a copy of n in which each value, if it is a mapping, is changed.
func withValues(n *keys.Node, change func(keys.Entry) *keys.Node) *keys.Node {
	changed := *n
	changed.Entries = slices.Clone(n.Entries)
	for i, e := range n.Entries {
		changed.Entries[i].Value = change(e)
	}
	return &changed
}
