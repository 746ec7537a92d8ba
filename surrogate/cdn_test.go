package surrogate

import (
	"context"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// The tests share this network. Every link, access links too, takes 1 µs a byte
// and delays by 1,000 µs.
//
//	           A       B       C     origin
//	           |       |       |       |
//	client --- 0 ----- 1 ----- 2 ----- 3
//
// Every object has 958 bytes, so it is one packet of 1,000.
var (
	everyLink = netmodel.Access{Rate: 8e6, Delay: sim.Millisecond}
	plainTCP  = netmodel.TCP{CC: "newreno", MSS: 1460, InitialWindow: 10, Window: 1 << 16} // too small to fill a queue
)

const objects = 200

func line() Config {
	var links []topology.Link
	for i := range 3 {
		links = append(links, topology.Link{A: i, B: i + 1, Rate: everyLink.Rate, Delay: everyLink.Delay})
	}
	graph, _ := topology.New(4, links)
	return Config{Patience: Patience{Timeout: sim.Minute}, Layout: Layout{
		Routes:     topology.NewRoutes(graph, topology.Hops),
		Surrogates: []int{0, 1, 2}, Origins: []int{3}, Clients: []int32{0},
		ClientAccess: everyLink, ServerAccess: everyLink, OriginAccess: everyLink,
		Sizes: slices.Repeat([]int64{958}, objects), Origin: make([]int, objects),
	}}
}

// get is the time of one get over h links whose answer is a packet of p bytes.
// The SYN and the SYN-ACK are 46 bytes each. The request is 242, and leaves behind
// the handshake's ACK of 42. The answer leaves behind another 42.
func get(h, p sim.Time) sim.Time {
	return (2*h*(46+1000) + 42 + h*(242+1000) + 42 + h*(p+1000)) * sim.Microsecond
}

// upstream is a get by a surrogate. Its SYN leaves behind 42 bytes too: the ACK
// to the client, or the FIN to the last peer.
func upstream(h, p sim.Time) sim.Time { return 42*sim.Microsecond + get(h, p) }

type list []traces.Request

func (l *list) Next() (traces.Request, error) {
	if len(*l) == 0 {
		return traces.Request{}, io.EOF
	}
	r := (*l)[0]
	*l = (*l)[1:]
	return r, nil
}

// A played is a finished run.
type played struct {
	*cdn
	outcomes []Outcome
}

// tryRun calls watch, if given, whenever a request ends.
func tryRun(model netmodel.Model, cfg Config, loss float64, requests list, watch func(*cdn)) (played, error) {
	return trySource(model, cfg, loss, &requests, watch)
}

func trySource(model netmodel.Model, cfg Config, loss float64, requests traces.Source, watch func(*cdn)) (p played, err error) {
	engine := sim.NewEngine()
	net, err := netmodel.New(model, engine, netmodel.Config{Routes: cfg.Routes, Queue: 100, Loss: loss, TCP: plainTCP})
	if err != nil {
		return p, err
	}
	p.cdn, err = newCDN(engine, net, cfg, func(o Outcome) {
		if p.outcomes = append(p.outcomes, o); watch != nil {
			watch(p.cdn)
		}
	})
	if err == nil {
		err = p.run(context.Background(), requests)
	}
	return p, err
}

func run(t *testing.T, cfg Config, requests ...traces.Request) played {
	t.Helper()
	p, err := tryRun(netmodel.Packet, cfg, 0, requests, nil)
	if err != nil || len(p.outcomes) != len(requests) {
		t.Fatalf("%d outcomes of %d requests, error %v", len(p.outcomes), len(requests), err)
	}
	return p
}

func pinned(objects ...[]int) (stores []Store) {
	for _, list := range objects {
		stores = append(stores, Store{Pinned: list})
	}
	return stores
}

func TestTimesWorkedOutOnPaper(t *testing.T) {
	cfg := line()
	cfg.FalsePositiveRate = 0.3
	atB := []int{1, 2, 3, 4, 5, 6, 7, 8}
	claimedBy := func(surrogate int, object int32) bool {
		return run(t, cfg).surrogates[0].Catalogs[surrogate].Claims(object)
	}
	find := func(wanted func(int32) bool) int32 {
		for k := int32(9); k < objects; k++ {
			if wanted(k) {
				return k
			}
		}
		t.Fatal("no such object")
		return 0
	}
	cfg.Stores = pinned([]int{0}, atB)
	falselyClaimed := find(func(k int32) bool { return claimedBy(1, k) })
	cfg.Stores = pinned([]int{0}, atB, []int{1, int(falselyClaimed)})
	nowhere := find(func(k int32) bool { return !claimedBy(1, k) && !claimedBy(2, k) })

	exact, originOnly := cfg, cfg
	exact.FalsePositiveRate, originOnly.Surrogates, originOnly.Stores = 0, nil, nil
	for _, c := range []struct {
		name           string
		cfg            Config
		object         int32
		served         Served
		falsePositives int64
		sum, micros    sim.Time
	}{
		{"local hit", cfg, 0, Local, 0, get(2, 1000), 10_752},
		{"hit at the nearer of two peers", cfg, 1, Peer, 0, get(2, 1000) + upstream(3, 1000), 26_880},
		{"false positive at B, then a hit at C", cfg, falselyClaimed, Peer, 1, get(2, 1000) + upstream(3, 242) + upstream(4, 1000), 46_068},
		{"exact catalogs go straight to C", exact, falselyClaimed, Peer, 0, get(2, 1000) + upstream(4, 1000), 32_214},
		{"origin fetch", cfg, nowhere, Origin, 0, get(2, 1000) + upstream(5, 1000), 37_548},
		{"origin only", originOnly, 0, Origin, 0, get(5, 1000), 26_754},
	} {
		p := run(t, c.cfg, traces.Request{Time: sim.Second, Object: c.object})
		if got := p.outcomes[0]; got.Served != c.served || p.servers[0].FalsePositives != c.falsePositives || got.Response != c.sum || c.sum != c.micros*sim.Microsecond {
			t.Errorf("%s: got %+v, want %v = %d µs", c.name, got, c.sum, c.micros)
		}
	}
}

func TestEmptyObjectIsServed(t *testing.T) {
	cfg := line()
	cfg.Sizes[0], cfg.Stores = 0, pinned([]int{0})
	if got := run(t, cfg, traces.Request{}).outcomes[0]; got.Response != get(2, 43) {
		t.Errorf("took %v, want %v", got.Response, get(2, 43))
	}
}

func TestUnreachableOriginAborts(t *testing.T) {
	cfg := line()
	cfg.Stores = pinned([]int{0}, []int{1})
	p, err := tryRun(netmodel.Packet, cfg, 1, list{{Object: 0}, {Object: 1}}, nil)
	if got := p.outcomes; err != nil || len(got) != 2 || got[0].Served != Local || got[1].Served != Aborted {
		t.Errorf("got %+v, %v; want a local hit and an abort", got, err)
	}
}

func TestHomesAndCosts(t *testing.T) {
	cfg := line()
	cfg.Clients = []int32{0, 3}
	if homes, err := cfg.Homes(); err != nil || !slices.Equal(homes, []int32{0, 2}) {
		t.Errorf("homes %v, error %v", homes, err)
	}
	distance, perByte, err := cfg.Costs(plainTCP, nil)
	if err != nil {
		t.Fatal(err)
	}
	// From A to the origin: five links, crossed four times, at 1 µs a byte plus headers.
	if math.Abs(distance[0][3]-0.020) > 1e-12 || math.Abs(perByte[0][3]-1e-6*1502/1460) > 1e-15 || distance[1][1] != 0 {
		t.Errorf("distances %v, per byte %v", distance, perByte)
	}
	// B's fetches fill half of the origin's way out, which makes it four times as dear for A.
	traffic := [][]float64{make([]float64, 4), {0, 0, 0, 5e5}, make([]float64, 4), make([]float64, 4)}
	if _, loaded, err := cfg.Costs(plainTCP, traffic); err != nil || math.Abs(loaded[0][3]/perByte[0][3]-4) > 1e-9 || loaded[3][0] != perByte[3][0] {
		t.Errorf("under load: %v, error %v", loaded, err)
	}
}

func TestBadConfigs(t *testing.T) {
	for want, spoil := range map[string]func(*Config, *list){
		`did you mean "nearest"`:    func(c *Config, _ *list) { c.Misses = "Nearest" },
		"an end after its start":    func(c *Config, _ *list) { c.Failures = []Failure{{Start: 5, End: 4}} },
		"a positive timeout":        func(c *Config, _ *list) { c.Patience.Timeout = 0 },
		"false-positive rate":       func(c *Config, _ *list) { c.FalsePositiveRate = 1 },
		"object 999 on surrogate 0": func(c *Config, _ *list) { c.Stores = pinned([]int{999}) },
		"at router 9":               func(c *Config, _ *list) { c.Clients[0] = 9 },
		"has origin 1":              func(c *Config, _ *list) { c.Origin[3] = 1 },
		"the rate is 0":             func(c *Config, _ *list) { c.ServerAccess.Rate = 0 },
		"asks for object 999":       func(_ *Config, l *list) { (*l)[1].Object = 999 },
		"in order of time":          func(_ *Config, l *list) { (*l)[1].Time = 0 },
	} {
		cfg, requests := line(), list{{Time: 5}, {Time: 6}}
		spoil(&cfg, &requests)
		if _, err := tryRun(netmodel.Packet, cfg, 0, requests, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
