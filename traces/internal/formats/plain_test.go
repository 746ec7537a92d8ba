package formats

import (
	"bytes"
	"encoding/csv"
	"regexp"
	"testing"

	"pgregory.net/rapid"
)

func TestNoPartOfANameBecomesAFormula(t *testing.T) {
	formula := regexp.MustCompile(`(^|[;\t])[" ]*[-=+@]`)
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.StringMatching(`[-=+@';\t" a]{1,8}`).Draw(t, "name")
		written := AppendCell(nil, name)
		row, err := csv.NewReader(bytes.NewReader(written)).Read()
		if err != nil || formula.Match(written) || string(unguarded([]byte(row[0]))) != name {
			t.Fatalf("%q is written as %q (%v)", name, written, err)
		}
	})
}
