package inputs_test

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
	"github.com/cdnlab/cdnlab/sim"
)

// Walks that start within an hour go on for hours more, ever fewer. The demand's rate is
// that of the first hour.
func TestStragglersDoNotThinTheDemand(t *testing.T) {
	scenariotest.InFolder(t)
	in := scenariotest.Builder(t, "site: {generate: {objects: 30}}\nworkload: {generate: {requests: 5000}}")
	load, err := in.BuildWorkload()
	if err != nil {
		t.Fatal(err)
	}
	requests, err := load.Open()
	if err != nil {
		t.Fatal(err)
	}
	var firstHour float64
	for r, err := requests.Next(); err == nil && r.Time <= sim.Hour; r, err = requests.Next() {
		firstHour++
	}
	d, err := in.CountDemand(load, make([]int32, load.Clients), 1, false)
	got, want := d.Rate[0]/d.Span.Seconds(), firstHour/3600
	if err != nil || firstHour > 4000 || math.Abs(got/want-1) > 1e-9 {
		t.Errorf("%v requests a second, want %v; error %v", got, want, err)
	}
}
