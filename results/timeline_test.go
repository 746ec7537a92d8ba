package results

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cdnlab/cdnlab/results/internal/answer"
	"github.com/cdnlab/cdnlab/results/internal/tables"
	"github.com/cdnlab/cdnlab/results/report"
)

func TestTimelineAveragesBinByBin(t *testing.T) {
	dir, p := t.TempDir(), planOf(2, tcpKey)
	p.Figures = []Figure{{Name: "time", Timeline: []Metric{{Name: "load"}, {Name: "absent"}}}}
	load := func(x, y []float64) map[string]Curve { return map[string]Curve{"load": {x, y}} }
	down := Event{Label: "down", Start: 120}
	build(t, dir, p, []Run{
		{ID: "p0-r0", Curves: load([]float64{60, 120, 600}, []float64{1, 2, 3}), Events: []Event{down}},
		{ID: "p0-r1", Curves: load([]float64{60, 120}, []float64{3, 6})},
		// Equal values at different times stay at their times.
		{ID: "p1-r0", Curves: load([]float64{60}, []float64{5}), Events: []Event{down, {"crowd", 60, 180}}},
		{ID: "p1-r1", Curves: load([]float64{180}, []float64{5})},
	})
	want := "network.tcp.cc,metric,time_s,mean,start_s,end_s\n" +
		"cubic,load,60,2,30,90\ncubic,load,120,4,90,150\ncubic,load,600,3,570,630\n" +
		"newreno,load,60,5,0,120\nnewreno,load,180,5,120,240\n"
	if diff := cmp.Diff(want, read(t, dir, "plots/time.csv")); diff != "" {
		t.Error(diff)
	}
	charts, _ := chartsOf(readContents(dir, p).data, p.Figures)
	f := charts[0].Figure
	bands := []report.Band{{Label: "down, from 2 min", Start: 2, End: math.Inf(1)}, {Label: "crowd (newreno), 1 to 3 min", Start: 1, End: 3}}
	if len(f.Panels) != 1 || f.Panels[0].XLabel != "Time (min)" || f.Panels[0].Series[0].Bins[0] != [2]float64{0.5, 1.5} || !slices.Equal(f.Bands, bands) {
		t.Errorf("got %+v", f)
	}
}

func TestCaveatStandsBesideTheHeadline(t *testing.T) {
	sizes := Key{Name: "size", Values: []string{"1", "2"}, Numbers: []float64{1, 2}}
	methods := Key{Name: "method", Values: []string{"a", "b"}}
	for _, c := range []struct {
		keys    []Key
		aborted []float64 // the cost of point i is 4 − i
		want    string
	}{
		{nil, []float64{3}, "The cost is 4 (aborts: 3)."},
		{[]Key{sizes}, []float64{0, 0}, "The cost ranges from 3 (size: 2) to 4 (size: 1)."},
		{[]Key{sizes}, []float64{0, 7}, "The cost ranges from 3 (size: 2; aborts: 7) to 4 (size: 1; aborts: 0)."},
		{[]Key{methods}, []float64{7, 0}, "b gives the lowest cost, 25% below a. Aborts: 7 for a; 0 for b."},
		{[]Key{methods}, []float64{0, 7}, "b gives the lowest cost, 25% below a. But b has more aborts than a rival, which may flatter it. Aborts: 0 for a; 7 for b."},
		{[]Key{sizes, methods}, []float64{2, 1, 2, 9}, "b gives the lowest cost in every setting, 25% to 50% below a. " +
			"But b has more aborts than a rival in 1 setting that it leads, which may flatter it. Aborts: 2 for a; 1 to 9 for b."},
	} {
		dir, p := t.TempDir(), planOf(2, c.keys...)
		p.Metrics = []Metric{{Name: "cost", Better: Lower}, {Name: "other", Brief: true}, {Name: "aborted", Label: "Aborts"}}
		p.Headline, p.Caveat, p.Figures = "cost", "aborted", []Figure{{Name: "cost", Metrics: []string{"cost"}}}
		var runs []Run
		for i, point := range p.Points {
			for _, id := range point.Runs {
				runs = append(runs, Run{ID: id, Metrics: Values{"cost": 4 - float64(i), "aborted": c.aborted[i]}})
			}
		}
		save(t, dir, p, runs)
		d := readContents(dir, p).data
		if got := answer.Of(d); got != c.want {
			t.Errorf("\n got %s\nwant %s", got, c.want)
		}
		charts, _ := chartsOf(d, p.Figures)
		table, some := tables.Ranked(d), slices.Max(c.aborted) > 0
		if (len(charts[0].Figure.Panels) == 2) != some || (table.Header[table.Labels+1] == "Aborts") != some {
			t.Errorf("%v: %d panels, and columns %q", c.aborted, len(charts[0].Figure.Panels), table.Header)
		}
		if len(c.keys) == 1 && c.keys[0].Numbers != nil && table.Rows[0][0] != "1" {
			t.Errorf("sizes are out of order: %q", table.Rows)
		}
	}
}

