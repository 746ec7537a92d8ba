package results

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The first repeat has 10 requests and the second 34, so their mean has 22.
func TestARepeatThatHasEndedHasARateOfZero(t *testing.T) {
	dir, p := t.TempDir(), planOf(2)
	p.Figures = []Figure{{Name: "time", Timeline: []Metric{{Name: "rate", Unit: PerSecond}, {Name: "wait"}}}}
	short, long := Curve{X: []float64{5}, Y: []float64{1}}, Curve{X: []float64{5, 11}, Y: []float64{3, 2}}
	build(t, dir, p, []Run{
		{ID: "p0-r0", Bins: []float64{0, 10}, Curves: map[string]Curve{"rate": short, "wait": short}},
		{ID: "p0-r1", Bins: []float64{0, 10, 12}, Curves: map[string]Curve{"rate": long, "wait": long}},
	})
	want := "metric,time_s,mean,start_s,end_s\n" +
		"rate,5,2,0,10\nrate,11,1,10,12\nwait,5,2,0,10\nwait,11,2,10,12\n"
	if diff := cmp.Diff(want, read(t, dir, "plots/time.csv")); diff != "" {
		t.Error(diff)
	}
}

func TestADistributionEndsAtTheShareThatCompleted(t *testing.T) {
	dir, p := t.TempDir(), planOf(3)
	p.Metrics = append(p.Metrics, Metric{Name: "requests"}, Metric{Name: "completed"})
	p.Figures = []Figure{{Name: "cdf", Curve: "response"}}
	quantiles := func(x ...float64) map[string]Curve {
		return map[string]Curve{"response": {X: x, Y: []float64{0, 0.5, 1}}}
	}
	build(t, dir, p, []Run{
		{ID: "p0-r0", Metrics: Values{"requests": 8, "completed": 8}, Curves: quantiles(1, 2, 3)},
		{ID: "p0-r1", Metrics: Values{"requests": 8, "completed": 4}, Curves: quantiles(3, 4, 7)},
		{ID: "p0-r2", Metrics: Values{"requests": 8, "completed": 0}},
	})
	want := "x,y,response_s,completed_ratio\n2,0,2,0\n3,0.25,3,0.25\n5,0.5,5,0.5\n"
	if diff := cmp.Diff(want, read(t, dir, "plots/cdf.csv")); diff != "" {
		t.Error(diff)
	}
	if !strings.Contains(read(t, dir, reportFile), "the rest were aborted") {
		t.Error("the caption does not say why the curve ends early")
	}
}

func TestRepeatsAddNoCurvesToMemory(t *testing.T) {
	const repeats, bins = 40, 10_000
	dir, p := t.TempDir(), planOf(repeats)
	p.Figures = []Figure{{Name: "time", Timeline: []Metric{{Name: "load"}}}}
	curve := Curve{X: make([]float64, bins), Y: make([]float64, bins)}
	for i := range bins {
		curve.X[i] = float64(i)
	}
	var runs []Run
	for repeat := range repeats {
		runs = append(runs, Run{ID: fmt.Sprint("p0-r", repeat), Curves: map[string]Curve{"load": curve}})
	}
	save(t, dir, p, runs)
	live := func() int64 {
		var m runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&m)
		return int64(m.HeapAlloc)
	}
	before := live()
	c := readContents(dir, p)
	held := live() - before
	if mean, _ := c.data.Curves[0].Series("load"); len(mean.X) != bins || held > repeats*bins*16/4 {
		t.Errorf("%d bins in %d bytes; the repeats' curves have %d", len(mean.X), held, repeats*bins*16)
	}
}
