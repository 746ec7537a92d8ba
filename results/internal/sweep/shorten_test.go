package sweep

import (
	"slices"
	"testing"
)

func TestValuesShrinkToWhatDiffers(t *testing.T) {
	for _, c := range [][2][]string{
		{{"5%", "10%"}, {"5%", "10%"}},
		{{"{model: waxman, nodes: 1008}", "{model: power-law, nodes: 3037}"}, {"waxman, nodes 1008", "power-law, nodes 3037"}},
		{{"{model: ring, splits: [2, 2]}", "{model: ring, splits: [2, 4]}", "{model: ring}"}, {"splits [2, 2]", "splits [2, 4]", "default"}},
		{{"{a: 1}", "{}"}, {"a 1", "default"}},
		{{"{model: a}", "{kind: a}"}, {"{model: a}", "{kind: a}"}},
		{{"routeviews-snapshot-2004-01.txt", "routeviews-snapshot-2019-01.txt"}, {"…2004…", "…2019…"}},
		{{"[{surrogate: 0, start: 10min, end: 1h}]", "[{surrogate: 0, start: 20min, end: 1h}]"}, {"…start: 10min…", "…start: 20min…"}},
	} {
		if got := shorten(c[0]); !slices.Equal(got, c[1]) {
			t.Errorf("%q became %q, want %q", c[0], got, c[1])
		}
	}
}
