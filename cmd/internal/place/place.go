// Package place solves a placement problem from a file, with no simulation. It is
// what "cdnlab place" does.
package place

import (
	"fmt"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// Options say what to work out.
type Options struct {
	Seed uint64 // of the method's random choices and ties
	// Bound asks for a cost that no placement can beat, improved Iterations times.
	// With 0 iterations, the problem's size decides their number.
	Bound      bool
	Iterations int
	// Warn is told if the problem leaves nothing to decide.
	Warn func(string)
}

// A Result is a placement and its cost.
type Result struct {
	Cost       float64  `json:"cost"`
	LowerBound *float64 `json:"lower_bound,omitempty"`
	// Stored has no nil list, so that an empty node is [] in JSON.
	Stored placement.Placement `json:"stored"`
}

// Solve places the objects of the problem in a file.
func Solve(path string, method placement.Method, o Options) (Result, error) {
	problem, err := placement.ReadProblem(path)
	if err != nil {
		return Result{}, err
	}
	if !anythingFits(problem) {
		o.Warn(path + ": capacity: no node has room for a copy of any object, " +
			"so the origins serve every request; give more storage")
	}
	var result Result
	if o.Bound {
		bound, err := problem.Bound(o.Iterations)
		if err != nil {
			return Result{}, fmt.Errorf("%s: %w", path, err)
		}
		result.LowerBound = &bound
	}
	result.Stored, err = method.Place(problem, sim.Streams{Seed: o.Seed}.Stream("placement"))
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", path, err)
	}
	for node, objects := range result.Stored {
		if objects == nil {
			result.Stored[node] = []int{}
		}
	}
	result.Cost, err = problem.Cost(result.Stored)
	return result, err
}

func anythingFits(p *placement.Problem) bool {
	for node, capacity := range p.Capacity {
		for k, size := range p.Size {
			if size <= capacity && p.Origin[k] != node {
				return true
			}
		}
	}
	return false
}
