package edgelist

import (
	"bytes"
	"regexp"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

var (
	// arrow is what people draw between two nodes. A dash or two needs blanks round it.
	arrow = regexp.MustCompile(`\s*(<?[-=]+>|[→↔⟶⇄])\s*|\s+(-{1,3}|[–—])\s+`)
	// quantities are the numbers with units that may end a row.
	quantities = regexp.MustCompile(`([\s,:;(]+\d[\d.,]* ?(\pL+/s|\pL*bps|[nuµm]?s)\)?)+$`)
)

// hasArrow reports whether a line is two names with an arrow between, and not a row of a
// table in which a name has one.
func hasArrow(line []byte) bool {
	at := arrow.FindIndex(line)
	if at == nil || at[0] == 0 || bytes.ContainsAny(line[:at[0]], "\t,;") {
		return false
	}
	to := quantities.ReplaceAll(bytes.TrimRight(cutComment(line[at[1]:], input.Blanks), " \t;,"), nil)
	return bytes.Count(line[:at[0]], []byte(`"`))%2 == 0 && !bytes.ContainsAny(to, "\t,;")
}

// splitAtArrow appends the columns of such a line, whose names may hold blanks. It appends
// none for a line with no arrow, or with several.
func splitAtArrow(columns []string, line []byte) []string {
	ends := arrow.Split(strings.Trim(string(line), " \t;,"), 3)
	if len(ends) != 2 {
		return columns
	}
	further := quantities.FindString(ends[1])
	columns = append(columns, strings.Trim(ends[0], `"`), strings.Trim(strings.TrimSuffix(ends[1], further), `"`))
	for word := range strings.FieldsSeq(further) {
		columns = append(columns, strings.Trim(word, ",:;()"))
	}
	return columns
}
