package dimension

import (
	"math"
	"slices"
)

// shift moves a copy of an object between two places. A place is a node, or,
// numbered after them, nowhere: a shift from there adds a copy.
type shift struct {
	object, from, to int
	change           float64 // in cost
}

const exchangeRounds = 200

// exchange improves a plan whose nodes are full by moving copies in circles of
// two or three places. It serves only where links have no limit, as a copy's
// worth then does not depend on the other objects.
func (m *repair) exchange() {
	places, end := m.nodes+1, m.work()+m.limit/24
	clear(m.prices)
	for round, moved := 0, true; moved && round < exchangeRounds && m.work() < end && !m.spent(); round++ {
		moved = false
		best, touched := m.bestShifts(), make([]bool, len(m.layouts))
		for a := 0; a < places && !m.spent(); a++ {
			m.site.work += int64((places - a) * (places - a))
			for b := a + 1; b < places; b++ {
				there := best[a][b]
				moved = m.circle(touched, there, best[b][a]) || moved
				for c := a + 1; c < places; c++ {
					if there.change+best[b][c].change+best[c][a].change < 0 {
						moved = m.circle(touched, there, best[b][c], best[c][a]) || moved
					}
				}
			}
		}
	}
}

// bestShifts returns the cheapest shift from each place to each other.
func (m *repair) bestShifts() [][]shift {
	best, nowhere, f := make([][]shift, m.nodes+1), m.nodes, &m.site
	for from := range best {
		best[from] = slices.Repeat([]shift{{change: math.Inf(1)}}, m.nodes+1)
	}
	note := func(s shift) {
		if s.change < best[s.from][s.to].change {
			best[s.from][s.to] = s
		}
	}
	loss := make([]float64, m.nodes)
	for o, l := range m.layouts {
		m.connect(o, func(n int) *pathTree { return m.pricedTree(o, n, m.prices) })
		rent := float64(m.Alpha * m.Objects[o].Size)
		for n := range m.nodes {
			f.open[n], f.choices[n] = rent, undecided
		}
		if m.failed() || f.complete(l.holders) == nil {
			break
		}
		for n := range m.nodes {
			if slices.Contains(l.holders, n) {
				if len(l.holders) > f.copies {
					note(shift{o, n, nowhere, f.saving(n) - rent})
				}
				continue
			}
			gain, out := f.entry(l.holders, n, loss)
			if out >= 0 {
				gain += loss[out]
			}
			note(shift{o, nowhere, n, -gain})
			for _, h := range l.holders {
				note(shift{o, h, n, loss[h] - gain})
			}
		}
		f.work += int64(2 * m.nodes * (f.clients + len(l.holders)))
	}
	return best
}

// circle makes the shifts if they pay, fit and are of objects not yet touched.
func (m *repair) circle(touched []bool, shifts ...shift) bool {
	var change float64
	for i, s := range shifts {
		next := shifts[(i+1)%len(shifts)]
		if change += s.change; touched[s.object] || s.object == next.object ||
			s.to < m.nodes && m.used[s.to]+m.Objects[s.object].Size-m.Objects[next.object].Size > m.capacity[s.to] {
			return false
		}
	}
	if change >= -tightTolerance*m.cost {
		return false
	}
	for _, s := range shifts {
		o := s.object
		holders := slices.DeleteFunc(append(slices.Clone(m.layouts[o].holders), s.to), func(n int) bool { return n == s.from || n == m.nodes })
		slices.Sort(holders)
		m.book(o, m.layouts[o], -1)
		m.layouts[o], touched[o] = m.lay(o, holders, func(n int) *label { return m.pricedTree(o, n, m.prices).closest(holders, o) }), true
		m.book(o, m.layouts[o], 1)
	}
	return true
}
