package report

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func TestRivalsDifferInColourMarkerAndDashes(t *testing.T) {
	for _, rivals := range [][]string{
		{"il2p", "lat-cdn", "gain-per-byte", "greedy-global", "popularity", "greedy-single", "refined", "random", "origin-only"},
		{"random", "max-fanout", "max-as-max-router", "max-as-min-router", "greedy", "swap"},
		{"lru", "fifo", "lfu", "size", "gdsf", "sieve", "s3-fifo", "random"},
		{"cooperative-push", "uncooperative-push", "cooperative-pull", "uncooperative-pull", "origin-only"},
		{"analytic", "approximate", "exact", "ilp"},
	} {
		styles := assignStyles(rivals)
		for i, name := range rivals {
			a := styles[name]
			if !reflect.DeepEqual(a, methodStyles([]string{name})[name]) {
				t.Errorf("%s looks different alone", name)
			}
			for _, rival := range rivals[:i] {
				if b := styles[rival]; a.colour == b.colour || a.marker == b.marker || slices.Equal(a.dashes, b.dashes) {
					t.Errorf("%s and %s share a colour, a marker or dashes", name, rival)
				}
			}
		}
	}
}

func TestOwnMethodsKeepTheirStyleAmongAnyRivals(t *testing.T) {
	names := []string{"mine", "densest", "largest-first", "il2p", "random", "lat-cdn"}
	all, rng := methodStyles(names), rand.New(rand.NewPCG(1, 2))
	for range 100 {
		rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		for name, s := range methodStyles(names[:1+rng.IntN(len(names))]) {
			if !reflect.DeepEqual(s, all[name]) {
				t.Fatalf("%s changes among %v", name, names)
			}
		}
	}
	for i := range maxSeries {
		names = append(names, fmt.Sprint("own", i))
	}
	looks := map[[2]any]bool{}
	for _, s := range methodStyles(names) {
		looks[[2]any{s.colour, s.marker}] = true
	}
	if len(looks) != len(names) {
		t.Errorf("%d methods have %d pairs of colour and marker", len(names), len(looks))
	}
}

// The matrices approximate protanopia and deuteranopia in linear RGB.
func TestLayersGrowLighterForEveryEye(t *testing.T) {
	for eye, m := range map[string][3][3]float64{
		"normal": {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		"protan": {{0.152, 1.053, -0.205}, {0.115, 0.786, 0.099}, {-0.004, -0.048, 1.052}},
		"deutan": {{0.367, 0.861, -0.228}, {0.280, 0.673, 0.047}, {-0.012, 0.043, 0.969}},
	} {
		lightness := func(c color.Color) float64 { // CIE L*
			r, g, b, _ := c.RGBA()
			luminance := 0.0
			for i, weight := range []float64{0.2126, 0.7152, 0.0722} {
				for j, v := range []uint32{r, g, b} {
					luminance += weight * m[i][j] * math.Pow(float64(v)/0xffff, 2.2)
				}
			}
			return 116*math.Cbrt(luminance) - 16
		}
		for i := 1; i < len(layers); i++ {
			if step := lightness(layers[i]) - lightness(layers[i-1]); step < 8 {
				t.Errorf("%s: layer %d is lighter than the last by only %.1f", eye, i, step)
			}
		}
	}
}

func TestStacksPileUpAndDraw(t *testing.T) {
	series := []Series{{Name: "a", Points: []Point{{0, 1, 0}, {1, 2, 0}}}, {Name: "b", Points: []Point{{1, 5, 0}}}, {Name: "c", Points: []Point{{1, 0.5, 0}}}}
	for _, panel := range []Panel{{Series: series}, {Series: series, Categories: []string{"x", "y"}}} {
		f := Figure{Stacked: true, Panels: []Panel{panel, panel, {}}}
		_, values := (&sheet{Figure: f}).stackScales()
		if top := panel.blocks()[3]; top.base != 7 || values.min != 0 || values.max < 7.5 {
			t.Errorf("the top block starts at %v, on an axis from %v to %v", top.base, values.min, values.max)
		}
		if svg, err := f.SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) {
			t.Errorf("undefined coordinates (%v)", err)
		}
	}
}
