package study_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/responsetime"
	"github.com/cdnlab/cdnlab/scenarios/internal/study/streaming"
)

const smallRing = `
topology: {generate: {model: ring, nodes: 4}}
network: {model: flow}
site: {generate: {objects: 50, total_size: 500kB}}
workload: {generate: {model: zipf, requests: 1000, clients: 50, window: 100s}}
cdn: {policy: origin-only}
`

func TestEveryRequestIsInABin(t *testing.T) {
	scenariotest.InFolder(t)
	walks := "workload.generate={model: random-walk, requests: 1000, clients: 50, window: 1s}"
	outage := "failures=[{origin: 0, start: 5min, end: 20min}]"
	for _, c := range []struct {
		set      []string
		mostBins int
		widens   bool
	}{
		{[]string{"measure.interval=30s"}, 3, false},
		{[]string{walks, outage}, 1000, false},
		{[]string{walks, outage, "measure.interval=10ms"}, 22_000, true},
	} {
		in := scenariotest.Builder(t, smallRing, c.set...)
		run := scenariotest.Evaluate(t, responsetime.Study{}, in)
		var requests, aborted float64
		shares := run.Curves["aborted_ratio"]
		for i, rate := range run.Curves["request_rate"].Y {
			n := rate * (run.Bins[i+1] - run.Bins[i])
			requests += n
			if j, found := slices.BinarySearch(shares.X, run.Curves["request_rate"].X[i]); found {
				aborted += n * shares.Y[j]
			}
		}
		if math.Abs(requests-1000) > 1e-6 || math.Abs(aborted-run.Metrics["aborted"]) > 1e-6 {
			t.Errorf("%q: the bins hold %v requests and %v aborts, of %v",
				c.set, requests, aborted, run.Metrics["aborted"])
		}
		warned := strings.Contains(strings.Join(run.Warnings, " "), "grow wider")
		if len(run.Bins)-1 > c.mostBins || warned != c.widens {
			t.Errorf("%q: %d bins, and warnings %q", c.set, len(run.Bins)-1, run.Warnings)
		}
	}
}

// A log with a request each second has a rate of 1 to its end, give or take a
// request, since they are spread within their seconds.
func TestTheLastBinEndsWithTheLog(t *testing.T) {
	scenariotest.InFolder(t)
	log := "time,client,object,size\n"
	for second := range 1001 {
		log += study.Cells(float64(second))[0] + ",a,x,100\n"
	}
	scenariotest.Write(t, "steady.csv", log)
	for _, interval := range []string{"10s", "333s", "600s", "1h"} {
		run := scenariotest.Evaluate(t, responsetime.Study{}, scenariotest.Builder(t,
			"topology: {generate: {model: ring, nodes: 4}}\nnetwork: {model: flow}\n"+
				"cdn: {policy: origin-only}\nworkload: {file: steady.csv}", "measure.interval="+interval))
		rates := run.Curves["request_rate"].Y
		if end := run.Bins[len(run.Bins)-1]; end != 1000 || slices.Min(rates) < 0.9 || slices.Max(rates) > 1.1 {
			t.Errorf("bins of %s end at %v s, with rates %v", interval, end, rates)
		}
	}
}

func TestBinsBeginAtEventsInEveryRepeat(t *testing.T) {
	scenariotest.InFolder(t)
	for repeat := range 2 {
		in := scenariotest.Builder(t, smallRing, "measure.interval=10s",
			"failures=[{origin: 0, start: 27s, end: 41s}, {origin: 0, start: 63s, end: 64s}]",
			"workload.flash_crowd={start: 82s, ramp: 0, duration: 1h, size: 2}")
		in.Repeat = repeat
		want := []float64{0, 10, 20, 27, 41, 50, 63, 70, 82, 90, 100}
		if got := scenariotest.Evaluate(t, responsetime.Study{}, in).Bins; !slices.Equal(got, want) {
			t.Errorf("repeat %d has edges %v, want %v", repeat, got, want)
		}
	}
}

func TestStreamsAreBinnedToTheLastRequest(t *testing.T) {
	scenariotest.InFolder(t)
	const text = "study: streaming\nworkload: {generate: {requests: 300, window: 100min}}"
	run := scenariotest.Evaluate(t, streaming.Study{}, scenariotest.Builder(t, text, "measure.interval=33min"))
	if got := run.Curves["origin_streams"].X; !slices.Equal(got, []float64{990, 2970, 4980}) {
		t.Errorf("the bins have their middles at %v", got)
	}
	in := scenariotest.Builder(t, text, "workload.generate={model: random-walk, requests: 300, window: 1s}")
	load, err := in.BuildWorkload()
	if err != nil {
		t.Fatal(err)
	}
	requests, _ := load.Open()
	var last float64
	for r, err := requests.Next(); err == nil; r, err = requests.Next() {
		last = r.Time.Seconds()
	}
	edges := scenariotest.Evaluate(t, streaming.Study{}, in).Bins
	if n := len(edges); edges[n-2] > last || edges[n-1] < last {
		t.Errorf("the last bin is %v, and the last request at %v s", edges[n-2:], last)
	}
}
