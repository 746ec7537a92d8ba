package dimensioning

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/surrogate/dimension"
)

// ProblemOf returns the problem that a run would solve.
func ProblemOf(in *inputs.Builder) (*dimension.Problem, error) {
	w, err := newWorld(in)
	if err != nil {
		return nil, err
	}
	return w.problem, nil
}
