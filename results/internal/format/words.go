package format

import (
	"slices"
	"strings"
	"unicode"
)

// Heading returns "label (symbol)", or the label alone if there is no symbol.
func Heading(label, symbol string) string {
	if symbol == "" {
		return label
	}
	return label + " (" + symbol + ")"
}

// List joins one or more words: "a", "a and b", "a, b and c".
func List(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}

// Range returns "low to high", or only one of them if they read the same.
func Range(low, high string) string {
	if low == high {
		return low
	}
	return low + " to " + high
}

// InSentence drops a label's capital, unless it begins an abbreviation or a name.
func InSentence(label string) string {
	runes := []rune(label)
	if len(runes) > 1 && unicode.IsLower(runes[1]) && !strings.HasPrefix(label, "Zipf") {
		runes[0] = unicode.ToLower(runes[0])
	}
	return string(runes)
}

// Distinct keeps the first of each text. It reuses the slice.
func Distinct(texts []string) []string {
	seen := map[string]bool{}
	return slices.DeleteFunc(texts, func(t string) bool {
		again := seen[t]
		seen[t] = true
		return again
	})
}
