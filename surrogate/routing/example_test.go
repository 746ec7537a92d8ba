package routing_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/surrogate/routing"
	"github.com/cdnlab/cdnlab/traces"
)

// roundRobin sends clients to the listed surrogates in turn.
type roundRobin struct{}

func (roundRobin) Redirector(cdn *routing.View, _ *rand.Rand) routing.Redirector {
	turn := -1 // each run has its own
	return func(r routing.Request) int {
		for range cdn.Surrogates() {
			turn = (turn + 1) % cdn.Surrogates()
			if cdn.Listed(turn) {
				return turn
			}
		}
		return cdn.Origin(r.Object)
	}
}

func (roundRobin) Forwarder(*routing.View, *rand.Rand) routing.Forwarder { return nil }

// A strategy of your own, beside a built-in one. The client is at the last surrogate.
func Example() {
	nearest, err := routing.Lookup("nearest")
	if err != nil {
		log.Fatal(err)
	}
	for _, strategy := range []routing.Strategy{nearest, roundRobin{}} {
		cfg := line()
		cfg.RedirectBy = strategy
		var servers []int
		play(cfg, 5, func(o surrogate.Outcome) { servers = append(servers, o.Server) })
		fmt.Println(servers)
	}
	// Output:
	// [2 2 2 2 2]
	// [0 1 2 0 1]
}

// line returns three routers in a row with a surrogate at each. The origin is at the
// first, and the client at the last.
func line() surrogate.Config {
	link := netmodel.Access{Rate: 1e8, Delay: sim.Millisecond}
	graph, err := topology.New(3, []topology.Link{
		{A: 0, B: 1, Rate: link.Rate, Delay: link.Delay},
		{A: 1, B: 2, Rate: link.Rate, Delay: link.Delay},
	})
	if err != nil {
		log.Fatal(err)
	}
	return surrogate.Config{
		Layout: surrogate.Layout{
			Routes:     topology.NewRoutes(graph, topology.Hops),
			Surrogates: []int{0, 1, 2}, Origins: []int{0}, Clients: []int32{2},
			ClientAccess: link, ServerAccess: link, OriginAccess: link,
			Sizes: []int64{1000}, Origin: []int{0},
		},
		Patience: surrogate.Patience{Timeout: sim.Minute},
	}
}

// play makes the client ask for the object so many times, once a second.
func play(cfg surrogate.Config, requests int, observe func(surrogate.Outcome)) {
	engine := sim.NewEngine()
	tcp := netmodel.TCP{CC: "cubic", MSS: 1460, InitialWindow: 10, Window: 1 << 20}
	net, err := netmodel.New(netmodel.Packet, engine, netmodel.Config{Routes: cfg.Routes, Queue: 100, TCP: tcp})
	if err != nil {
		log.Fatal(err)
	}
	source := &eachSecond{last: requests}
	if _, err := surrogate.Run(context.Background(), engine, net, cfg, source, observe); err != nil {
		log.Fatal(err)
	}
}

type eachSecond struct{ made, last int }

func (s *eachSecond) Next() (traces.Request, error) {
	if s.made == s.last {
		return traces.Request{}, io.EOF
	}
	s.made++
	return traces.Request{Time: sim.Time(s.made) * sim.Second}, nil
}
