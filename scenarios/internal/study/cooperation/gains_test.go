package cooperation_test

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestCooperationGains(t *testing.T) {
	scenariotest.InFolder(t)
	for text, want := range map[string]float64{
		"{exponent: 0.6}":                    0.4259,
		"{exponent: 0.6, distance: 2}":       0.2755,
		"{exponent: 0.8}":                    0.4029,
		"{objects: 1000000, capacity: 2000}": 0.174,
		"{capacity: 1000}":                   0,
		"{origin_distance: 1}":               0,
	} {
		if got := scenariotest.Measure(t, "study: cooperation\ncooperation: "+text)["gain_hops"]; math.Abs(got-want) > max(5e-5, want/400) {
			t.Errorf("%s: a gain of %.5f, want %v", text, got, want)
		}
	}
}
