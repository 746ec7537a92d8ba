package inputs

import (
	"testing"

	"github.com/cdnlab/cdnlab/results/report"
)

func TestGuardedNamesAreReadBack(t *testing.T) {
	texts := []string{"=1+1", "/a;=b", "@x;-y", "plain"}
	known := NumberNames("object", len(texts), func(i int) string { return texts[i] })
	for want, text := range texts {
		if got, err := known.Find(report.Cell(text)); got != want || err != nil {
			t.Errorf("%q is read back as object %d (%v)", text, got, err)
		}
	}
}
