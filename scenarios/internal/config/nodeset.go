package config

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A NodeSet is a count of nodes to be chosen, all leaves, or nodes by name.
type NodeSet struct {
	Count  int
	Leaves bool
	Names  []string
}

// Parse implements [keys.Value].
func (v *NodeSet) Parse(n *keys.Node) error {
	const forms = "give a count of 1 or more, the word leaves, or a list of node names such as [7, 12]"
	if n.Kind == keys.ScalarNode && n.Text == "leaves" {
		v.Leaves = true
		return nil
	}
	if len(n.Items) == 0 {
		if keys.ParseScalar(n, &v.Count, keys.ParseInt) != nil || v.Count < 1 {
			return errors.New(forms)
		}
		return nil
	}
	seen := map[string]bool{}
	for _, item := range n.Items {
		if item.Kind != keys.ScalarNode {
			return errors.New(forms)
		}
		if seen[item.Text] {
			return fmt.Errorf("node %q is listed twice; keep one", item.Text)
		}
		seen[item.Text] = true
		v.Names = append(v.Names, item.Text)
	}
	return nil
}

func (v *NodeSet) String() string {
	if v.Leaves {
		return "leaves"
	}
	if v.Names == nil {
		return strconv.Itoa(v.Count)
	}
	names := make([]string, len(v.Names))
	for i, name := range v.Names {
		names[i] = keys.Quoted(name)
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// Form is what conditions on this key compare with.
func (v *NodeSet) Form() string {
	if v.Count > 0 {
		return "counted"
	}
	return v.String()
}

// JSONSchema implements [keys.Value].
func (*NodeSet) JSONSchema() *keys.JSONSchema {
	return &keys.JSONSchema{
		Type: []string{"integer", "string", "array"}, Items: keys.TextSchema(), Examples: []any{"leaves"},
	}
}

// Plotted implements [keys.Plottable].
func (v *NodeSet) Plotted() (float64, string, bool) { return float64(v.Count), "", v.Count > 0 }
