package results

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestDefaultBaseline(t *testing.T) {
	policy := Key{Name: "cdn.policy", Values: []string{"cooperative-push", "origin-only"}}
	for want, keys := range map[string][]Key{
		"origin-only": {placementKey, policy},
		"random":      {storageKey, {Name: "cdn.placement", Values: []string{"il2p", "random"}}},
		"cubic":       {storageKey, tcpKey},
		"":            {storageKey},
	} {
		got, p := "", planOf(1, keys...)
		if b := p.baseline(); b != nil {
			got = p.Keys[b.Key].Values[b.Value]
		}
		if got != want {
			t.Errorf("the baseline of %v is %q, want %q", p.sweep().Header(), got, want)
		}
	}
}

func TestDifferencesArePaired(t *testing.T) {
	dir, p := t.TempDir(), planOf(3, Key{Name: "method", Values: []string{"a", "b", "c", "d"}})
	p.Figures, p.Metrics, p.Baseline = nil, p.Metrics[:1], Baseline{"method", "b"}
	var runs []Run
	for i, values := range [][]float64{{6, 95, 994}, {10, 100, 1000}, {11, 99}, {10, 100, 1000}} {
		for r, x := range values {
			runs = append(runs, Run{ID: p.Points[i].Runs[r], Metrics: Values{"mean_s": x}})
		}
	}
	build(t, dir, p, runs)
	// The differences are −4, −5, −6 with t = 4.303, and 1, −1 with t = 12.71.
	want := `method,baseline,mean_s_diff,mean_s_diff_ci95,pairs
a,method=b,-5,2.48413771175,3
c,method=b,0,12.7062047362,2
d,method=b,0,0,3
`
	if diff := cmp.Diff(want, read(t, dir, differencesFile)); diff != "" {
		t.Error(diff)
	}
	var got []string
	for _, row := range newPage(p, readContents(dir, p), new(writtenTables), nil).Table.Rows {
		got = append(got, strings.Join(slices.Delete(row, 2, 3), "|"))
	}
	if diff := cmp.Diff([]string{
		"a|3 of 3|-5.0 ± 2.5|-1.4|better", "b|3 of 3|0|0|baseline", "c|2 of 3|0 ± 13|0|unclear", "d|3 of 3|0|0|same",
	}, got); diff != "" {
		t.Error(diff)
	}
	p.Baseline.Value = "e"
	if _, err := Create(t.TempDir(), p); err == nil {
		t.Error("a baseline that is not swept was taken")
	}
}
