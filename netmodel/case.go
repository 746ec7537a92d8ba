package netmodel

import (
	"context"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// A Case is a network and a list of plain transfers, with no CDN. In each, a
// client connects, sends a request, receives the answer and closes.
type Case struct {
	tcp    TCP
	routes *topology.Routes
	specs  []Access
	gets   []get
}

type get struct {
	start          sim.Time
	client, server Host
	bytes          int64
}

// Play runs the case in the given model. It returns the time from each transfer's
// start to the arrival of its last byte, or -1 for a transfer that failed.
func (c *Case) Play(model Model, seed uint64) ([]sim.Time, Counters, error) {
	engine := sim.NewEngine()
	cfg := Config{Routes: c.routes, TCP: c.tcp, Streams: sim.Streams{Seed: seed}}
	net, err := model.build(engine, cfg, c.specs)
	if err != nil {
		return nil, Counters{}, err
	}
	p := &player{engine: engine, net: net, gets: c.gets, responses: make([]sim.Time, len(c.gets))}
	if len(c.gets) > 0 {
		p.timer.Init(sim.NewKey(FirstFreeClass, 0), p)
		engine.Set(&p.timer, c.gets[0].start)
	}
	err = engine.Run(context.Background())
	return p.responses, net.Counters(), err
}

// A player starts the gets of a case, each at its time.
type player struct {
	engine    *sim.Engine
	net       Network
	gets      []get
	responses []sim.Time
	started   int
	timer     sim.Timer
	spare     []*transfer
}

func (p *player) Fire() {
	g, t := p.gets[p.started], take(&p.spare)
	*t = transfer{player: p, get: g, index: p.started}
	t.conn = p.net.Dial(uint64(t.index), g.client, g.server, t)
	t.conn.Send(Client, RequestBytes)
	p.started++
	if p.started < len(p.gets) {
		p.engine.Set(&p.timer, p.gets[p.started].start)
	}
}

// A transfer is a get under way.
type transfer struct {
	get
	player *player
	index  int
	conn   Conn
}

func (t *transfer) Accept() bool { return true }

func (t *transfer) Received(at Side, total int64) {
	switch {
	case at == Client && total == t.bytes:
		t.conn.Close()
		t.finish(t.player.engine.Now() - t.start)
	case at == Server && total == RequestBytes:
		t.conn.Send(Server, t.bytes)
	}
}

func (t *transfer) Failed() { t.finish(-1) }

func (t *transfer) finish(response sim.Time) {
	t.player.responses[t.index] = response
	t.player.spare = append(t.player.spare, t)
}
