package scenarios

import (
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
)

func TestFitWarnsOnceOfFewerWorkers(t *testing.T) {
	s, err := Load("demo", Options{})
	if err != nil {
		t.Fatal(err)
	}
	e, err := s.Check()
	if err != nil {
		t.Fatal(err)
	}
	e.cost.Room = cost.ProgramBytes + 10*float64(e.cost.Points[0].Memory)
	for range 2 {
		if workers, err := e.Fit(80); workers >= 80 || err != nil || len(e.Warnings) != 1 {
			t.Errorf("%d workers, %v, %q", workers, err, e.Warnings)
		}
	}
}
