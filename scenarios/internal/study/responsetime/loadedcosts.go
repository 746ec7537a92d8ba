package responsetime

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

// underLoad returns a problem with the costs of a network that carries its
// demand over the given span.
//
// Traffic follows the placement and the placement follows the costs, so the two
// are brought to agree by successive averages, with a quick method in place of the chosen one.
func underLoad(
	in *inputs.Builder, cdn *surrogate.Config, p placement.Problem, span sim.Time,
) (*placement.Problem, error) {
	const rounds = 8
	quick, err := placement.Lookup("gain-per-byte")
	if err != nil {
		return nil, err
	}
	alone := !in.CDN.Cooperates()
	mean := make([][]float64, len(p.Capacity))
	for i := range mean {
		mean[i] = make([]float64, len(mean))
	}
	for round := range rounds {
		stored, err := quick.Place(&p, in.Streams().Stream("placement"))
		if err != nil {
			return nil, err
		}
		for i, row := range fetchedBytes(&p, stored, alone) {
			for j, bytes := range row {
				mean[i][j] += (bytes/max(span, sim.Second).Seconds() - mean[i][j]) / float64(round+1)
			}
		}
		if p.Distance, p.PerByte, err = cdn.Costs(in.Network.TCP.Model(), mean); err != nil {
			return nil, err
		}
		if alone {
			keepApart(&p, len(cdn.Surrogates))
		}
	}
	return &p, nil
}

// fetchedBytes returns the traffic that surrogate.Layout.Costs takes, summed over
// a problem whose rates are counts of requests. A miss goes to the nearest peer
// that holds the object, or else to its origin; from surrogates alone, always there.
// Peers that are equally near share the objects.
func fetchedBytes(p *placement.Problem, stored placement.Placement, alone bool) [][]float64 {
	holders := make([][]int, len(p.Size))
	var requests float64
	for i, objects := range stored {
		requests += p.Rate[i]
		for _, k := range objects {
			holders[k] = append(holders[k], i)
		}
	}
	traffic := make([][]float64, len(stored))
	for i := range traffic {
		traffic[i] = make([]float64, len(stored))
		counts, share := p.Popularity, p.Rate[i]/requests
		if p.LocalPopularity != nil {
			counts, share = p.LocalPopularity[i], 1
		}
		for k, count := range counts {
			source := p.Origin[k]
			tie := sim.Hash(i).With(uint64(k))
			for n, j := range holders[k] {
				here, least := p.Distance[i][j], p.Distance[i][source]
				nearer := here < least ||
					here == least && source != i && tie.With(uint64(j)) < tie.With(uint64(source))
				if j == i || !alone && (n == 0 || nearer) {
					source = j
				}
			}
			bytes := float64(share * count * float64(p.Size[k]))
			traffic[i][i] += bytes
			if source != i {
				traffic[i][source] += bytes
			}
		}
	}
	return traffic
}
