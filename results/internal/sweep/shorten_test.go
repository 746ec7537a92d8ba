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
		{{"{access: {rate: 1Mbit/s, delay: 2ms}}", "{access: {rate: 2Mbit/s, delay: 2ms}}"}, {"access.rate 1Mbit/s", "access.rate 2Mbit/s"}},
		{{"{surrogates: [DE, FR, UK, IT, ES, PL, NL]}", "{surrogates: 4}"}, {"surrogates [DE, FR, … 7 in all]", "surrogates 4"}},
		{{"{a: 1}", "{}"}, {"a 1", "default"}},
		{{"{model: a}", "{kind: a}"}, {"{model: a}", "{kind: a}"}},
		{{"routeviews-snapshot-2004-01.txt", "routeviews-snapshot-2019-01.txt"}, {"…2004…", "…2019…"}},
		{{"[{surrogate: 0, start: 10min, end: 1h}]", "[{surrogate: 0, start: 20min, end: 1h}]"}, {"start 10min", "start 20min"}},
		{{"[]", "[{surrogate: 0, start: 10min}]"}, {"none", "surrogate 0, start 10min"}},
		{{"[{link: [1, 2], start: 1h}]", "[{link: [1, 2], start: 1h}, {link: [2, 3], start: 1h}]"}, {"link [1, 2]", "link [1, 2]; link [2, 3]"}},
		{{"4", "[DE, FR]", "[DE, FR, UK, IT, ES, PL, NL]"}, {"4", "[DE, FR]", "[DE, FR, … 7 in all]"}},
		{{"[DE, FR, UK, IT, ES, PL, NL]", "[DE, FR, UK, JP, ES, PL, NL]"}, {"[…, IT; 7 in all]", "[…, JP; 7 in all]"}},
	} {
		if got := shorten(c[0]); !slices.Equal(got, c[1]) {
			t.Errorf("%q became %q, want %q", c[0], got, c[1])
		}
	}
}
