package scenarios

import (
	"fmt"
	"io"
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
)

// An Estimate is what a scenario would run, and the time and memory that it would take.
type Estimate struct {
	// Runs counts the runs. Points whose settings come to the same share theirs.
	Runs int
	// Warnings tell of what may mislead, each once.
	Warnings []string

	cost  cost.Estimate
	notes []string
}

// Check reads every input file and tries the settings of every point against
// them, as [Scenario.Run] does before it starts. It generates no input that is too
// large for this machine. Whether the runs fit is left to [Estimate.Fit].
func (s *Scenario) Check() (*Estimate, error) {
	shared, err := s.loaded.Open()
	if err != nil {
		return nil, err
	}
	defer shared.Close()
	e, err := s.loaded.Check(shared)
	if err != nil {
		return nil, err
	}
	return &Estimate{Runs: e.Cost.Runs, Warnings: e.Warnings, cost: *e.Cost, notes: e.Notes}, nil
}

// Fit returns how many runs to make at once on this machine: the given number,
// which below 1 means [batch.CPUs], or as many as fit in its memory, with a warning.
// If one run alone does not fit, the error names the setting to change.
func (e *Estimate) Fit(workers int) (int, error) {
	workers, warning, err := e.cost.Fit(workers)
	if warning != "" && !slices.Contains(e.Warnings, warning) {
		e.Warnings = append(e.Warnings, warning)
	}
	return workers, err
}

// Print writes the work of each point's runs, and the total for the workers that
// [Estimate.Fit] chose or, without that, for one per CPU.
func (e *Estimate) Print(w io.Writer) error {
	err := e.cost.Print(w)
	for _, note := range e.notes {
		if err == nil {
			_, err = fmt.Fprintf(w, "\n%s\n", note)
		}
	}
	return err
}
