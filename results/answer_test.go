package results

import (
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results/internal/answer"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/tables"
)

func TestAnswer(t *testing.T) {
	methods := Key{Name: "method", Values: []string{"a", "b"}}
	sizes := Key{Name: "size", Values: []string{"1", "2"}, Numbers: []float64{1, 2}}
	for _, c := range []struct {
		better  Direction
		samples [][]float64 // a, b, and perhaps a, b at a second size
		want    string
	}{
		// The points' own intervals overlap; only pairing separates them.
		{Lower, [][]float64{{9, 19, 29}, {10, 20, 30}}, "a gives the lowest cost, 5.0% below b."},
		{Higher, [][]float64{{10, 20, 30}, {11, 21, 31}}, "b gives the highest cost, 5.0% above a."},
		{Lower, [][]float64{{29, 19, 9}, {10, 20, 30}}, "There is no clear winner: a gives the lowest cost, but within the noise between repeats."},
		{Lower, [][]float64{{2}, {1}}, "b gives the lowest cost, but it takes more repeats to tell that from chance."},
		{Lower, [][]float64{{1, 2}, {1, 2}}, "There is no winner: a ties with b for the lowest cost."},
		{Lower, [][]float64{{1, 1}, {2, 2}, {3, 3}, {4, 4}}, "a gives the lowest cost in every setting, 25% to 50% below b."},
		{Lower, [][]float64{{1, 1}, {2, 2}, {4, 4}, {2, 2}}, "a gives the lowest cost in 1 of 2 settings, and b in 1, 50% below the next best."},
		{Lower, [][]float64{{1, 1}, {2, 2}, {1, 5}, {4, 4}}, "a gives the lowest cost in 1 of 2 settings; in the rest there is no clear winner."},
		{"", [][]float64{{2}, {1}}, "The cost ranges from 1 (method: b) to 2 (method: a)."},
		{Lower, [][]float64{{2}, {}}, "Partial, from 1 of 2 runs. The cost is 2 (method: a). The methods are not yet compared, for lack of shared repeats."},
		{Lower, [][]float64{{1, 1}, {2, 2}, {3, 3}, {}}, "Partial, from 6 of 8 runs. a gives the lowest cost in 1 of 2 settings, 50% below b. Of the 2 settings, 1 is not yet compared, for lack of shared repeats."},
		{Lower, [][]float64{{1e6, 2e6}, {1e6 + 27, 2e6 + 27}}, "The difference in cost between a and b is too small to matter (0.0018%)."},
		{Lower, [][]float64{{1e6, 2e6}, {1e6 + 37, 2e6 + 17}}, "The difference in cost between a and b is too small to matter (0.0018%)."},
		{Lower, [][]float64{{1e6, 2e6}, {2e6 + 27, 1e6 + 27}}, "There is no clear winner: a gives the lowest cost, but within the noise between repeats."},
		{Lower, [][]float64{{1, 1}, {2, 2}, {1e6, 1e6}, {1e6 + 1, 1e6 + 1}}, "a gives the lowest cost in 1 of 2 settings; in the rest any lead is too small to matter."},
	} {
		keys := []Key{sizes, methods}[2-len(c.samples)/2:]
		dir, p := t.TempDir(), planOf(len(c.samples[0]), keys...)
		p.Metrics, p.Headline, p.Figures = []Metric{{Name: "cost", Better: c.better}}, "cost", nil
		var runs []Run
		for i, samples := range c.samples {
			for r, x := range samples {
				runs = append(runs, Run{ID: p.Points[i].Runs[r], Metrics: Values{"cost": x}})
			}
		}
		save(t, dir, p, runs)
		if got := answer.Of(readContents(dir, p).data); got != c.want {
			t.Errorf("%v:\n got %s\nwant %s", c.samples, got, c.want)
		}
	}
}

func TestAnswerNamesClearLosers(t *testing.T) {
	methods := Key{Name: "method", Values: []string{"a", "b", "c", "d"}}
	near := [][]float64{{10, 21, 29}, {11, 20, 30}, {50, 60, 70}, {80, 90, 99}}
	want := "There is no clear winner: a gives the lowest cost, but within the noise between repeats. " +
		"Clearly behind: c and d."
	if got := costs(near, methods).answer(); got != want {
		t.Errorf("got %q", got)
	}
	sizes := Key{Name: "size", Values: []string{"1", "2"}, Numbers: []float64{1, 2}}
	got := costs(append(near, near[0], near[1], near[1], near[3]), sizes, methods).answer()
	if !strings.HasSuffix(got, " Clearly behind: d in every setting; c in 1 of 2 settings.") {
		t.Errorf("got %q", got)
	}
}

func TestAnswerNamesTheKeyOfABareValue(t *testing.T) {
	for want, key := range map[string]Key{
		"cdn.relay=false gives the lowest cost, 50% below cdn.relay=true.": {Name: "cdn.relay", Values: []string{"false", "true"}},
		"cdn.cache=none gives the lowest cost, 50% below cdn.cache=lru.":   {Name: "cdn.cache", Values: []string{"none", "lru"}},
		"Splits [4] gives the lowest cost, 50% below Splits [2, 2].":       {Name: "splits", Label: "Splits", Values: []string{"[4]", "[2, 2]"}},
		"Europe gives the lowest cost, 50% below Global.":                  {Name: "cdn.surrogates", Named: true, Values: []string{"Europe", "Global"}},
	} {
		if got := costs([][]float64{{1, 1}, {2, 2}}, key).answer(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCountsOfAbortsHaveTheirShare(t *testing.T) {
	s := costs([][]float64{{6, 7}, {16, 17}}, claimMethods).withAborts(531, 0)
	if got := s.answer(); !strings.HasSuffix(got, "Aborted requests: 531 (53%) for a; 0 for b.") {
		t.Errorf("got %q", got)
	}
	table := tables.Ranked(s.dataset(s.runs))
	if got := strings.Join(append(table.Header[2:], table.Rows[0][2:]...), "|"); got != "Aborted requests|Aborted requests (%)|531|53.1" {
		t.Errorf("got %q", got)
	}
}

func TestAMeanHasNoZerosBeyondItsExactValue(t *testing.T) {
	for want, samples := range map[string][]float64{"6.5": {6, 7}, "0.25": {0, 0, 0, 1}, "6.333": {6, 6, 7}, "6.500": {6.50001}} {
		if got := (format.Unit{Factor: 1}).Number(stats.Mean(samples).WithoutInterval()); got != want {
			t.Errorf("the mean of %v reads %s", samples, got)
		}
	}
}
