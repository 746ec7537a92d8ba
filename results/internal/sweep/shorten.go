package sweep

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/cdnlab/cdnlab/results/internal/format"
)

// longValue is the length from which the values of a key lose what they share.
const longValue = 24

func long(v string) bool { return utf8.RuneCountInString(v) > longValue }

func every(values []string, is func(string) bool) bool {
	return !slices.ContainsFunc(values, func(v string) bool { return !is(v) })
}

// shorten cuts values down to what differs, in the first way that leaves them distinct.
func shorten(values []string) []string {
	var ways []func([]string) []string
	switch {
	case len(values) < 2:
	case every(values, isMapping):
		ways = append(ways, briefEntries, differingEntries)
	case !slices.ContainsFunc(values, long):
	case slices.ContainsFunc(values, func(v string) bool { return long(v) && isList(v) }):
		ways = append(ways, differingItems, firstItems, unsharedItems, differingMiddles)
	default:
		ways = append(ways, differingMiddles)
	}
	for _, way := range ways {
		short := way(values)
		if !slices.Equal(short, values) && len(format.Distinct(slices.Clone(short))) == len(values) {
			return short
		}
	}
	return values
}

// differingEntries turns "{model: ring, nodes: 8, splits: [2]}" into "ring, nodes 8".
func differingEntries(mappings []string) []string {
	return labelEntries(mappings, func(value string) string { return value })
}

// briefEntries is like differingEntries, but also cuts the long lists within.
func briefEntries(mappings []string) []string {
	return labelEntries(mappings, func(value string) string { return firstItems([]string{value})[0] })
}

func labelEntries(mappings []string, write func(value string) string) []string {
	count := map[string]int{}
	for _, m := range mappings {
		for _, e := range leaves(m) {
			count[e]++
		}
	}
	short := make([]string, len(mappings))
	for i, m := range mappings {
		var kept []string
		for _, e := range leaves(m) {
			name, value, _ := strings.Cut(e, ": ")
			switch last := name[strings.LastIndex(name, ".")+1:]; {
			case count[e] >= len(mappings) || e == "":
			case last == "model" || last == "kind":
				kept = append(kept, value)
			default:
				kept = append(kept, strings.TrimSpace(name+" "+write(value)))
			}
		}
		short[i] = cmp.Or(strings.Join(kept, ", "), "default")
	}
	return short
}

// leaves returns the entries of a mapping, with those of inner mappings under dotted names.
func leaves(mapping string) (found []string) {
	for _, e := range entries(mapping) {
		name, value, _ := strings.Cut(e, ": ")
		if !isMapping(value) || value == "{}" {
			found = append(found, e)
			continue
		}
		for _, inner := range leaves(value) {
			found = append(found, name+"."+inner)
		}
	}
	return found
}

// entries splits a mapping or a list at the commas that no inner bracket encloses.
func entries(mapping string) []string {
	var found []string
	depth, start := 0, 1
	for i, r := range mapping {
		switch r {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		}
		if i >= start && (r == ',' && depth == 1 || i == len(mapping)-1) {
			found, start = append(found, strings.TrimSpace(mapping[start:i])), i+1
		}
	}
	return found
}

// differingMiddles drops the words that all values start with and end with.
func differingMiddles(values []string) []string {
	words := make([][]string, len(values))
	for i, v := range values {
		start := 0
		for j, r := range v {
			inWord := unicode.IsLetter(r) || unicode.IsDigit(r) || r == ':'
			if !inWord && !strings.HasSuffix(v[:j], ":") {
				words[i], start = append(words[i], v[start:j]), j
			}
		}
		words[i] = append(words[i], v[start:])
	}
	allShare := func(word func([]string) string) bool {
		return !slices.ContainsFunc(words, func(w []string) bool {
			return len(w) < 2 || word(w) != word(words[0])
		})
	}
	var before, after string
	for ; allShare(func(w []string) string { return w[0] }); before = "…" {
		for i, w := range words {
			words[i] = w[1:]
		}
	}
	for ; allShare(func(w []string) string { return w[len(w)-1] }); after = "…" {
		for i, w := range words {
			words[i] = w[:len(w)-1]
		}
	}
	short := make([]string, len(values))
	for i, w := range words {
		short[i] = before + strings.TrimLeft(strings.Join(w, ""), " -_.,") + after
	}
	return short
}
