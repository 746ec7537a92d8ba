package playback

import (
	"context"
	"errors"
	"io"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// The classes of timer, in their order at one moment: a stream that ends makes
// room for one that starts.
const (
	ending = iota
	arriving
	warming
	binning
)

type stream struct {
	end        sim.Time
	path       []topology.Arc
	fromOrigin bool
}

// A player is one run.
type player struct {
	*Config
	engine *sim.Engine
	links  *links
	stores *stores

	requests    traces.Source
	next        traces.Request
	exhausted   bool // there is no next request
	err         error
	live        []stream // all last equally long, so the first ends first
	fromOrigins gauge

	arrival, end, warmUp, finish, bin sim.Timer
	warm, finished, lastBin           reading
	bins                              int // that have ended
}

// Play runs until the last stream ends, and returns the load from WarmUp to End.
func Play(ctx context.Context, c *Config, requests traces.Source) (Load, error) {
	p := newPlayer(c, requests)
	if err := errors.Join(p.engine.Run(ctx), p.err); err != nil {
		return Load{}, err
	}
	return p.between(p.warm, p.finished), nil
}

func newPlayer(c *Config, requests traces.Source) *player {
	p := &player{Config: c, engine: sim.NewEngine(), links: newLinks(c), stores: newStores(c), requests: requests}
	p.end.Init(sim.NewKey(ending, 0), sim.HandlerFunc(p.endStream))
	p.arrival.Init(sim.NewKey(arriving, 0), sim.HandlerFunc(p.arrive))
	p.warmUp.Init(sim.NewKey(warming, 0), sim.HandlerFunc(func() { p.warm = p.read() }))
	p.finish.Init(sim.NewKey(warming, 1), sim.HandlerFunc(func() { p.finished = p.read() }))
	p.bin.Init(sim.NewKey(binning, 0), sim.HandlerFunc(p.endBin))
	p.lastBin = p.read()
	p.engine.Set(&p.warmUp, c.WarmUp)
	p.engine.Set(&p.finish, c.End)
	p.engine.Set(&p.bin, c.BinEdge(1))
	p.awaitRequest()
	return p
}

func (p *player) awaitRequest() {
	var err error
	if p.next, err = p.requests.Next(); err == nil {
		p.engine.Set(&p.arrival, p.next.Time)
	} else if errors.Is(err, io.EOF) {
		p.exhausted = true
	} else {
		p.err = err
		p.engine.Halt()
	}
}

func (p *player) arrive() {
	p.stores.tick(p.engine.Now())
	outcome := p.serve(p.next)
	outcome.Copies = p.stores.total
	p.Request(outcome)
	p.awaitRequest()
}

// serve starts a stream from the cheapest source to which there is room.
func (p *player) serve(r traces.Request) Outcome {
	client, origin, ties := int(p.Clients[r.Client]), p.Origin[r.Object], p.Ties.With(uint64(p.stores.request))
	holds := func(node int) bool { return node == origin || p.stores.holds(node, r.Object) }
	source, _, found := p.links.nearest(client, holds, true, ties)
	if !found {
		return Outcome{Request: r, Refused: true}
	}
	s := stream{end: p.engine.Now() + p.Duration, path: p.links.path(source, client), fromOrigin: source == origin}
	if !s.fromOrigin {
		// A copy that serves earns what it would have cost to bring the object there.
		_, saved, _ := p.links.nearest(source, func(node int) bool { return node != source && holds(node) }, false, ties)
		p.stores.credit(source, r.Object, saved)
	}
	var cost float64
	for _, i := range s.path {
		cost += p.links.arcs[i].cost
		p.stores.credit(p.links.arcs[i].to, r.Object, cost)
	}
	p.carry(s, 1)
	p.live = append(p.live, s)
	if len(p.live) == 1 {
		p.engine.Set(&p.end, s.end)
	}
	return Outcome{Request: r, Source: source, Hops: len(s.path)}
}

func (p *player) endStream() {
	p.carry(p.live[0], -1)
	p.live = p.live[1:]
	if len(p.live) > 0 {
		p.engine.Set(&p.end, p.live[0].end)
	}
}

// carry adds a stream to the loads, or with −1 takes it away.
func (p *player) carry(s stream, sign int64) {
	p.links.add(s.path, sign, p.engine.Now())
	if s.fromOrigin {
		p.fromOrigins.add(sign, p.engine.Now())
	}
}

func (p *player) endBin() {
	now := p.read()
	p.Bin(p.between(p.lastBin, now))
	p.lastBin = now
	p.bins++
	if now.at < p.End || !p.exhausted {
		p.engine.Set(&p.bin, p.BinEdge(p.bins+1))
	}
}
