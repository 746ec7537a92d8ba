package keys

import (
	"slices"
	"strings"
)

// A Condition is written "KEY=a|b", "KEY!=a|b", "KEY=" (not given) or "KEY" (in use).
// KEY is a key of the same section, or else a dotted key from the top.
type Condition struct {
	Key    string
	Values []string // nil for "in use"
	Not    bool
}

// parseCondition reads a condition on one of the keys of the section k.
func (k *Key) parseCondition(text string) Condition {
	name, values, compares := strings.Cut(text, "=")
	name, not := strings.CutSuffix(name, "!")
	c := Condition{Key: name, Not: not}
	if sibling := k.Child(name); sibling != nil {
		c.Key = sibling.Path
	}
	if compares {
		c.Values = strings.Split(values, "|")
	}
	return c
}

func (c Condition) holds(value string) bool {
	if c.Values == nil {
		return value != ""
	}
	return slices.Contains(c.Values, value) != c.Not
}

func (c Condition) String() string {
	switch {
	case c.Values == nil:
		return c.Key + " is in use"
	case c.Not:
		return c.Key + " is not " + strings.Join(c.Values, " or ")
	case c.Values[0] == "":
		return c.Key + " is not given"
	}
	return c.Key + " is " + strings.Join(c.Values, " or ")
}

// conditions says in words when the key applies.
func (k *Key) conditions() string {
	words := make([]string, len(k.When))
	for i, c := range k.When {
		words[i] = c.String()
	}
	return strings.Join(words, ", or ")
}
