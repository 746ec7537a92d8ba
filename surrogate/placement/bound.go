package placement

import (
	"fmt"

	"github.com/cdnlab/cdnlab/internal/limits"
)

// Bound returns a cost that no placement can beat. More iterations never give
// a lower one; 0 takes 400, or as few as 50 on a large problem.
//
// It charges each node i a fee u_ik for each object in place of its fetch. A
// copy at j is then worth Σ_i w_i p_k max(0, u_ik − the cost from j), and no
// placement costs less than all the fees less the most worth that fits in each
// node. This Lagrangian bound holds for any fees, and the iterations move them
// towards those of the linear relaxation. The result is lowered by more than
// rounding can have raised it, or can lower a [Problem.Cost].
//
// For N nodes and K objects an iteration takes O(N² K) time at most. Memory is
// 40 N K bytes, and N K may be up to 50 million.
func (p *Problem) Bound(iterations int) (float64, error) {
	if err := p.Validate(); err != nil {
		return 0, err
	}
	if iterations < 0 {
		return 0, fmt.Errorf("iterations: %d is negative; give a positive number, or 0 for the default", iterations)
	}
	if err := p.checkPairs("the lower bound"); err != nil {
		return 0, err
	}
	if iterations == 0 {
		iterations = p.affordable(limits.Bound)
	}
	r, best := newRelaxation(newView(p)), 0.0
	for range iterations {
		best = max(best, r.iterate())
	}
	return best, nil
}

func (p *Problem) checkPairs(what string) error {
	if err := limits.Pairs(what, len(p.Capacity), len(p.Size)); err != nil {
		return fmt.Errorf("size: %w", err)
	}
	return nil
}

// affordable returns how many passes over the problem an effort allows.
func (p *Problem) affordable(effort limits.Effort) int {
	return int(effort.Passes(float64(len(p.Capacity)), float64(len(p.Size))))
}
