package results

import (
	"testing"

	"github.com/cdnlab/cdnlab/results/internal/answer"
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
		{Lower, [][]float64{{2}, {}}, "Partial, from 1 of 2 runs. The cost is 2 (method: a)."},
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
