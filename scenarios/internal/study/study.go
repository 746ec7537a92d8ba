// Package study says what a study is, and what watches a simulation for one. Each
// study is a package within this one, and package plan lists them.
package study

import (
	"context"
	"io"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A Study answers one question about the world that the settings describe.
type Study interface {
	// Keys returns the study's name, the keys that it uses, and its own defaults for them.
	Keys() keys.Variant
	// Describe returns a plan that has only its metrics, headline, tables and figures,
	// which may depend on the settings of the points.
	Describe(points []*config.Point) results.Plan
	// Check refuses a run that cannot be made, and corrects its scale by what it builds.
	Check(in *inputs.Builder, size *cost.Scale) error
	// Estimate returns the work of a run of the given scale, and builds nothing.
	Estimate(in *inputs.Builder, size *cost.Scale) cost.Work
	// Run makes one run. It is called concurrently.
	Run(ctx context.Context, in *inputs.Builder, files Files) (Result, error)
}

// A Result is what a run hands back.
type Result struct {
	// Run has the metrics, curves, networks, events and assumptions.
	results.Run
	Tables []Table
}

// A Table is saved as a CSV file of the run.
type Table struct {
	Name string // "links.csv"
	report.Table
}

// Files takes what a run cannot hand back at its end: a log too long to hold in
// memory, or a file that is of use even if the run then fails.
type Files interface {
	// Write has write fill the run's file of that name.
	Write(name string, write func(io.Writer) error) error
	// Path returns where a file is kept, or "" if it is not.
	Path(name string) string
}

// Discard is the Files of a run that is evaluated in memory.
var Discard Files = discard{}

type discard struct{}

func (discard) Write(_ string, write func(io.Writer) error) error { return write(io.Discard) }

func (discard) Path(string) string { return "" }

// WriteInto writes the table as one of a run's files.
func (t Table) WriteInto(files Files) error {
	return files.Write(t.Name, func(w io.Writer) error {
		_, err := w.Write(t.CSV())
		return err
	})
}
