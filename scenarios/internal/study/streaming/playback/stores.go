package playback

import (
	"container/heap"

	"github.com/cdnlab/cdnlab/sim"
)

// An account is what one surrogate knows of one object. It outlives the copy.
type account struct {
	node      int
	opened    int64   // the request with which the object first passed
	transport float64 // T of equations 38 and 39
	rented    int64   // S of equation 39, before the present stay
	since     int64   // the request with which the present stay began

	stored bool
	rank   float64 // the copy with the lowest is the next to go
	index  int     // in its ranking
}

// stores holds the surrogates' copies, and applies the heuristic.
type stores struct {
	renting bool
	rent    float64
	slots   int

	accounts []map[int32]*account // by node; nil where there is no surrogate
	fittest  []ranking            // by node, ranked by T
	leases   ranking              // ranked by the request at which T − αS reaches 0
	copies   []gauge              // by node
	total    int

	request int64 // the number of the present one, which is Storage Renting's clock
	now     sim.Time
}

func newStores(c *Config) *stores {
	nodes := c.Graph.Nodes()
	s := &stores{
		renting: c.Renting, rent: c.Rent, slots: c.Slots,
		accounts: make([]map[int32]*account, nodes), fittest: make([]ranking, nodes), copies: make([]gauge, nodes),
	}
	if c.Renting || c.Slots > 0 {
		for _, node := range c.Surrogates {
			s.accounts[node] = map[int32]*account{}
		}
	}
	return s
}

func (s *stores) holds(node int, object int32) bool {
	a := s.accounts[node][object]
	return a != nil && a.stored
}

// tick begins a request, and drops the copies that can no longer pay their rent.
func (s *stores) tick(now sim.Time) {
	s.request, s.now = s.request+1, now
	for len(s.leases) > 0 && s.leases[0].rank <= float64(s.request) {
		a := s.dropFirst(&s.leases)
		a.rented += s.request - a.since
	}
}

// credit raises T for an object that passes a node, and lets the surrogate
// there, if any, decide whether to store it.
func (s *stores) credit(node int, object int32, cost float64) {
	if s.accounts[node] == nil {
		return
	}
	a := s.accounts[node][object]
	if a == nil {
		a = &account{node: node, opened: s.request}
		s.accounts[node][object] = a
	}
	a.transport += cost
	if s.renting {
		s.lease(a)
	} else {
		s.compete(a)
	}
}

// compete is Survival of the Fittest (§6.1.1). In a tie the stored copy stays.
func (s *stores) compete(a *account) {
	held := &s.fittest[a.node]
	if !a.stored && len(*held) == s.slots {
		if a.transport <= (*held)[0].rank {
			return
		}
		s.dropFirst(held)
	}
	s.keep(held, a, a.transport)
}

// lease is Storage Renting (§6.1.2): a copy stays while T − αS is positive.
func (s *stores) lease(a *account) {
	if !a.stored {
		a.since = s.request
	}
	// Without rent this is infinite, since T is positive.
	if affordable := a.transport/s.rent - float64(a.rented); affordable > 0 {
		s.keep(&s.leases, a, float64(a.since)+affordable)
	}
}

func (s *stores) keep(r *ranking, a *account, rank float64) {
	a.rank = rank
	if a.stored {
		heap.Fix(r, a.index)
		return
	}
	heap.Push(r, a)
	a.stored = true
	s.copies[a.node].add(1, s.now)
	s.total++
}

func (s *stores) dropFirst(r *ranking) *account {
	a := heap.Pop(r).(*account)
	a.stored = false
	s.copies[a.node].add(-1, s.now)
	s.total--
	return a
}

// A ranking is a heap of copies, the lowest rank first. Of equals the oldest
// account goes first, so that the objects' numbers, which may follow their
// popularity, tell a surrogate nothing.
type ranking []*account

func (r *ranking) Len() int { return len(*r) }

func (r *ranking) Less(i, j int) bool {
	a, b := (*r)[i], (*r)[j]
	return a.rank < b.rank || a.rank == b.rank && a.opened < b.opened
}

func (r *ranking) Swap(i, j int) {
	h := *r
	h[i], h[j] = h[j], h[i]
	h[i].index, h[j].index = i, j
}

func (r *ranking) Push(x any) {
	a := x.(*account)
	a.index, *r = len(*r), append(*r, a)
}

func (r *ranking) Pop() any {
	last := len(*r) - 1
	a := (*r)[last]
	*r = (*r)[:last]
	return a
}
