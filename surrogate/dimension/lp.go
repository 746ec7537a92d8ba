package dimension

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/surrogate/dimension/internal/mip"
)

// WriteLP writes the problem as an integer program in the CPLEX LP format,
// which needs no solver. The variable z_n_o is 1 if node n holds object o;
// comments in the file explain the rest. Nodes appear by number, never by name.
//
// Where a link's capacity may bind, the program is that of the paper's §3.2.
// Elsewhere it is a much smaller one with the same optimum. One of more than
// ten million terms is refused before anything is written.
func (p *Problem) WriteLP(w io.Writer) error {
	if err := p.Validate(); err != nil {
		return err
	}
	lp, err := p.formulate()
	if err != nil {
		return err
	}
	return lp.Write(w)
}

// maxTerms bounds a program's size, and so the memory that it takes.
const maxTerms = 10_000_000

func checkTerms(terms float64) error {
	if terms > maxTerms {
		return fmt.Errorf("the integer program would have some %.0f million terms or more, above the limit of %d million; use the exact method, or fewer nodes or objects", math.Ceil(terms/1e6), maxTerms/1_000_000)
	}
	return nil
}

// formulation is a problem's integer program.
type formulation struct {
	mip.Program
	p *Problem
	// flows[o][n] are the arcs that may carry object o to node n. It is nil
	// where the program has no flows.
	flows [][][]flowVar
}

// formulate returns the program of a valid problem.
func (p *Problem) formulate() (*formulation, error) {
	var demands, load float64
	for o := range p.Objects {
		for n, requests := range p.Demand[o] {
			if requests > 0 {
				demands++
				load += p.load(o, n)
			}
		}
	}
	nodes := float64(p.Graph.Nodes())
	congested := slices.ContainsFunc(p.LinkCapacity, func(c float64) bool { return c < load })
	terms := float64(3*nodes*float64(len(p.Objects))) + float64(demands*nodes)
	if congested {
		terms += float64(demands * float64(3*p.Graph.Nodes()+6*p.arcs()))
	}
	if err := checkTerms(terms); err != nil {
		return nil, err
	}

	f := &formulation{p: p}
	if congested {
		f.addCopies(load)
		f.addFlows()
		return f, nil
	}
	tiers, err := p.distanceTiers(terms)
	if err != nil {
		return nil, err
	}
	f.addCopies(load)
	f.addTiers(tiers)
	return f, nil
}

// holds returns the variable z of node n and object o.
func (f *formulation) holds(n, o int) mip.Var { return mip.Var(o*f.p.Graph.Nodes() + n) }

// addCopies starts the program with the holders, constraints 5 and 12, and the
// cost of the total load on the access links.
func (f *formulation) addCopies(load float64) {
	p, nodes := f.p, f.p.Graph.Nodes()
	f.Comment = []string{
		"Replica placement (Wauters et al. 2006, section 3.2). Numbering is from 0.",
		"z_n_o       node n holds object o",
		"copies_o    the number of holders of object o",
		"access      1, at the cost of the access links",
	}
	for o, object := range p.Objects {
		for n := range nodes {
			f.Var(mip.Name("z", n, o), mip.Binary, p.Alpha*object.Size)
		}
	}
	f.Row("users", []mip.Term{plus(f.Var("access", mip.Real, p.AccessCost*load))}, mip.Equal, 1)
	for o := range p.Objects {
		// The paper has no such variable. Ruling out "1½ copies" does more for
		// the bound than ruling out any one holder, which has many equals.
		copies := f.Var(mip.Name("copies", o), mip.Integer, 0)
		sum := []mip.Term{minus(copies)}
		for n := range nodes {
			sum = append(sum, plus(f.holds(n, o)))
		}
		f.Row(mip.Name("count", o), sum, mip.Equal, 0)
		f.Row(mip.Name("survive", o), []mip.Term{plus(copies)}, mip.AtLeast, float64(min(p.Failures, nodes)+1))
	}
	for n := range nodes {
		var sizes []mip.Term
		for o, object := range p.Objects {
			sizes = append(sizes, mip.Term{Coef: object.Size, Var: f.holds(n, o)})
		}
		f.limit(mip.Name("storage", n), sizes, p.room(n))
	}
}

// limit bounds a sum of binary variables, unless it cannot pass the bound.
func (f *formulation) limit(name string, terms []mip.Term, most float64) {
	var sum float64
	for _, t := range terms {
		sum += t.Coef
	}
	if sum > most {
		f.Row(name, terms, mip.AtMost, most)
	}
}

func plus(v mip.Var) mip.Term  { return mip.Term{Coef: 1, Var: v} }
func minus(v mip.Var) mip.Term { return mip.Term{Coef: -1, Var: v} }

// plan returns the plan that a solution describes, unchecked.
func (f *formulation) plan(values []float64) (*Plan, error) {
	holders := make([][]int, len(f.p.Objects))
	for o := range holders {
		for n := range f.p.Graph.Nodes() {
			if values[f.holds(n, o)] == 1 {
				holders[o] = append(holders[o], n)
			}
		}
	}
	if f.flows == nil {
		return f.p.Judge(holders)
	}
	routes, err := f.routes(holders, values)
	if err != nil {
		return nil, err
	}
	return f.p.newPlan(holders, routes), nil
}
