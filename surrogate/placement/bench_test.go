package placement

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/netmodel/topology"
)

func zipf(objects int, exponent float64) []float64 {
	popularity := make([]float64, objects)
	for k := range popularity {
		popularity[k] = math.Pow(float64(k+1), -exponent)
	}
	return popularity
}

func (p *Problem) giveStorage(percent int64) {
	total := int64(0)
	for _, size := range p.Size {
		total += size
	}
	p.Capacity = slices.Repeat([]int64{total * percent / 100}, len(p.Rate))
}

// hopProblem is the model of Kangasharju et al. on the leaves of an AS graph,
// with Zipf 0.8.
func hopProblem(tb testing.TB, graph string, objects int, percent int64) *Problem {
	path := sharedtest.Data(tb, "as/"+graph+".txt")
	g, err := topology.Read(path)
	if err != nil {
		tb.Fatal(err)
	}
	leaves, routes, rng := g.Leaves(), topology.NewRoutes(g, topology.Hops), stream(1)
	p := &Problem{
		Rate: slices.Repeat([]float64{1}, len(leaves)), Popularity: zipf(objects, 0.8),
		Size:   times(objects, func() int64 { return 1 + rng.Int64N(100) }),
		Origin: times(objects, func() int { return rng.IntN(len(leaves)) }),
	}
	for _, to := range leaves {
		row := make([]float64, len(leaves))
		for i, from := range leaves {
			hops, _ := routes.Distance(from, to)
			row[i] = float64(hops)
		}
		p.Distance = append(p.Distance, row)
	}
	p.giveStorage(percent)
	return p
}

// siteProblem has an origin and 20 surrogates at 10% storage, with costs in seconds.
func siteProblem(objects int) *Problem {
	const nodes = 21
	rng := stream(1)
	p := &Problem{
		Rate: times(nodes, rng.Float64), Origin: make([]int, objects), Popularity: zipf(objects, 0.8),
		Size:     times(objects, func() int64 { return int64(math.Exp(8.35 + 1.06*rng.NormFloat64())) }),
		Distance: times(nodes, func() []float64 { return times(nodes, func() float64 { return 0.01 + 0.05*rng.Float64() }) }),
		PerByte:  times(nodes, func() []float64 { return slices.Repeat([]float64{1e-6}, nodes) }),
	}
	for i := range nodes {
		p.Distance[i][i], p.PerByte[i][i] = 0, 0
	}
	p.giveStorage(10)
	p.Capacity[0], p.Rate[0] = 0, 0
	return p
}

// benchmarkMethods times the bound, and each method with its Cost. If the bound
// is among those run, each method reports how far above it its cost lies.
func benchmarkMethods(b *testing.B, p *Problem) {
	var bound, cost float64
	var err error
	b.Run("bound", func(b *testing.B) {
		for b.Loop() {
			if bound, err = p.Bound(0); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(bound, "cost")
	})
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if cost, err = p.Cost(place(name, p, stream(1))); err != nil {
					b.Fatal(err)
				}
			}
			if b.ReportMetric(cost, "cost"); bound > 0 {
				b.ReportMetric(100*(cost/bound-1), "gap-%")
			}
		})
	}
}

func BenchmarkHops(b *testing.B) {
	for _, percent := range []int64{1, 5, 25} {
		b.Run(fmt.Sprint("storage=", percent), func(b *testing.B) { benchmarkMethods(b, hopProblem(b, "as19990111", 1000, percent)) })
	}
}

func BenchmarkManyLeaves(b *testing.B)   { benchmarkMethods(b, hopProblem(b, "as20000102", 10_000, 5)) }
func BenchmarkSmallSite(b *testing.B)    { benchmarkMethods(b, siteProblem(3000)) }
func BenchmarkStanfordSize(b *testing.B) { benchmarkMethods(b, siteProblem(281_903)) }
