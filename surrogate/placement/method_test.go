package placement

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/sim"
)

func stream(seed uint64) *rand.Rand { return sim.Streams{Seed: seed}.Stream("placement") }

func times[T any](n int, draw func() T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}

// anyProblem draws problems with several origins. Half have few distinct
// values, so ties and zeros are common.
func anyProblem(rng *rand.Rand) *Problem {
	if rng.IntN(50) == 0 {
		return problemUpTo(rng, 30, 5)
	}
	return problemUpTo(rng, 7, 20)
}

func problemUpTo(rng *rand.Rand, nodes, objects int) *Problem {
	nodes, objects = 1+rng.IntN(nodes), 1+rng.IntN(objects)
	value := rng.Float64
	if rng.IntN(2) == 0 {
		value = func() float64 { return float64(rng.IntN(3)) }
	}
	weights := func(n int) []float64 {
		w := times(n, value)
		w[rng.IntN(n)]++
		return w
	}
	row := func() []float64 { return times(nodes, value) }
	p := &Problem{
		Capacity: times(nodes, func() int64 { return rng.Int64N(5) * rng.Int64N(9) }),
		Size:     times(objects, func() int64 { return rng.Int64N(9) }),
		Origin:   times(objects, func() int { return rng.IntN(nodes) }),
		Rate:     weights(nodes), Popularity: weights(objects), Distance: times(nodes, row),
	}
	if rng.IntN(2) == 0 {
		p.PerByte = times(nodes, row)
	}
	if rng.IntN(2) == 0 {
		p.LocalPopularity = times(nodes, func() []float64 { return weights(objects) })
	}
	return p
}

func feasible(p *Problem, stored Placement, node, k int) bool {
	room := p.Capacity[node]
	for _, held := range stored[node] {
		room -= p.Size[held]
	}
	return p.Size[k] <= room && p.Origin[k] != node && !slices.Contains(stored[node], k)
}

// naiveWeights returns p_k, and each node's share of it, from their definitions.
// It rounds in the same order as the package, so that exact ties agree.
func naiveWeights(p *Problem, k int) (popularity float64, weights []float64) {
	weights = make([]float64, len(p.Rate))
	for i := range weights {
		weights[i] = p.Rate[i] / sum(p.Rate)
	}
	popularity = p.Popularity[k] / sum(p.Popularity)
	if p.LocalPopularity != nil {
		local := make([]float64, len(weights))
		for i, row := range p.LocalPopularity {
			local[i] = weights[i] * (row[k] / sum(row))
		}
		if popularity = sum(local); popularity > 0 {
			weights = normalised(local)
		}
	}
	return popularity, weights
}

// naiveFetch returns D_ik, with one more holder.
func naiveFetch(p *Problem, stored Placement, i, k, extra int) float64 {
	least := math.Inf(1)
	for j, cost := range p.Distance[i] {
		if j == extra || j == p.Origin[k] || slices.Contains(stored[j], k) {
			if p.PerByte != nil {
				cost += float64(float64(p.Size[k]) * p.PerByte[i][j])
			}
			least = min(least, cost)
		}
	}
	return least
}

// naiveLatency returns p_k and L_k, with one more holder.
func naiveLatency(p *Problem, stored Placement, k, extra int) (popularity, latency float64) {
	popularity, weights := naiveWeights(p, k)
	for i, w := range weights {
		latency += float64(w * naiveFetch(p, stored, i, k, extra))
	}
	return popularity, latency
}

// rescan is lat-cdn or il2p, looking at every pair for every copy.
func rescan(p *Problem, byLoad bool, ties shuffle) Placement {
	stored := slices.Repeat(Placement{{}}, len(p.Capacity))
	for {
		object, node, highest := -1, -1, -1.0
		for k := range p.Size {
			best, least, load := -1, math.Inf(1), 1.0
			for j := range p.Capacity {
				if !feasible(p, stored, j, k) {
					continue
				}
				popularity, latency := naiveLatency(p, stored, k, j)
				if latency < least || latency == least && ties.pair(j, k) < ties.pair(best, k) {
					best, least = j, latency
				}
				if byLoad {
					load = popularity * float64(p.Size[k])
				}
			}
			if score := load * least; best >= 0 && (score > highest || score == highest && ties.object(k) < ties.object(object)) {
				object, node, highest = k, best, score
			}
		}
		if object < 0 {
			return stored
		}
		stored[node] = append(stored[node], object)
		slices.Sort(stored[node])
	}
}

func place(name string, p *Problem, rng *rand.Rand) Placement {
	method, _ := Lookup(name)
	stored, err := method.Place(p, rng)
	if err != nil {
		panic(err)
	}
	return stored
}

