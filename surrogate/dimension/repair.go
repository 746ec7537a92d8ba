package dimension

import (
	"cmp"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/netmodel/topology"
)

// repair turns layouts that overfill resources into a plan. Objects bargain for
// room as nets do for wires in McMurchie and Ebeling's "PathFinder" (1995): the
// fine for overfilling a resource grows until whoever needs it least gives way.
// It ignores the decisions of the branch that it starts from.
type repair struct {
	*exactSearch
	layouts             []layout
	used, prices, fines []float64
}

const (
	// Fines grow slowly for the first rounds, unless those take too much work,
	// and then fast.
	slowRounds, fastRounds = 150, 60
	slowGrowth, fastGrowth = 1.15, 2
)

// discounts are the shares of the prices at which the room left is offered, so
// that it goes first to the objects that gain most from it.
var discounts = []float64{1, 0.95, 0.85, 0.7, 0.4, 0, 0}

// mend offers the search a plan near x, if it finds one.
func (s *exactSearch) mend(x *relaxed) {
	m := repair{s, slices.Clone(x.layouts), s.usage(x.layouts), slices.Clone(x.prices), make([]float64, len(x.prices))}
	if !m.bargain() {
		return
	}
	s.offer(m.layouts)
	for _, discount := range discounts {
		for r, price := range x.prices {
			m.prices[r], m.fines[r] = price*discount, math.Inf(1)
		}
		for o := 0; o < len(m.layouts) && !s.spent(); o++ {
			m.move(o, true)
		}
		s.offer(m.layouts)
	}
	if s.LinkCapacity == nil {
		m.exchange()
		s.offer(m.layouts)
	}
}

// pack is the last resort of a search with no plan. It gives each object, the
// largest first, as few copies as will do, and then fills the room left.
func (s *exactSearch) pack() {
	resources := len(s.capacity)
	m := repair{s, make([]layout, len(s.Objects)), make([]float64, resources), make([]float64, resources), slices.Repeat([]float64{math.Inf(1)}, resources)}
	order := s.rng.Perm(len(s.Objects))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.Objects[b].Size, s.Objects[a].Size) })
	for _, o := range order {
		for n := range s.nodes {
			m.prices[n] = s.ceiling / s.Objects[o].Size
		}
		if m.move(o, false); m.layouts[o].holders == nil {
			return
		}
	}
	// Prices fall from a rough guess, lest the first object take all the room.
	for _, price := range []float64{s.floor / s.totalSize, s.floor / s.totalSize / 10, 0} {
		for n := range s.nodes {
			m.prices[n] = price
		}
		for o := range m.layouts {
			m.move(o, true)
		}
	}
	s.offer(m.layouts)
}

// bargain reports whether it brought every resource within its capacity.
func (m *repair) bargain() bool {
	for r := range m.fines {
		// Start far below the price, or what a unit costs on average.
		total := m.totalSize
		if r >= m.nodes {
			total = m.totalLoad
		}
		m.fines[r] = (m.prices[r] + max(m.floor, m.ceiling/1e6)/total/10) / 1000
	}
	hurry := m.work() + m.limit/16
	for round := 0; round < slowRounds+fastRounds; round++ {
		if m.within(m.used) {
			return true
		}
		if m.work() > hurry {
			round = max(round, slowRounds)
		}
		for r, used := range m.used {
			if round >= slowRounds {
				m.fines[r] *= fastGrowth
			}
			if used > m.capacity[r] {
				if m.fines[r] *= slowGrowth; round >= slowRounds {
					m.fines[r] *= fastGrowth
				}
				m.prices[r] += m.fines[r] / 10
			}
		}
		// The order differs each time, so that no two repairs stick alike.
		for _, o := range m.rng.Perm(len(m.layouts)) {
			over := false
			m.uses(o, m.layouts[o], func(u use, _ float64) { over = over || m.used[u.resource] > m.capacity[u.resource] })
			if m.spent() {
				return false
			}
			if over {
				m.move(o, false)
			}
		}
	}
	return m.within(m.used)
}

// charge returns the price and fine for each unit of a further amount.
func (m *repair) charge(r int, amount float64) float64 {
	over := m.used[r] + amount - m.capacity[r]
	switch {
	case amount > m.capacity[r]:
		return math.Inf(1)
	case over > 0 && amount > 0:
		// Overfilling by a little is fined nearly as much as by a lot.
		return m.prices[r] + float64(m.fines[r]*(1+min(1, over/amount))/2)
	}
	return m.prices[r]
}

func (m *repair) book(o int, l layout, sign float64) (priced float64) {
	m.uses(o, l, func(u use, amount float64) {
		m.used[u.resource] += float64(sign * amount)
		priced += float64(amount * m.prices[u.resource])
	})
	return priced + l.cost
}

// move lays object o out afresh beside the others. With ifCheaper it keeps the
// old layout unless the new one costs less at the prices.
func (m *repair) move(o int, ifCheaper bool) {
	before := m.book(o, m.layouts[o], -1)
	if l, ok := m.relay(o); ok {
		if after := m.book(o, l, 1); !ifCheaper || after < before {
			m.layouts[o] = l
			return
		}
		m.book(o, l, -1)
	}
	m.book(o, m.layouts[o], 1)
}

func (m *repair) relay(o int) (l layout, ok bool) {
	size := m.Objects[o].Size
	for n := range m.nodes {
		if m.site.open[n], m.site.choices[n] = size*(m.Alpha+m.charge(n, size)), undecided; math.IsInf(m.site.open[n], 1) {
			m.site.choices[n] = barred
		}
	}
	treeOf := func(n int) *pathTree {
		if m.LinkCapacity == nil {
			return m.pricedTree(o, n, m.prices)
		}
		for a := range m.weights {
			m.weights[a] = m.arcCost(topology.Arc(a)) + m.charge(m.nodes+a, m.load(o, n))
		}
		return m.router.search(n, m.weights)
	}
	trees := m.connect(o, treeOf)
	holders, _ := m.site.improve(m.layouts[o].holders)
	if holders == nil || m.failed() {
		return l, false
	}
	// The object's own paths compete for arcs too, so each is booked in turn.
	before := slices.Clone(m.used)
	defer copy(m.used, before)
	ok = true
	l = m.lay(o, holders, func(n int) *label {
		path, load := trees[n].closest(holders, o), m.load(o, n)
		if m.LinkCapacity == nil {
			return path
		}
		for l := path; l.next != nil; l = l.next {
			if r := m.nodes + int(l.arc); m.used[r]+load > m.capacity[r] && m.used[r] > before[r] {
				path = treeOf(n).closest(holders, o)
				break
			}
		}
		for l := path; l != nil && l.next != nil; l = l.next {
			m.used[m.nodes+int(l.arc)] += load
		}
		ok = ok && path != nil
		return path
	})
	return l, ok
}
