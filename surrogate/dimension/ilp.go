package dimension

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/cdnlab/cdnlab/surrogate/dimension/internal/mip"
)

// ErrNoSolver is wrapped by the error, which says what to install, of an [ILP]
// whose solver is not on the PATH. [Problem.WriteLP] needs none.
var ErrNoSolver = mip.ErrNoSolver

// ILP hands the program of [Problem.WriteLP] to an outside solver, which runs
// without a shell and on one thread.
type ILP struct {
	// Solver is "cbc" or "highs". Empty means the first of those on the PATH.
	Solver string
	// TimeLimit is the wall-clock time that the solver may take. One that
	// overruns it by a tenth and two seconds is killed. 0 means a minute.
	TimeLimit time.Duration
}

// Solve returns a plan that has passed [Problem.Check]. It is Optimal, or else
// Stopped with the solver's bound, and then depends on the machine's speed.
// Without a plan, the error is an [*InfeasibleError], wraps [ErrNoPlan] or
// [ErrNoSolver], is that of ctx, or says how the solver failed.
func (m ILP) Solve(ctx context.Context, p *Problem) (*Plan, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if m.TimeLimit < 0 {
		return nil, fmt.Errorf("field TimeLimit is %v; give a positive time, or 0 for a minute", m.TimeLimit)
	}
	limit := cmp.Or(m.TimeLimit, time.Minute)
	solver, err := mip.Find(m.Solver)
	if err != nil {
		return nil, err
	}
	if err := p.countRoom(); err != nil {
		return nil, err
	}
	f, err := p.formulate()
	if err != nil {
		return nil, err
	}
	answer, err := solver.Solve(ctx, &f.Program, limit)
	switch {
	case err != nil:
		return nil, err
	case answer.Status == mip.Infeasible:
		return nil, p.explain(ctx, solver)
	case answer.Values == nil:
		bound := ""
		if answer.Bound > 0 {
			bound = fmt.Sprintf(" with a lower bound of %.10g", answer.Bound)
		}
		return nil, fmt.Errorf("%w: %s was stopped after %v%s; raise the time limit, or use the exact method", ErrNoPlan, solver.Name(), limit, bound)
	}
	plan, err := f.accept(answer)
	if err != nil {
		return nil, wrongAnswer(solver, err)
	}
	return plan, nil
}

func wrongAnswer(solver *mip.Solver, cause error) error {
	return fmt.Errorf("%s gave a wrong answer: %w; try another solver, or the exact method", solver.Name(), cause)
}

// accept returns the plan of an answer that meets the constraints, and whose
// claims about cost agree with our own sums.
func (f *formulation) accept(answer *mip.Answer) (*Plan, error) {
	plan, err := f.plan(answer.Values)
	if err != nil {
		return nil, err
	}
	if err := f.p.Check(plan); err != nil {
		return nil, err
	}
	// A stopped solver's routes may be dearer than those that we take.
	bound, status := answer.Bound, Stopped
	if answer.Status == mip.Optimal {
		bound, status = answer.Cost, Optimal
	}
	tolerance := float64(1e-6 * (plan.TotalCost + 1/f.CostScale()))
	switch {
	case plan.TotalCost > answer.Cost+tolerance:
		return nil, fmt.Errorf("its plan costs %.10g, not %.10g", plan.TotalCost, answer.Cost)
	case plan.TotalCost < bound-tolerance:
		return nil, fmt.Errorf("its plan costs %.10g, less than the %.10g that it calls the least possible", plan.TotalCost, bound)
	case status == Optimal:
		bound = plan.TotalCost
	}
	plan.Bound, plan.Status = math.Min(bound, plan.TotalCost), status
	return plan, nil
}

// explain names the constraint at fault in a problem that a solver calls
// infeasible. The claim cannot be checked as a plan can, so a short search of
// our own looks for a plan that refutes it.
func (p *Problem) explain(ctx context.Context, solver *mip.Solver) error {
	if p.Storage == nil {
		return wrongAnswer(solver, errors.New("it finds no plan, though every node has room for every object"))
	}
	plan, err := p.exact(ctx, exactWork/64)
	_, named := errors.AsType[*InfeasibleError](err)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil:
		return wrongAnswer(solver, fmt.Errorf("it finds no plan, though there is one of cost %.10g", plan.TotalCost))
	case named:
		return err
	case errors.Is(err, ErrNoPlan):
		return p.blame(ctx, exactWork/64)
	}
	// The problem is too large for our search, but storage is part of every conflict.
	return &InfeasibleError{StorageLimit, solver.Name() + " proves that no plan meets it and the other limits; give more storage"}
}
