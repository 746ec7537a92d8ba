package report

import (
	"bytes"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

func TestAbsentPointsBreakTheLine(t *testing.T) {
	strokes := func(step float64) int {
		series := Series{Name: "il2p", Step: step, Points: []Point{{X: 0, Y: 1}, {X: 1, Y: 1}, {X: 3, Y: 1}, {X: 4, Y: 1}}}
		svg, err := Figure{Timeline: true, Panels: []Panel{{Series: []Series{series}}}}.SVG()
		if err != nil {
			t.Fatal(err)
		}
		return bytes.Count(svg, []byte("stroke-width:1.1"))
	}
	if whole, broken := strokes(2), strokes(1); whole != 1 || broken != 2 {
		t.Errorf("%d and %d strokes; want 1 and 2", whole, broken)
	}
}

func TestAnyTimelineDraws(t *testing.T) {
	bands := []Band{{"<for ever>", 0, math.Inf(1)}, {"late", 1e9, 2e9}, {"undefined", math.NaN(), 1}}
	for range 10 {
		bands = append(bands, Band{"a moment", 1, 1})
	}
	for _, points := range [][]Point{nil, {{}}, {{X: 5, Y: 1}}, {{X: 1, Y: 1e-3}, {X: 2, Y: 10}}} {
		panel := Panel{Series: []Series{{Points: points, Step: 1}}}
		svg, err := Figure{Timeline: true, Bands: bands, Panels: []Panel{panel, panel}}.SVG()
		if err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) || bytes.Contains(svg, []byte("<for")) {
			t.Errorf("%v: undefined coordinates or raw text (%v)", points, err)
		}
	}
}

func TestGapsAndBinsThatDoNotMeetBreakTheLine(t *testing.T) {
	at := func(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} }
	points := []Point{{X: 1, Y: 5}, {X: 3, Y: 6}, {X: 9, Y: 7}}
	for _, c := range []struct {
		series Series
		want   string
	}{
		{Series{Gaps: []float64{0, 2}}, "[[{1 5}] [{3 6} {9 7}]]"},
		{Series{Bins: [][2]float64{{0, 2}, {2, 4}, {8, 10}}}, "[[{0 5} {2 5} {2 6} {4 6}] [{8 7} {10 7}]]"},
	} {
		if got := fmt.Sprint(c.series.stretches(points, at)); got != c.want {
			t.Errorf("%+v: got %s, want %s", c.series, got, c.want)
		}
	}
}

func TestADenseLineKeepsItsSpikes(t *testing.T) {
	line := make([]vg.Point, 10_000)
	for i := range line {
		line[i].X = vg.Length(i) / 100
	}
	line[1234].Y, line[1235].Y = 9, -9
	kept := thinned(line)
	for _, i := range []int{0, 1234, 1235, 9999} {
		if len(kept) > 1000 || !slices.Contains(kept, line[i]) {
			t.Errorf("%d corners are kept; want few, with %v", len(kept), line[i])
		}
	}
}

func TestEachPanelHasTimesAndEachTipItsBin(t *testing.T) {
	series := Series{Points: []Point{{X: 35, Y: 1}, {X: 85, Y: 2}}, Bins: [][2]float64{{0, 70}, {70, 100}}}
	panel := Panel{Series: []Series{series}}
	d, err := Figure{Timeline: true, Panels: []Panel{panel, panel, panel}}.drawing()
	if svg := string(d.SVG); err != nil || strings.Count(svg, ">70</text>") != 3 || !strings.Contains(svg, `"70 to 100"`) {
		t.Errorf("%v\n%s", err, svg)
	}
}

// The contrast is that of WCAG 2, from the colours' relative luminance.
func TestBandLabelsCanBeReadOnAPhone(t *testing.T) {
	if pixels := bandText.Font.Size * (390 - 32) / narrowTimeline; pixels < 12 {
		t.Errorf("labels are %.1f px high", pixels)
	}
	luminance := func(c color.Color, dark bool) (sum float64) {
		n := color.NRGBAModel.Convert(c).(color.NRGBA)
		if dark {
			n = onDark(n)
		}
		for i, v := range []uint8{n.R, n.G, n.B} {
			linear := float64(v) / 255 / 12.92
			if v > 10 {
				linear = math.Pow((float64(v)/255+0.055)/1.055, 2.4)
			}
			sum += linear * []float64{0.2126, 0.7152, 0.0722}[i]
		}
		return sum
	}
	for _, dark := range []bool{false, true} {
		for _, own := range bandTints {
			for _, behind := range append(slices.Clone(bandTints), [2]color.Color{color.White}) {
				a, b := luminance(own[1], dark)+0.05, luminance(behind[0], dark)+0.05
				if contrast := max(a/b, b/a); contrast < 4.5 {
					t.Errorf("%v on %v (dark: %v) has a contrast of %.2f", own[1], behind[0], dark, contrast)
				}
			}
		}
	}
}
