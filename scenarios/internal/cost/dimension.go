package cost

// MaxPlanCells bounds objects × routers, for each of which a plan has a route.
const MaxPlanCells = 10_000_000

// Cells is objects times routers, as far as a plan takes them.
func (size *Scale) Cells() float64 { return min(size.Objects*size.Nodes, MaxPlanCells) }

// AllSteps is the seconds in which the exact search uses up its steps.
const AllSteps = 15

// ExactSeconds is what that search takes without capacities. Off a ring it must branch.
func (size *Scale) ExactSeconds() float64 {
	branching := If(size.Links > size.Nodes,
		min(size.Cells()*size.Nodes*size.Nodes*size.Nodes*0.4*Ns, AllSteps), 0)
	return size.Cells()*(1000+40*size.Nodes)*Ns + branching
}