func TestLatencyMethodsMatchRescanning(t *testing.T) {
	for seed := range uint64(1500) {
		p, ties := anyProblem(stream(seed)), shuffle(stream(seed).Uint64())
		for name, byLoad := range map[string]bool{"lat-cdn": false, "il2p": true} {
			short := newStore(p)
			few := newProspects(short, ties)
			few.budget = 2 * len(p.Capacity)
			fillByLatency(short, ties, few, byLoad)
			got, want := place(name, p, stream(seed)), rescan(p, byLoad, ties)
			if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(short.placement(), want) {
				t.Fatalf("%s, seed %d: got %v, and keeping two objects %v; want %v", name, seed, got, short.placement(), want)
			}
		}
	}
}

func TestEveryMethodFillsAndCostsAsDefined(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := stream(rapid.Uint64().Draw(t, "seed"))
		p := anyProblem(rng)
		for _, name := range Names() {
			stored, want := place(name, p, rng), 0.0
			for k := range p.Size {
				popularity, latency := naiveLatency(p, stored, k, -1)
				want += popularity * latency
				for node := range stored {
					if !feasible(p, stored, node, k) {
						continue
					}
					_, with := naiveLatency(p, stored, k, node)
					if mayStop := name == "gain-per-byte" || name == refined; !mayStop || popularity*(latency-with) > 1e-8 {
						t.Fatalf("%s: object %d still fits node %d", name, k, node)
					}
				}
			}
			if got, err := p.Cost(stored); err != nil || math.Abs(got-want) > 1e-12 {
				t.Fatalf("%s: cost %v, %v; want %v", name, got, err, want)
			}
		}
	})
}

// threeNodes has its origin at node 0, and no cost for any fetch.
func threeNodes(room int64, sizes ...int64) *Problem {
	return &Problem{
		Capacity: []int64{0, room, room}, Rate: []float64{0, 1, 1}, Distance: slices.Repeat([][]float64{{0, 0, 0}}, 3),
		Size: sizes, Popularity: slices.Repeat([]float64{1}, len(sizes)), Origin: make([]int, len(sizes)),
	}
}

func TestPopularityPassesOverWhatDoesNotFit(t *testing.T) {
	p := threeNodes(5, 3, 4, 2, 1)
	p.Popularity = []float64{4, 3, 2, 1}
	if got := fmt.Sprint(place("popularity", p, stream(1))); got != "[[] [0 2] [0 2]]" {
		t.Errorf("overall: got %s", got)
	}
	p.LocalPopularity = [][]float64{nil, {4, 3, 2, 1}, {3, 4, 2, 1}}
	if got := fmt.Sprint(place("popularity", p, stream(1))); got != "[[] [0 2] [1 3]]" {
		t.Errorf("local: got %s", got)
	}
}

// TestRandomIsUniformOverPairs compares frequencies with the exact chances,
// found by following every sequence of feasible pairs.
func TestRandomIsUniformOverPairs(t *testing.T) {
	p, want := threeNodes(3, 1, 1, 2, 3), map[string]float64{}
	var follow func(Placement, float64)
	follow = func(stored Placement, chance float64) {
		var next []Placement
		for node := range stored {
			for k := range p.Size {
				if feasible(p, stored, node, k) {
					more := slices.Clone(stored)
					more[node] = slices.Sorted(slices.Values(append([]int{k}, stored[node]...)))
					next = append(next, more)
				}
			}
		}
		if next == nil {
			want[fmt.Sprint(stored)] += chance
		}
		for _, more := range next {
			follow(more, chance/float64(len(next)))
		}
	}
	follow(make(Placement, 3), 1)
	const draws = 20_000
	got, rng := map[string]float64{}, stream(1)
	for range draws {
		got[fmt.Sprint(place("random", p, rng))] += 1.0 / draws
	}
	for stored, chance := range want {
		if math.Abs(got[stored]-chance) > 4*math.Sqrt(chance/draws) {
			t.Errorf("%s: frequency %.4f, chance %.4f", stored, got[stored], chance)
		}
	}
}

func TestTiesDoNotFavourLowIndices(t *testing.T) {
	p := threeNodes(100, slices.Repeat([]int64{1}, 1000)...)
	p.Distance = [][]float64{{0, 1, 1}, {1, 0, 1}, {1, 1, 0}}
	for _, name := range Names() {
		if median := place(name, p, stream(1))[1][50]; median < 300 || median > 700 {
			t.Errorf("%s: the median of 100 equal objects out of 1,000 is number %d", name, median)
		}
	}
}
