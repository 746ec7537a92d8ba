package netmodel

import (
	"math"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// getsOver plays gets, a minute apart, over a client's link, a link of the graph and a
// server's link.
func getsOver(t *testing.T, model Model, links [3]Access, gets int, bytes int64) ([]sim.Time, AccessCounter) {
	graph, _ := topology.New(2, []topology.Link{{A: 0, B: 1, Rate: links[1].Rate, Delay: links[1].Delay}})
	engine := sim.NewEngine()
	net, err := New(model, engine, Config{
		Routes: topology.NewRoutes(graph, topology.Hops), Queue: links[1].Queue, Loss: links[1].Loss,
		TCP: TCP{CC: "cubic", MSS: 1460, InitialWindow: 10, SACK: true, Window: 1 << 18},
	})
	if err != nil {
		t.Fatal(err)
	}
	client, _ := net.Attach(0, links[0])
	server, _ := net.Attach(1, links[2])
	p := &player{engine: engine, net: net, responses: make([]sim.Time, gets)}
	for i := range gets {
		p.gets = append(p.gets, get{sim.Time(i) * sim.Minute, client, server, bytes})
	}
	p.timer.Init(sim.NewKey(FirstFreeClass, 0), p)
	engine.Set(&p.timer, 0)
	if err := engine.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return p.responses, net.(AccessCounter)
}

const clientHost, serverHost = 2, 3

// dropsOn returns the drops of the three links of getsOver.
func dropsOn(net AccessCounter) [3]int64 {
	return [3]int64{
		net.AccessDrops(clientHost), net.Traffic(0).Drops + net.Traffic(1).Drops, net.AccessDrops(serverHost),
	}
}

// On a path of three equal links, a loss costs the same on any of them.
func TestAccessLinksLoseAsOtherLinksDo(t *testing.T) {
	plain := Access{Rate: 100e6, Delay: 5 * sim.Millisecond, Queue: 1000}
	for _, model := range []Model{Packet, Flow} {
		var means [3]float64
		for lossy := range means {
			links := [3]Access{plain, plain, plain}
			links[lossy].Loss = 0.01
			times, net := getsOver(t, model, links, 1000, 3e5)
			means[lossy] = mean(times)
			var want [3]int64
			total := net.Counters()
			want[lossy] = total.Drops
			if dropsOn(net) != want || total.AccessDrops != want[0]+want[2] {
				t.Errorf("%s, loss on link %d: drops %v of %+v", model, lossy, dropsOn(net), total)
			}
			if share := 3 * float64(total.Drops) / float64(total.PacketHops); model == Packet && math.Abs(share-0.01) > 0.001 {
				t.Errorf("loss on link %d: %.4f of its packets", lossy, share)
			}
		}
		if math.Abs(means[0]/means[1]-1) > 0.08 || math.Abs(means[2]/means[1]-1) > 0.08 {
			t.Errorf("%s: mean times %v", model, means)
		}
	}
}

// The server's ACK takes its link, and the ten segments behind it need ten places.
func TestAnAccessLinkHasItsOwnQueue(t *testing.T) {
	for _, c := range []struct {
		network, own int
		drops        int64
	}{{10, 0, 0}, {8, 0, 2}, {1, 10, 0}, {100, 7, 3}} {
		fast := Access{Rate: 1e9, Delay: sim.Millisecond, Queue: c.network}
		_, net := getsOver(t, Packet, [3]Access{fast, fast, {Rate: 1e7, Queue: c.own}}, 1, 14_600)
		if got := dropsOn(net); got != [3]int64{2: c.drops} {
			t.Errorf("%+v: drops %v", c, got)
		}
	}
}

// A link that is never idle sends at its rate, however much waits in its queue, and
// however large the piece under way.
func TestTrafficCanBeReadInMidTransfer(t *testing.T) {
	graph, _ := topology.New(2, []topology.Link{{A: 0, B: 1, Rate: 8e6, Delay: sim.Millisecond}})
	cfg := Config{
		Routes: topology.NewRoutes(graph, topology.Hops), Queue: 1000, Silence: sim.Hour,
		TCP: TCP{CC: "cubic", MSS: 1460, InitialWindow: 10, SACK: true, Window: 1 << 20},
	}
	for _, model := range []Model{Packet, Flow} {
		engine := sim.NewEngine()
		net, _ := New(model, engine, cfg)
		net.Dial(1, 0, 1, &listener{engine: engine}).Send(Server, 5e6)
		var look sim.Timer
		look.Init(sim.NewKey(FirstFreeClass, 0), sim.HandlerFunc(func() {
			traffic, now := net.Traffic(1), engine.Now().Seconds()
			if idle := now - float64(traffic.Bytes-traffic.Queued)/1e6; idle < 0 || idle > 0.004 {
				t.Errorf("%s: %+v after %v s", model, traffic, now)
			}
			if now < 4 {
				engine.Set(&look, engine.Now()+370*sim.Millisecond)
			}
		}))
		engine.Set(&look, 100*sim.Millisecond)
		if err := engine.Run(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}
