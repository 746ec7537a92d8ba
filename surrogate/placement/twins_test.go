package placement

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// twinProblem puts the nodes at a few routers, some as leaves, so that many tie.
func twinProblem(rng *rand.Rand) *Problem {
	nodes, routers, objects := 1+rng.IntN(100), 1+rng.IntN(20), 1+rng.IntN(6)
	scale := []float64{1, 1, 0.1, 1e-310, 1e90}[rng.IntN(5)]
	between := times(routers, func() []float64 { return times(routers, func() float64 { return float64(rng.IntN(4)) }) })
	at, spur := times(nodes, func() int { return rng.IntN(routers) }), times(routers, func() int { return rng.IntN(3) })
	rates := times(routers, func() float64 { return []float64{1, 1, 1, 0, 0.3}[rng.IntN(5)] })
	p := &Problem{
		Capacity:   times(nodes, func() int64 { return rng.Int64N(20) }),
		Size:       times(objects, func() int64 { return rng.Int64N(9) }),
		Origin:     times(objects, func() int { return rng.IntN(nodes) }),
		Popularity: zipf(objects, 0.8),
	}
	for i, from := range at {
		row := make([]float64, nodes)
		for j, to := range at {
			if i != j {
				row[j] = scale * (between[from][to] + float64(spur[from]+spur[to]))
			}
		}
		p.Rate, p.Distance = append(p.Rate, rates[from]), append(p.Distance, row)
	}
	p.Rate[0]++
	return p
}

func placeByNode(p *Problem, byLoad bool, ties shuffle) Placement {
	s := newStore(p)
	fillByLatency(s, ties, newProspects(s, ties), byLoad)
	return s.placement()
}

func TestTwinsGetTheCopiesOfAFullScan(t *testing.T) {
	var nodes, classes int
	for seed := range uint64(600) {
		p, ties := twinProblem(stream(seed)), shuffle(stream(seed).Uint64())
		nodes, classes = nodes+len(p.Capacity), classes+len(findTwins(p).members)
		for name, byLoad := range map[string]bool{"lat-cdn": false, "il2p": true} {
			want := placeByNode(p, byLoad, ties)
			if len(p.Capacity) <= 20 {
				want = rescan(p, byLoad, ties)
			}
			if got := place(name, p, stream(seed)); !reflect.DeepEqual(got, want) {
				t.Fatalf("%s, seed %d: got %v, want %v", name, seed, got, want)
			}
		}
	}
	if classes > nodes/2 {
		t.Errorf("%d nodes are in %d classes, so few are twins", nodes, classes)
	}
}

func TestTwinsChangeNoCopyOnAnASGraph(t *testing.T) {
	p, ties := hopProblem(t, "as19990111", 300, 10), shuffle(stream(1).Uint64())
	for name, byLoad := range map[string]bool{"lat-cdn": false, "il2p": true} {
		if !reflect.DeepEqual(place(name, p, stream(1)), placeByNode(p, byLoad, ties)) {
			t.Errorf("%s places other copies", name)
		}
	}
}

func TestAChangedSumIsExact(t *testing.T) {
	for seed := range uint64(300) {
		rng := stream(seed)
		// A value with a short mantissa ends in half a spacing only once the sum is large.
		values := times(1+rng.IntN(4), func() float64 {
			x := math.Float64frombits(math.Float64bits(rng.Float64()) &^ (1<<rng.IntN(12) - 1))
			return x * []float64{1, 1, 1, 0, 64, 0x1p-1030}[rng.IntN(6)]
		})
		var s roundedSum
		for _, x := range values {
			s.expect(x)
		}
		kinds := times(1+rng.IntN(400), func() uint16 { return uint16(rng.IntN(len(values))) })
		s.addUp(values, kinds)
		var terms, lowered []float64
		var smaller []smallerTerm
		for i, kind := range kinds {
			terms, lowered = append(terms, values[kind]), append(lowered, values[kind])
			if rng.IntN(20) == 0 {
				lowered[i] *= rng.Float64()
				smaller = append(smaller, smallerTerm{i, lowered[i]})
			}
		}
		for i := range terms {
			if got, want := s.without(i), sum(slices.Concat(terms[:i], terms[i+1:])); got != want {
				t.Fatalf("seed %d, without term %d: got %v, want %v", seed, i, got, want)
			}
		}
		for _, term := range smaller {
			i := term.index
			if got, want := s.with(smaller, i), sum(slices.Concat(lowered[:i], lowered[i+1:])); got != want {
				t.Fatalf("seed %d, with smaller terms and without term %d: got %v, want %v", seed, i, got, want)
			}
		}
	}
}
