package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
)

// maxFailureTime is as long as a workload's window may be.
const maxFailureTime = keys.Duration(3650 * 24 * sim.Hour)

// A Failure is one entry of the key failures.
type Failure struct {
	At         keys.Place
	Kind       string        // surrogate, origin, node or link
	Index      int           // of a surrogate or an origin
	Nodes      []string      // one, or the two ends of a link
	Start, End keys.Duration // with an end of 0 it never recovers
}

// Failures is the value of the key failures.
type Failures []Failure

// Parse implements [keys.Value].
func (v *Failures) Parse(n *keys.Node) error {
	if n.Kind != keys.ListNode {
		return errors.New("expected a list, such as [{surrogate: 0, start: 10min, end: 20min}]")
	}
	for i, item := range n.Items {
		f := Failure{At: item.At}
		if err := f.parse(item); err != nil {
			return fmt.Errorf("entry %d: %w", i+1, err)
		}
		*v = append(*v, f)
	}
	return nil
}

func (f *Failure) parse(n *keys.Node) error {
	for _, e := range n.Entries {
		if err := f.parseEntry(e); err != nil {
			return fmt.Errorf("%s: %w", e.Name, err)
		}
	}
	switch {
	case f.Kind == "" || n.Find("start") == nil:
		return errors.New("needs a surrogate, origin, node or link, and a start, as in {surrogate: " +
			"0, start: 10min, end: 20min}")
	case n.Find("end") != nil && f.End <= f.Start:
		return fmt.Errorf("ends at %s, which is not after its start at %s; give a later end, "+
			"or none for a failure that lasts", &f.End, &f.Start)
	case max(f.Start, f.End) > maxFailureTime:
		return errors.New("starts or ends after ten years; give an earlier time")
	}
	return nil
}

func (f *Failure) parseEntry(e keys.Entry) (err error) {
	switch e.Name {
	case "start":
		return f.Start.Parse(e.Value)
	case "end":
		return f.End.Parse(e.Value)
	case "surrogate", "origin":
		err = keys.ParseScalar(e.Value, &f.Index, keys.ParseInt)
	case "node":
		f.Nodes = []string{""}
		f.Nodes[0], err = e.Value.Scalar()
	case "link":
		var ends NodeSet
		if err = ends.Parse(e.Value); err != nil || len(ends.Names) != 2 {
			err = errors.New("give the names of its two ends, such as [7, 12]")
		}
		f.Nodes = ends.Names
	default:
		return input.Unknown("key", e.Name, new(Failures).JSONSchema().Items.Properties.Names())
	}
	if f.Kind != "" {
		return fmt.Errorf("cannot go with %s; make an entry for each", f.Kind)
	}
	f.Kind = e.Name
	return err
}

// Subject writes what fails, with each name as quote gives it.
func (f *Failure) Subject(quote func(string) string) string {
	switch f.Kind {
	case "node":
		return quote(f.Nodes[0])
	case "link":
		return "[" + quote(f.Nodes[0]) + ", " + quote(f.Nodes[1]) + "]"
	}
	return fmt.Sprint(f.Index)
}

func (v *Failures) String() string {
	entries := make([]string, len(*v))
	for i, f := range *v {
		entries[i] = fmt.Sprintf("{%s: %s, start: %s", f.Kind, f.Subject(keys.Quoted), &f.Start)
		if f.End > 0 {
			entries[i] += ", end: " + f.End.String()
		}
		entries[i] += "}"
	}
	return "[" + strings.Join(entries, ", ") + "]"
}

// JSONSchema implements [keys.Value].
func (*Failures) JSONSchema() *keys.JSONSchema {
	return keys.ListSchema(keys.Properties{
		keys.TextSchema().As("surrogate", "The surrogate that fails, by number from 0."),
		keys.TextSchema().As("origin", "The origin that fails, by number from 0."),
		keys.TextSchema().As("node", "The node whose servers fail."),
		(&keys.JSONSchema{Type: "array", Items: keys.TextSchema(), MinItems: 2}).As("link",
			"The two ends of the link that fails."),
		keys.QuantitySchema().As("start", "When it fails."),
		keys.QuantitySchema().As("end", "When it recovers; by default never."),
	}, "start")
}

// ByName reports whether any failure names nodes, which one repeat may have and
// the next may lack.
func (v *Failures) ByName() bool {
	return slices.ContainsFunc(*v, func(f Failure) bool { return f.Nodes != nil })
}