func TestTablesAreJoined(t *testing.T) {
	dir, p := t.TempDir(), planOf(1, Key{Name: "method", Values: []string{"=a", "b"}})
	p.Figures, p.Tables = nil, []string{"links.csv", "unused.csv"}
	folder, err := Create(dir, p)
	must(t, err)
	for i, id := range []string{"p0-r0", "p1-r0"} {
		for _, name := range []string{"links.csv", "own.csv"} {
			must(t, folder.Attach(id, name, func(w io.Writer) error {
				_, err := fmt.Fprintf(w, "link,bytes\n\"x,\ny\",%d\nz,0\n", i)
				return err
			}))
		}
		must(t, folder.Save(Run{ID: id, Metrics: Values{"mean_s": 1}, Files: []string{"links.csv", "own.csv"}}))
	}
	_, err = Build(dir)
	must(t, err)
	want := "method,repeat,link,bytes\n'=a,0,\"x,\ny\",0\n'=a,0,z,0\nb,0,\"x,\ny\",1\nb,0,z,0\n"
	if diff := cmp.Diff(want, read(t, dir, "links.csv")); diff != "" {
		t.Error(diff)
	}
	page := read(t, dir, reportFile)
	if strings.Contains(read(t, dir, filesFile), "links") || !strings.Contains(page, "links.csv") || !strings.Contains(page, filesFile) || strings.Contains(page, "unused.csv") {
		t.Error("files.csv or the report lists the wrong files")
	}
	must(t, os.WriteFile(filepath.Join(dir, attachedPath("p1-r0", "links.csv")), []byte("other\n"), 0o666))
	summary, err := Rebuild(dir, true)
	must(t, err)
	if len(summary.Unfinished) != 1 || strings.Contains(read(t, dir, "links.csv"), "b,0") {
		t.Errorf("with a damaged part: unfinished %q", summary.Unfinished)
	}
	must(t, os.WriteFile(filepath.Join(dir, attachedPath("p1-r0", "links.csv")), []byte("link,bytes\nz\n"), 0o666))
	must(t, folder.Save(Run{ID: "p1-r0", Metrics: Values{"mean_s": 2}, Files: []string{"links.csv"}}))
	summary, err = Build(dir)
	must(t, err)
	if _, err := os.Stat(filepath.Join(dir, "links.csv")); err == nil || len(summary.Warnings) != 1 {
		t.Errorf("with a part whose row is short: table kept (%v), warnings %q", err, summary.Warnings)
	}
	must(t, os.WriteFile(filepath.Join(dir, "mine.csv"), nil, 0o666))
	p.Tables = []string{"mine.csv"}
	if _, err := Create(dir, p); err == nil {
		t.Error("a table may replace a user's file")
	}
}
