package placement

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
)

// Method is a way of placing objects. Place must leave p as it is, take all
// its randomness from rng, and be safe for concurrent use.
type Method interface {
	Place(p *Problem, rng *rand.Rand) (Placement, error)
}

// builtIn is a method that fills the empty store of a valid problem.
type builtIn struct {
	name string
	fill func(*store, shuffle)
}

// heuristics take all their randomness from one draw, so that refined can
// repeat each of them exactly.
var heuristics = []builtIn{
	{"random", fillRandom},
	{"popularity", fillPopular},
	{"greedy-single", fillGreedySingle},
	{"greedy-global", fillGreedyGlobal},
	{"lat-cdn", fillLatCDN},
	{"il2p", fillIL2P},
	{"gain-per-byte", fillByGain},
}

const refined = "refined"

var builtIns = append(slices.Clip(heuristics), builtIn{refined, fillRefined})

func (m builtIn) Place(p *Problem, rng *rand.Rand) (Placement, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if rng == nil {
		return nil, errors.New("placement needs a random generator to break ties; pass a stream of sim.Streams")
	}
	if m.name == refined {
		if err := p.checkPairs("the refined method"); err != nil {
			return nil, err
		}
	}
	s := newStore(p)
	m.fill(s, shuffle(rng.Uint64()))
	return s.placement(), nil
}

// Names returns the names that Lookup knows.
func Names() []string {
	names := make([]string, len(builtIns))
	for i, m := range builtIns {
		names[i] = m.name
	}
	return names
}

// Lookup returns a built-in method:
//
//   - "random" places a uniformly random feasible pair, again and again.
//   - "popularity" fills each node by falling popularity among its clients.
//   - "greedy-single" fills each node i by falling p_k D_ik, with D taken once
//     from the origins alone.
//   - "greedy-global" places the feasible pair with the highest w_i p_k D_ik,
//     updates D, and repeats.
//   - "lat-cdn" finds for each object the feasible node that leaves the least
//     latency, L'_k, places the object with the highest L'_k, and repeats.
//   - "il2p" does the same, but places the object with the highest
//     p_k × size_k × L'_k.
//   - "gain-per-byte" places the feasible pair with the highest
//     p_k (L_k − L'_k) / size_k, until none gains.
//   - "refined" searches from the best of those, and from the relaxation behind
//     [Problem.Bound], whose limit on size it shares. It never costs more than
//     any of them does with an identically seeded generator.
//
// The first four are from Kangasharju, Roberts and Ross 2002. The next two are
// our reading of §4 and §6.1 of Pallis et al. 2006, and the last two are ours.
//
// For N nodes and K objects, the first three cost at most O(K log K) per node.
// A copy costs O(N + log K) in greedy-global. In the next three it costs O(N)
// more for each node that it brings closer, and for each that ties to get it.
// In lat-cdn and il2p, nodes that are alike count as one, as the leaves of a router
// do, unless there is a PerByte or a LocalPopularity.
func Lookup(name string) (Method, error) {
	if i := slices.Index(Names(), name); i >= 0 {
		return builtIns[i], nil
	}
	return nil, input.Unknown("method", name, Names())
}

// shuffle breaks exact ties: the lower rank wins. It orders the objects, and
// separately the pairs of an object and a node, with no table of them.
type shuffle sim.Hash

func (s shuffle) object(k int) sim.Hash     { return sim.Hash(s).With(uint64(k)) }
func (s shuffle) pair(node, k int) sim.Hash { return s.object(k).With(uint64(node)) }
