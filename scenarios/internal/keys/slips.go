package keys

import (
	"regexp"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

const backslashAdvice = "in double quotes a backslash starts an escape, such as \\t for a tab; " +
	"put a Windows path in single quotes, or write / for each backslash"

// slips are the usual ways to break YAML. Each pattern has the line's key and its value.
var slips = []struct {
	line    *regexp.Regexp
	explain func(key, value string) string
}{
	{
		regexp.MustCompile(`^[\s-]*([\w.]*)[^"#]*"([^"]*\\[^"\\/nt].*)`),
		func(string, string) string { return backslashAdvice },
	},
	{
		regexp.MustCompile(`^[\s-]*([a-z_][\w.]+)(?::|\s*=\s*)([^\s:=].*)`),
		func(key, value string) string {
			return "a key needs a colon and then a space before its value, as in " + input.Quote(key+": "+value)
		},
	},
	{
		regexp.MustCompile(`^[\s-]*([\w.]+):\s+([^\s"'\[{#&][^#]*:(?:\s[^#]*|$))`),
		func(key, value string) string {
			return "a colon in a value starts another key; put the value in quotes, as in " + quotedPair(key, value) +
				", or give each key a line of its own"
		},
	},
	{
		regexp.MustCompile(`^[\s-]*([\w.]+):\s+((?:"[^"]*|'[^']*))$`),
		func(string, string) string {
			return "the quote that opens this value is never closed; add one at its end"
		},
	},
	{
		regexp.MustCompile("^[\\s-]*([\\w.]+):\\s+([%@`].*|(?:\"(?:[^\"\\\\]|\\\\.)*\"|'[^']*'|\\[[^\\[\\]]*\\]) *[^\\s#,\\]}].*)"),
		func(key, value string) string {
			return "YAML gives the start of this value a meaning of its own; put all of it in quotes, as in " + quotedPair(key, value)
		},
	},
	{
		regexp.MustCompile(`^\s*-([a-z{"]\S*)()`),
		func(string, string) string { return "an item of a list needs a space after its dash" },
	},
	{
		regexp.MustCompile(`^\s*([a-z_]+)(?: +([^\s:#][^:#]*))?$`),
		func(key, value string) string {
			return "a key needs a colon after it, as in " + input.Quote(strings.TrimSpace(key+": "+value))
		},
	},
}

func quotedPair(key, value string) string {
	return key + ": '" + strings.ReplaceAll(input.Printable(strings.TrimSpace(value)), "'", "''") + "'"
}

// explain words the parser's error in plain terms. The parser may notice a slip only on a
// later line, so a few before that are looked at too.
func (r *yamlReader) explain(text string, at Place, line int, message string) error {
	const (
		linesBack = 3
		longest   = 500
	)
	lines := strings.Split(text, "\n")
	for n := min(line, len(lines)); n >= max(line-linesBack, 1); n-- {
		for _, slip := range slips {
			if m := slip.line.FindStringSubmatch(lines[n-1]); m != nil && len(m[0]) <= longest {
				if n != line && at.Line > 0 {
					at.Line, at.Column = n, 0
				}
				return at.Errorf("", "not valid YAML: %s", slip.explain(m[1], m[2]))
			}
		}
	}
	advice := "check that each key of a section is indented as far as the others"
	switch {
	case strings.Count(text, "[") != strings.Count(text, "]") || strings.Count(text, "{") != strings.Count(text, "}"):
		advice = "check that each bracket is closed"
	case strings.Contains(message, "escape"):
		advice = backslashAdvice
	case strings.Contains(message, "already defined"):
		advice = "keep one"
	}
	return at.Errorf("", "not valid YAML: %s; %s", message, advice)
}
