package topology

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
)

// The figures are Table 1 of Kangasharju, Roberts and Ross, as printed.
func TestKangasharjuTable1(t *testing.T) {
	for file, want := range map[string][4]float64{
		"as19971221.txt": {3184, 1423, 3.76, 4.34},
		"as19990111.txt": {549, 136, 3.40, 4.18},
		"as19991208.txt": {767, 222, 3.03, 3.38},
		"as19991211.txt": {1477, 502, 3.45, 4.10},
	} {
		g, err := Read(sharedtest.Data(t, "as/"+file))
		if err != nil {
			t.Fatal(err)
		}
		s, _ := g.StatsBy("kangasharju")
		if got := [4]float64{float64(s.Nodes), float64(s.Leaves), math.Round(s.MeanDistance*100) / 100, math.Round(s.MeanLeafDistance*100) / 100}; got != want {
			t.Errorf("%s: got %+v, want %v", file, s, want)
		}
	}
}
