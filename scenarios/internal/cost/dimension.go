package cost

import "github.com/cdnlab/cdnlab/internal/limits"

// MaxPlanCells bounds objects × routers, for each of which a plan has a route.
const MaxPlanCells = 10_000_000

// Cells is objects times routers, as far as a plan takes them.
func (size *Scale) Cells() float64 { return min(size.Objects*size.Nodes, MaxPlanCells) }

// AllSteps is the seconds in which the exact search uses up its steps.
const AllSteps = 15

// ExactSeconds is what that search takes without capacities. Off a ring it must branch.
func (size *Scale) ExactSeconds() float64 {
	seconds := size.Cells() * (1000 + 40*size.Nodes) * Ns
	switch {
	case size.Links > size.Nodes:
		seconds += min(size.Cells()*size.Nodes*size.Nodes*size.Nodes*0.4*Ns, AllSteps)
	case size.onRing > 0 && size.Nodes > limits.SmallRing:
		seconds += min(size.Objects*limits.RingWork(size.onRing, size.Nodes, size.failures)*1.25*Ns, AllSteps)
	}
	return seconds
}
