package keys

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

// WithOtherNames gives keys, by their dotted paths, the names that people try for them,
// joined by spaces. They serve only for hints. It returns k.
func (k *Key) WithOtherNames(names map[string]string) *Key {
	for path, others := range names {
		key, err := k.Lookup(path)
		if err != nil {
			panic(err)
		}
		for name := range strings.FieldsSeq(others) {
			key.otherNames = append(key.otherNames, fold(name))
		}
	}
	return k
}

var (
	punctuation = strings.NewReplacer("_", "", "-", "", " ", "")
	// filler is what people add to the name of a count or a quantity.
	filler = regexp.MustCompile(`(?i)^(n|nb|num|number[_ -]of|total)[_ -]|^num|[_ -](count|type|name|s|ms|sec|seconds|bytes|percent|pct)$|[_ -]?[kmg]b(ps)?$`)
	// tightPair is a key and its value that YAML has taken for one word.
	tightPair = regexp.MustCompile(`^([a-z_]{2,})(?::([^\s/\\].*)| *= *(.+))$`)
)

func fold(name string) string { return punctuation.Replace(strings.ToLower(name)) }

// unknown says that k has no key of that name, and what may have been meant.
func (k *Key) unknown(name string) error {
	if !k.IsSection() {
		return fmt.Errorf("unknown key %q; %s takes a value and has no keys", name, k.Path)
	}
	if first, _, dotted := strings.Cut(name, "."); dotted && k.Child(first) != nil && !strings.ContainsAny(name, ":=") {
		return fmt.Errorf("unknown key %q; dotted keys are for sweep and --set, so nest it here", name)
	}
	if advice := adviceOnPair(name); advice != "" {
		return fmt.Errorf("unknown key %s; %s", input.Quote(name), advice)
	}
	var names []string
	for _, c := range k.Children {
		names = append(names, c.Name)
	}
	if meant := k.meant(name); meant != nil {
		return fmt.Errorf("unknown key %q; did you mean %s?", name, pathsOf(meant))
	}
	return input.Unknown("key", name, names)
}

// meant returns the keys that go by a name: those within k if there are any, or else those
// within the nearest section round it.
func (k *Key) meant(name string) []*Key {
	for _, spelling := range []string{fold(name), fold(filler.ReplaceAllString(name, ""))} {
		for section := k; section != nil; section = section.parent {
			found := slices.DeleteFunc(section.All(), func(other *Key) bool {
				return fold(other.Name) != spelling && !slices.Contains(other.otherNames, spelling)
			})
			if len(found) > 0 {
				return found
			}
		}
	}
	return nil
}

func pathsOf(keys []*Key) string {
	var paths []string
	for _, k := range keys {
		paths = append(paths, k.Path)
	}
	return strings.Join(paths, " or ")
}

// adviceOnPair returns "" unless text is a key and a value that have run together.
func adviceOnPair(text string) string {
	m := tightPair.FindStringSubmatch(text)
	if m == nil {
		return ""
	}
	return fmt.Sprintf("a key needs a colon and then a space before its value, as in %s", input.Quote(m[1]+": "+m[2]+m[3]))
}

// belongs says which other key takes a value that k does not, or returns "".
func (s *Schema) belongs(k *Key, n *Node) string {
	if n.Kind == MappingNode && k.parent != nil {
		var advice []string
		for _, e := range n.Entries {
			if meant := k.parent.meant(k.Name + "_" + e.Name); meant != nil {
				advice = append(advice, "its "+e.Name+" is "+pathsOf(meant))
			}
		}
		return strings.Join(advice, ", and ")
	}
	if n.Kind != ScalarNode {
		return ""
	}
	for section := k.parent; section != nil; section = section.parent {
		others := slices.DeleteFunc(section.All(), func(other *Key) bool { return other == k || !s.takes(other, k, n) })
		if len(others) > 0 {
			return input.Quote(n.Text) + " belongs to " + pathsOf(others)
		}
	}
	return ""
}

// takes reports whether a value that was given to k is one of other's choices, or suits
// other where people also call that by k's name.
func (s *Schema) takes(other, k *Key, n *Node) bool {
	if choices := s.Choices(other); choices != nil || other.IsSection() {
		return slices.Contains(choices, strings.ToLower(n.Text)) && !slices.Contains(s.Choices(k), strings.ToLower(n.Text))
	}
	_, err := parseInto(other.blank(), n)
	return err == nil && slices.Contains(other.otherNames, fold(k.Name))
}
