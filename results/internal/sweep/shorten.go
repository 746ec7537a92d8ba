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

// shorten cuts values down to what differs. They stay distinct.
func shorten(values []string) []string {
	if len(values) < 2 {
		return values
	}
	notMapping := func(v string) bool { return !strings.HasPrefix(v, "{") || !strings.HasSuffix(v, "}") }
	long := func(v string) bool { return utf8.RuneCountInString(v) > longValue }
	short := values
	if !slices.ContainsFunc(values, notMapping) {
		short = differingEntries(values)
	} else if slices.ContainsFunc(values, long) {
		short = differingMiddles(values)
	}
	if len(format.Distinct(slices.Clone(short))) < len(values) {
		return values
	}
	return short
}

// differingEntries turns "{model: ring, nodes: 8, splits: [2]}" into "ring, nodes 8".
func differingEntries(mappings []string) []string {
	count := map[string]int{}
	for _, m := range mappings {
		for _, e := range entries(m) {
			count[e]++
		}
	}
	short := make([]string, len(mappings))
	for i, m := range mappings {
		var kept []string
		for _, e := range entries(m) {
			if count[e] < len(mappings) {
				e = strings.TrimPrefix(strings.TrimPrefix(e, "model: "), "kind: ")
				kept = append(kept, strings.Replace(e, ": ", " ", 1))
			}
		}
		short[i] = cmp.Or(strings.Join(kept, ", "), "default")
	}
	return short
}

// entries splits a mapping at the commas that no inner bracket encloses.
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
