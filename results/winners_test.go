package results

import (
	"bytes"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results/report"
)

// mapPlan sweeps three methods over a grid of 2 × 2, and asks for the map of the best.
func mapPlan(repeats int, metrics ...string) *Plan {
	p := planOf(repeats,
		Key{Name: "load", Values: []string{"1", "2"}, Numbers: []float64{1, 2}},
		Key{Name: "skew", Values: []string{"<low>", "high"}},
		Key{Name: "method", Values: []string{"a", "b", "c"}})
	p.Metrics[1].Better = Higher
	p.Figures = []Figure{{
		Name: "best", Metrics: metrics, Best: "method", Mark: "today", MarkAt: map[string]int{"load": 1, "skew": 0},
	}}
	return p
}

func TestAMapNamesTheBestOfEachCell(t *testing.T) {
	// By cell, method and repeat. The repeats differ by more than the methods do.
	costs := [4][3][]float64{
		{{1, 11, 21}, {2, 12, 22}, {3, 13, 23}},
		{{9, 19, 29}, {8, 18, 28}, {4, 14, 24}},
		{{5, 15, 25}, {4, 14, 24}, {9, 9, 29}}, // b beats a, but not c
		{{1, 2, 3}, {4, 5, 6}, nil},            // c has not run
	}
	dir, p := t.TempDir(), mapPlan(3, "mean_s", "hits")
	var runs []Run
	for i, point := range p.Points {
		for repeat, cost := range costs[i/3][i%3] {
			runs = append(runs, Run{ID: point.Runs[repeat], Metrics: Values{"mean_s": cost, "hits": cost / 100}})
		}
	}
	build(t, dir, p, runs)
	charts, _ := chartsOf(readContents(dir, p).data, p.Figures)
	want := []report.MapCell{
		{Column: 0, Row: 0, Winner: "a", Notes: []string{"by 8.3%"}, Clear: true},
		{Column: 0, Row: 1, Winner: "c", Notes: []string{"by 22%"}, Clear: true},
		{Column: 1, Row: 0, Winner: "b", Notes: []string{"or c"}, Marked: true},
		{Column: 1, Row: 1, Notes: []string{"not compared"}},
	}
	maps := charts[0].Figure.Maps
	if !reflect.DeepEqual(maps[0].Cells, want) {
		t.Errorf("got  %+v\nwant %+v", maps[0].Cells, want)
	}
	if got := maps[1].Cells[0].Winner; got != "c" {
		t.Errorf("%s has the most hits, want c", got)
	}
	if got, want := readCSV(t, dir, "plots/best.csv")[1][:7], "1 <low> a mean_s 11"; !strings.HasPrefix(strings.Join(got, " "), want) || got[6] != "b" {
		t.Errorf("the first row is %q, want %s and the runner-up b", got, want)
	}
	for _, file := range []string{"plots/best.svg", "report.html"} {
		if text := read(t, dir, file); strings.Contains(text, "<low>") || !strings.Contains(text, "today") {
			t.Errorf("%s lacks the mark, or has a value as markup", file)
		}
	}
}

func TestAMapOfAnySweepIsDrawn(t *testing.T) {
	values := func(name string, n int) (k Key) {
		for k.Name = name; len(k.Values) < n; {
			k.Values = append(k.Values, fmt.Sprint("a long value of ", name, len(k.Values)))
		}
		return k
	}
	for _, c := range []struct {
		sizes []int
		parts int
	}{{nil, 1}, {[]int{3}, 1}, {[]int{17, 2}, 2}, {[]int{3, 3, 2, 2}, 2}} {
		keys := []Key{values("method", 10)}
		for i, n := range c.sizes {
			keys = append(keys, values(fmt.Sprint("key", i), n))
		}
		p := planOf(1, keys...)
		p.Figures = []Figure{{Name: "best", Metrics: []string{"mean_s"}, Best: "method"}}
		charts, _ := chartsOf(uniform(p, Values{"mean_s": 1}), p.Figures)
		cells := 0
		for _, chart := range charts {
			cells += len(chart.Data.Rows)
			if svg, err := chart.Figure.SVG(); err != nil || bytes.Contains(svg, []byte("NaN")) {
				t.Errorf("%v: undefined coordinates (%v)", c.sizes, err)
			}
		}
		if len(charts) != c.parts || cells != len(p.Points)/10 {
			t.Errorf("%v: %d cells in %d parts, want %d in %d", c.sizes, cells, len(charts), len(p.Points)/10, c.parts)
		}
	}
}

func TestABadMapIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(*Figure){
		"has no winner":   func(f *Figure) { f.Metrics = []string{"hops"} },
		"two roles":       func(f *Figure) { f.Rows = "method" },
		"not a swept key": func(f *Figure) { f.MarkAt["size"] = 0 },
		"no series":       func(f *Figure) { f.Series = "skew" },
	} {
		p := mapPlan(1, "mean_s")
		spoil(&p.Figures[0])
		if _, err := Create(t.TempDir(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
