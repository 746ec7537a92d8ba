package dimension

import (
	"errors"
	"fmt"
	"math"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// Object is one stream or file. Its units are the caller's: Size is in those of
// Problem.Storage, and BitRate × requests in those of Problem.LinkCapacity.
type Object struct {
	Size, BitRate float64
}

// Problem asks where to keep copies of Objects on the nodes of Graph. There is
// no origin: every object has at least one copy, even if nobody asks for it.
type Problem struct {
	Graph   *topology.Graph
	Objects []Object
	// Demand[o][n] is the number of requests for object o at node n.
	Demand [][]float64
	// Alpha is the cost of storing a unit of size, where 1 is the cost of
	// carrying a unit of load over a link of cost 1.
	Alpha float64
	// LinkCost is the cost of each link of Graph. Nil means 1 for each.
	LinkCost []float64
	// AccessCost is the cost of the link between a user and its node, which
	// every request pays whatever the plan. The paper's figures take 1. That
	// link counts towards no limit.
	AccessCost float64

	// Storage is the room at each node (constraint 5), which may be 0 or +Inf.
	// Nil means no limit.
	Storage []float64
	// LinkCapacity is the most load on each link of Graph in each direction
	// (constraint 4), which may be 0 or +Inf. Nil means no limit.
	LinkCapacity []float64
	// MaxHops is the most links on a path (constraint 11). 0 means no limit.
	MaxHops int
	// MaxDelay is the most one-way delay on a path (constraint 11), and needs a
	// delay on every link. 0 means no limit.
	MaxDelay sim.Time
	// Failures is how many nodes may fail with a copy of every object left:
	// each has at least Failures+1 holders (constraint 12).
	Failures int
}

// largest bounds every finite number of a problem, so that no cost overflows.
const largest = 1e30

// Validate reports the first field that is missing or out of range. A valid
// problem may still be infeasible.
func (p *Problem) Validate() error {
	if p == nil || p.Graph == nil || p.Graph.Nodes() == 0 {
		return errors.New("dimensioning needs a problem with a Graph of at least one node")
	}
	if len(p.Objects) == 0 {
		return errors.New("field Objects is empty; give at least one object")
	}
	if len(p.Demand) != len(p.Objects) {
		return fmt.Errorf("field Demand has %d rows for %d objects; give one per object", len(p.Demand), len(p.Objects))
	}
	nodes, links := p.Graph.Nodes(), len(p.Graph.Links())
	for o, object := range p.Objects {
		if !amount(object.Size) || object.Size == 0 || !amount(object.BitRate) {
			return fmt.Errorf("object %d has size %g and bit rate %g; give a size above 0 and a bit rate of 0 or more, both at most %g", o, object.Size, object.BitRate, largest)
		}
		if err := validateList(fmt.Sprintf("Demand[%d]", o), p.Demand[o], nodes, "node", false); err != nil {
			return err
		}
	}
	switch {
	case !amount(p.Alpha):
		return fmt.Errorf("field Alpha is %g; give 0 to %g", p.Alpha, largest)
	case !amount(p.AccessCost):
		return fmt.Errorf("field AccessCost is %g; give 0 to %g", p.AccessCost, largest)
	case p.MaxHops < 0:
		return fmt.Errorf("field MaxHops is %d; give 1 or more, or 0 for no limit", p.MaxHops)
	case p.MaxDelay < 0:
		return fmt.Errorf("field MaxDelay is %v; give a positive delay, or 0 for no limit", p.MaxDelay)
	case p.Failures < 0:
		return fmt.Errorf("field Failures is %d; give 0 or more", p.Failures)
	}
	for _, link := range p.Graph.Links() {
		if p.MaxDelay > 0 && link.Delay < 0 {
			return fmt.Errorf("the link between %s and %s has no delay; give every link one, or drop the delay limit", p.Graph.Name(link.A), p.Graph.Name(link.B))
		}
	}
	for _, list := range []struct {
		name, per string
		values    []float64
		want      int
		limit     bool
	}{
		{"LinkCost", "link", p.LinkCost, links, false},
		{"Storage", "node", p.Storage, nodes, true},
		{"LinkCapacity", "link", p.LinkCapacity, links, true},
	} {
		if list.values == nil {
			continue
		}
		if err := validateList(list.name, list.values, list.want, list.per, list.limit); err != nil {
			return err
		}
	}
	return nil
}

func amount(v float64) bool { return v >= 0 && v <= largest }

// validateList checks a list of amounts, or of limits, which may be +Inf too.
func validateList(name string, values []float64, want int, per string, limit bool) error {
	if len(values) != want {
		return fmt.Errorf("field %s has %d values for %d %ss; give one per %[4]s", name, len(values), want, per)
	}
	for i, v := range values {
		if !amount(v) && (!limit || !math.IsInf(v, 1)) {
			return fmt.Errorf("field %s[%d] is %g; give 0 to %g", name, i, v, largest)
		}
	}
	return nil
}

// arcs returns the number of directed links.
func (p *Problem) arcs() int { return 2 * len(p.Graph.Links()) }

// ends returns the nodes that an arc leaves and enters.
func (p *Problem) ends(a topology.Arc) (from, to int) {
	link := p.Graph.Links()[a/2]
	if a%2 == 0 {
		return link.A, link.B
	}
	return link.B, link.A
}

func (p *Problem) arcCost(a topology.Arc) float64 {
	if p.LinkCost == nil {
		return 1
	}
	return p.LinkCost[a/2]
}

func (p *Problem) arcDelay(a topology.Arc) sim.Time { return max(0, p.Graph.Links()[a/2].Delay) }

// arcCapacity returns the most load on an arc, or +Inf.
func (p *Problem) arcCapacity(a topology.Arc) float64 {
	if p.LinkCapacity == nil {
		return math.Inf(1)
	}
	return p.LinkCapacity[a/2]
}

// room returns the storage of node n, or +Inf.
func (p *Problem) room(n int) float64 {
	if p.Storage == nil {
		return math.Inf(1)
	}
	return p.Storage[n]
}

// load returns what node n's requests for object o put on each arc of their path.
func (p *Problem) load(o, n int) float64 {
	return float64(p.Objects[o].BitRate * p.Demand[o][n])
}

// slack is the share by which a sum may pass a capacity, to allow for rounding.
const slack = 1e-9

func fits(used, capacity float64) bool { return used <= capacity*(1+slack) }

// Constraint names a limit of a problem.
type Constraint string

// The constraints. Reach is that every node with demand has a path to a holder.
const (
	StorageLimit Constraint = "storage per node"
	LinkLimit    Constraint = "link capacity"
	HopLimit     Constraint = "hop limit"
	DelayLimit   Constraint = "delay limit"
	FailureLimit Constraint = "copies to survive failures"
	Reach        Constraint = "a path to a copy"
)

// InfeasibleError says that a problem is proven to have no plan.
type InfeasibleError struct {
	// Constraint cannot be met, given the others.
	Constraint Constraint
	// Reason gives the cause and the way out.
	Reason string
}

func (e *InfeasibleError) Error() string {
	return fmt.Sprintf("infeasible design: %s cannot be met: %s", e.Constraint, e.Reason)
}

// ErrNoPlan says that a search ended with neither a plan nor a proof that there
// is none.
var ErrNoPlan = errors.New("no plan found, though one may exist")
