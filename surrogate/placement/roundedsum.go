package placement

import (
	"math"
	"math/bits"
	"slices"
)

// A roundedSum adds up terms of 0 or more from first to last, in floating point. It then
// tells, to the last bit and in a few steps, what the sum would be if some were smaller.
//
// Between two powers of two, floats are evenly spaced. Adding a term to any partial sum
// there adds the same rounded amount, unless the term ends in exactly half a spacing and
// rounds to even. Two partial sums between the same powers therefore keep their difference,
// and only the steps around each power have to be taken again.
type roundedSum struct {
	// Term i is values[kinds[i]].
	values []float64
	kinds  []uint16

	partial []float64 // before each term, and at the end
	round   int       // how often the terms have been set

	// These are by exponent.
	last [1 << 11]int32 // the last partial sum that has it
	// ending has a total at that last partial sum, and what it came to in the end. Leaving
	// out one of many equal terms often gives the same.
	ending [1 << 11]ending
	halved [1 << 12]bool // whether a term may end in half of its spacing
}

type ending struct {
	round      int
	total, sum float64
}

const mantissaBits = 52

func exponent(x float64) uint64 { return math.Float64bits(x) >> mantissaBits & (1<<11 - 1) }

// expect must be told of every value that a term can have.
func (s *roundedSum) expect(term float64) {
	zeros := bits.TrailingZeros64(math.Float64bits(term) | 1<<mantissaBits)
	s.halved[max(exponent(term), 1)+uint64(zeros)+1] = true
}

// addUp takes new terms, which must not change while the sum is in use.
func (s *roundedSum) addUp(values []float64, kinds []uint16) {
	s.values, s.kinds = values, kinds
	s.partial = slices.Grow(s.partial[:0], len(kinds)+1)[:len(kinds)+1]
	s.partial[0], s.last[0] = 0, 0
	total, partial := 0.0, s.partial[1:][:len(kinds)]
	for i, kind := range kinds {
		total += values[kind]
		partial[i], s.last[exponent(total)] = total, int32(i+1)
	}
	s.round++
}

// keepsPace reports whether a total stays as far below partial sum i as it is, for as long
// as that keeps its exponent. Two sums that are both even or both odd round a half alike.
func (s *roundedSum) keepsPace(total float64, i int) bool {
	differing := math.Float64bits(total) ^ math.Float64bits(s.partial[i])
	return differing>>mantissaBits == 0 && (differing&1 == 0 || !s.halved[exponent(total)])
}

// advance adds the terms from one index to before another, to a total that is no more
// than the partial sum at the first.
func (s *roundedSum) advance(total float64, from, to int) float64 {
	for i := from; i < to; i++ {
		if s.keepsPace(total, i) {
			end := min(int(s.last[exponent(total)]), to)
			total, i = total+(s.partial[end]-s.partial[i]), end
			if i == to {
				break
			}
		}
		total += s.values[s.kinds[i]]
	}
	return total
}

// finish is advance to the end.
func (s *roundedSum) finish(total float64, from int) float64 {
	if !s.keepsPace(total, from) {
		return s.advance(total, from, len(s.kinds))
	}
	end, known := int(s.last[exponent(total)]), &s.ending[exponent(total)]
	total += s.partial[end] - s.partial[from]
	if known.total != total || known.round != s.round {
		*known = ending{s.round, total, s.advance(total, end, len(s.kinds))}
	}
	return known.sum
}

// without returns the sum of all terms but the one of that index.
func (s *roundedSum) without(index int) float64 {
	return s.finish(s.partial[index], index+1)
}

// A smallerTerm takes the place of the term of an index.
type smallerTerm struct {
	index int
	value float64
}

// with returns the sum with some smaller terms, which are in order, and without the one of
// them that has the index omitted.
func (s *roundedSum) with(smaller []smallerTerm, omitted int) float64 {
	next := smaller[0].index
	total := s.partial[next]
	for _, term := range smaller {
		total, next = s.advance(total, next, term.index), term.index+1
		if term.index != omitted {
			total += term.value
		}
	}
	return s.finish(total, next)
}
