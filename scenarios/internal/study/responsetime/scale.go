package responsetime

import (
	"errors"
	"io"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// measureScale corrects a scale by the simulation's layout and its first requests.
func (s *simulation) measureScale(size *cost.Scale) error {
	size.CountWorkload(s.whole)
	size.Surrogates, size.Origins = float64(len(s.cdn.Surrogates)), float64(len(s.cdn.Origins))
	if s.in.CDN.Exists() && s.in.CDN.Redirect == "nearest" {
		const samples = 16
		routes, total := topology.NewRoutes(s.cdn.Routes.Graph(), topology.Hops), int64(0)
		homes := routes.Nearest(s.cdn.Surrogates)
		var hops []int64
		for i := range samples {
			router := s.cdn.Clients[i*len(s.cdn.Clients)/samples]
			hops = routes.Distances(hops, int(router))
			total += hops[s.cdn.Surrogates[homes[router]]]
		}
		size.Near = float64(total) / samples
	}
	var err error
	if size.RequestBytes, err = meanRequestBytes(s.whole, sim.Time(s.in.Workload.Drift.HalfLife)); err != nil || s.load.Crowd == nil {
		return err
	}
	// The first requests may all come before the crowd.
	objects, err := s.in.CrowdObjects(s.load.Site)
	share, usual := float64(s.load.Crowd.Requests)/size.Requests, size.RequestBytes
	for _, k := range objects {
		size.RequestBytes += share * (float64(s.load.Site.Sizes()[k]) - usual) / float64(len(objects))
	}
	return err
}

const (
	// sizeSamples is how many requests the check reads to find their mean size.
	sizeSamples = 50_000
	// sampleDrift ends the sample early, in objects times half-lives. Reading on would take
	// the check as long as the drift takes the run.
	sampleDrift = 1e7
)

// meanRequestBytes samples the first requests. Its halfLife is 0 if popularity does not drift.
func meanRequestBytes(load inputs.Workload, halfLife sim.Time) (float64, error) {
	requests, err := load.Open()
	if err != nil {
		return 0, err
	}
	var bytes, count, drifted float64
	for ; count < sizeSamples && drifted < sampleDrift; count++ {
		request, err := requests.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return 0, err
		}
		bytes += float64(traces.ReplyOf(requests).Moves(load.Site.Sizes()[request.Object]))
		if halfLife > 0 {
			drifted = float64(len(load.Site.Sizes())) * float64(request.Time) / float64(halfLife)
		}
	}
	return bytes / max(count, 1), nil
}
