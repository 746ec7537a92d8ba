package surrogate

import (
	"context"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

// parts asks for object 0 with each of the replies, so far apart in time.
type parts struct {
	list
	replies []traces.Reply
}

func (p *parts) Reply() traces.Reply { return p.replies[len(p.replies)-1-len(p.list)] }

// someParts makes a range or a revalidation of two requests in three, by their times.
type someParts struct {
	list
	sizes []int64
	last  traces.Request
}

func (p *someParts) Next() (r traces.Request, err error) {
	p.last, err = p.list.Next()
	return p.last, err
}

func (p *someParts) Reply() traces.Reply {
	at, size := int64(p.last.Time), p.sizes[p.last.Object]
	return []traces.Reply{{}, {Status: 206, Bytes: at % (size + 1)}, {Status: 304, Bytes: at % 2 * 300}}[at%3]
}

func runParts(t *testing.T, cfg Config, apart sim.Time, replies ...traces.Reply) ([]Outcome, []Totals) {
	t.Helper()
	source := &parts{replies: replies}
	for i := range replies {
		source.list = append(source.list, traces.Request{Time: sim.Time(i) * apart})
	}
	engine := sim.NewEngine()
	net, err := netmodel.New(netmodel.Packet, engine, netmodel.Config{Routes: cfg.Routes, Queue: 100, TCP: plainTCP})
	if err != nil {
		t.Fatal(err)
	}
	var outcomes []Outcome
	totals, err := Run(context.Background(), engine, net, cfg, source, func(o Outcome) { outcomes = append(outcomes, o) })
	if err != nil || len(outcomes) != len(replies) {
		t.Fatalf("%d outcomes, %v", len(outcomes), err)
	}
	return outcomes, totals
}

// lone has surrogate A alone, with a cache of so many bytes or none, and an object of 100 kB.
func lone(cacheBytes int64) Config {
	cfg := line()
	cfg.Surrogates, cfg.Sizes[0] = []int{0}, 100_000
	if lru, _ := cache.Lookup("lru"); cacheBytes > 0 {
		cfg.Stores = []Store{{CacheBytes: cacheBytes, Cache: lru}}
	}
	return cfg
}

var (
	aRange        = traces.Reply{Status: 206, Bytes: 458}
	aRevalidation = traces.Reply{Status: 304}
)

func TestAPartTakesTheTimeOfItsBytes(t *testing.T) {
	outcomes, totals := runParts(t, lone(1e6), sim.Minute, aRange, aRange, aRevalidation)
	if miss := outcomes[0]; miss.Served != Origin || miss.Size != 458 || miss.Response < 100*sim.Millisecond {
		t.Errorf("the miss should wait for the whole object: got %+v", miss)
	}
	// With its headers the range is a packet of 500 bytes, and the empty answer one of 43.
	if outcomes[1].Response != get(2, 500) || outcomes[2].Response != get(2, 43) || outcomes[2].Served != Local {
		t.Errorf("got %+v, want %v and %v", outcomes[1:], get(2, 500), get(2, 43))
	}
	if totals[0].BytesSent != 2*458 || totals[1].BytesSent != 100_000 {
		t.Errorf("got %+v", totals)
	}
}

func TestASurrogateThatCannotKeepAnObjectPassesItsPartOn(t *testing.T) {
	for _, cacheBytes := range []int64{0, 99_999} {
		cfg := lone(cacheBytes)
		cfg.ShareFetches = true
		outcomes, totals := runParts(t, cfg, sim.Millisecond, aRange, traces.Reply{})
		if outcomes[1].Shared || outcomes[1].Size != 100_000 || totals[0].BytesFetched != 100_458 || totals[1].BytesSent != 100_458 {
			t.Errorf("got %+v and %+v", outcomes, totals)
		}
	}
}

func TestARelayedPartEndsBeforeItsFetch(t *testing.T) {
	cfg := lone(1e6)
	cfg.Relay, cfg.ShareFetches = true, true
	outcomes, totals := runParts(t, cfg, 20*sim.Millisecond, aRange, aRevalidation, traces.Reply{}, aRange)
	for _, o := range outcomes {
		if whole := o.Size == 100_000; o.Served != Origin || whole != (o.Response > 50*sim.Millisecond) {
			t.Errorf("got %+v", o)
		}
	}
	if totals[0].BytesSent != 100_000+2*458 || totals[1].BytesSent != 100_000 {
		t.Errorf("got %+v", totals)
	}
}
