package playback

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// script is a source of given requests, which then ends with err.
type script struct {
	requests []traces.Request
	err      error
}

func (s *script) Next() (r traces.Request, err error) {
	if len(s.requests) == 0 {
		return r, s.err
	}
	r, s.requests = s.requests[0], s.requests[1:]
	return r, nil
}

// The nodes of the line, and its objects. R is a router without a surrogate.
//
//	O ─ R ─ A ─ B
const O, R, A, B, x, y = 0, 1, 2, 3, 0, 1

// world has the origin at O, and a client at each node with the node's number.
func world(t testing.TB, capacity int64, ends ...[2]int) *Config {
	t.Helper()
	var links []topology.Link
	for _, e := range ends {
		links = append(links, topology.Link{A: e[0], B: e[1]})
	}
	graph, err := topology.New(4, links)
	if err != nil {
		t.Fatal(err)
	}
	return &Config{
		Graph: graph, Capacity: slices.Repeat([]int64{capacity}, 2*len(links)), Duration: sim.Minute,
		Origin: []int{O, O}, Clients: []int32{O, R, A, B}, Surrogates: []int{A, B},
		End: sim.Hour, BinEdge: hourly, Bin: func(Load) {}, Request: func(Outcome) {},
	}
}

func line(t testing.TB, capacity int64) *Config {
	return world(t, capacity, [2]int{O, R}, [2]int{R, A}, [2]int{A, B})
}

// A step is a request and what must follow it: the stream's source and hops,
// then T for x and y at A and at B, with a star where the object is stored.
type step struct {
	client, object int32
	want           string
}

// follow plays a step each second.
func follow(t *testing.T, c *Config, steps []step) {
	t.Helper()
	source := &script{err: io.EOF}
	for i, s := range steps {
		source.requests = append(source.requests, traces.Request{Time: sim.Time(i) * sim.Second, Client: s.client, Object: s.object})
	}
	p, done := newPlayer(c, source), 0
	c.Request = func(o Outcome) {
		got := fmt.Sprintf("%c%d", "ORAB"[o.Source], o.Hops)
		if o.Refused {
			got = "refused"
		}
		for _, node := range []int{A, B} {
			got += " |"
			for object := range int32(2) {
				a := p.stores.accounts[node][object]
				if a == nil {
					a = &account{}
				}
				if got += fmt.Sprint(" ", a.transport); a.stored {
					got += "*"
				}
			}
		}
		if got != steps[done].want {
			t.Errorf("request %d: got %q, want %q", done+1, got, steps[done].want)
		}
		done++
	}
	if err := p.engine.Run(t.Context()); err != nil || done != len(steps) {
		t.Fatalf("%d of %d requests: %v", done, len(steps), err)
	}
}

func TestSurvivalOfTheFittestOnPaper(t *testing.T) {
	c := line(t, 100)
	c.Slots = 1
	follow(t, c, []step{
		{B, x, "O3 | 2* 0 | 3* 0"},  // x passes A after 2 hops and B after 3; both have room
		{B, y, "O3 | 2* 2 | 3* 3"},  // y only ties, so x stays
		{A, y, "O2 | 2 4* | 3* 3"},  // y overtakes x at A
		{B, x, "B0 | 2 4* | 6* 3"},  // B saves the 3 hops from the origin
		{A, x, "B1 | 3 4* | 9* 3"},  // B is nearer than the origin, so x earns A only 1
		{A, x, "B1 | 4 4* | 12* 3"}, // a tie
		{A, x, "B1 | 5* 4 | 15* 3"}, // x is back, on the score that it kept
		{B, x, "B0 | 5* 4 | 16* 3"}, // with a copy next door, B saves only 1
		{B, y, "O3 | 5 6* | 16* 6"}, // A takes y as it passes
	})
}

// The requests at R pass no surrogate: they only make the copies pay.
func TestStorageRentingOnPaper(t *testing.T) {
	c := line(t, 100)
	c.Renting, c.Rent = true, 0.75
	follow(t, c, []step{ //           T − 0.75 S at A      at B
		{B, x, "O3 | 2* 0 | 3* 0"}, // 2 − 0               3 − 0
		{R, y, "O1 | 2* 0 | 3* 0"}, // 2 − 0.75            3 − 0.75
		{R, y, "O1 | 2* 0 | 3* 0"}, // 2 − 1.5             3 − 1.5
		{R, y, "O1 | 2 0 | 3* 0"},  // 2 − 2.25: dropped   3 − 2.25
		{R, y, "O1 | 2 0 | 3 0"},   //                     3 − 3: dropped
		{A, x, "O2 | 4* 0 | 3 0"},  // 4 − 2.25: stored
		{B, x, "A1 | 6* 0 | 4* 0"}, // 6 − 3               4 − 3: stored
		{B, x, "B0 | 6* 0 | 5* 0"}, // 6 − 3.75            5 − 3.75
		{R, y, "O1 | 6* 0 | 5* 0"}, // 6 − 4.5             5 − 4.5
		{R, y, "O1 | 6* 0 | 5 0"},  // 6 − 5.25            5 − 5.25: dropped
		{R, y, "O1 | 6 0 | 5 0"},   // 6 − 6: dropped
	})
}

func TestACopyInDebtIsNotStoredAgainAtOnce(t *testing.T) {
	c := line(t, 100)
	c.Renting, c.Rent = true, 4
	follow(t, c, []step{
		{A, x, "O2 | 2* 0 | 0 0"}, // 2 − 0
		{A, x, "O2 | 4 0 | 0 0"},  // 2 − 4: dropped; 4 − 4 is still not positive
		{A, x, "O2 | 6* 0 | 0 0"}, // 6 − 4
	})
}

func TestLoadedLinksRaiseTheScoresBeyondThem(t *testing.T) {
	c := line(t, 3)
	c.Slots, c.Gamma = 1, 1
	follow(t, c, []step{
		{A, x, "O2 | 2* 0 | 0 0"},        // two idle links
		{R, y, "O1 | 2* 0 | 0 0"},        // O–R now has 2 streams of 3, and costs 3
		{A, y, "O2 | 2 4* | 0 0"},        // 3 + ⌊1.5⌋
		{A, x, "refused | 2 4* | 0 0"},   // O–R is full, and nothing passes
		{B, y, "A1 | 2 10* | 0 1*"},      // A saves 3 on the full link and 3 on R–A
		{R, y, "A1 | 2 11* | 0 1*"},      // round the full link; A's nearest other is now B
		{B, x, "refused | 2 11* | 0 1*"}, // no way round
	})
}

// On the ring O ─ R ─ A ─ B ─ O, R is one hop from the origin or three.
func TestBalancingTakesTheLongWayRound(t *testing.T) {
	for gamma, want := range map[float64][]int{
		0: {1, 1, 1, 1, 1, 3, 3}, // only when the link is full
		1: {1, 1, 1, 1, 3, 3, 3}, // it costs 1, 1, 1, 2 and then 5
		2: {1, 1, 1, 3, 3, 1, 3}, // 1, 1, 2, 6 and 25, against 3, 3, 6 and 18
	} {
		c := world(t, 5, [2]int{O, R}, [2]int{R, A}, [2]int{A, B}, [2]int{B, O})
		var got []int
		c.Gamma, c.Request = gamma, func(o Outcome) { got = append(got, o.Hops) }
		if _, err := Play(t.Context(), c, &script{slices.Repeat([]traces.Request{{Client: R}}, 7), io.EOF}); err != nil {
			t.Fatal(err)
		}
		if gamma == 2 { // the sixth is a tie at 6, so only the totals are fixed
			slices.Sort(got[5:])
		}
		if !slices.Equal(got, want) {
			t.Errorf("γ = %v: hops %v, want %v", gamma, got, want)
		}
	}
}

func TestLinkCostGivesTable1(t *testing.T) {
	for load, want := range map[int64]float64{0: 1, 499: 1, 500: 2, 900: 10, 950: 20, 990: 100, 999: 1000} {
		if got := linkCost(load, 1000, 1); got != want {
			t.Errorf("%d streams of 1,000 cost %v, want %v", load, got, want)
		}
		if got := linkCost(load, 1000, 0); got != 1 {
			t.Errorf("with γ = 0, %d streams cost %v", load, got)
		}
	}
	if got := linkCost(999, 1000, 1.0/3); got != 10 {
		t.Errorf("the cube root of 1,000 is %v", got)
	}
}

// One link with Poisson arrivals is Erlang's loss system, whose formula holds
// for any law of durations, and it carries what is not refused.
func TestRefusalsFollowErlangB(t *testing.T) {
	const requests, offered = 200_000, 10.0
	for _, capacity := range []int64{5, 10, 15} {
		c := line(t, capacity)
		c.Clients, c.End = []int32{R}, requests/offered*sim.Minute
		var refused float64
		c.Request = func(o Outcome) {
			if o.Refused {
				refused++
			}
		}
		source, err := clientgen.Zipf{Requests: requests, Clients: 1, Window: c.End}.Source(2, sim.Streams{Seed: 1}.Stream("requests"))
		if err != nil {
			t.Fatal(err)
		}
		load, err := Play(t.Context(), c, source)
		want := 1.0
		for n := range capacity {
			want = offered * want / (float64(n+1) + offered*want)
		}
		if got := refused / requests; err != nil || math.Abs(got-want) > 0.003 {
			t.Errorf("capacity %d: refused %v, want %v (%v)", capacity, got, want, err)
		}
		if carried := offered * (1 - want); math.Abs(load.Arcs[0]-carried) > 0.03 || load.Origins != load.Arcs[0] {
			t.Errorf("capacity %d: load %v and %v from the origin, want %v", capacity, load.Arcs[0], load.Origins, carried)
		}
	}
}

// Streams play over minutes 0–1 and 1–2 on a link with room for one.
func TestLoadsAreMeansOverTime(t *testing.T) {
	c := line(t, 1)
	c.WarmUp, c.End = 90*sim.Second, 150*sim.Second
	c.BinEdge = func(bin int) sim.Time { return min(sim.Time(bin)*80*sim.Second, c.End) }
	var bins []float64
	c.Bin = func(l Load) { bins = append(bins, l.Arcs[0]) }
	load, err := Play(t.Context(), c, &script{[]traces.Request{{Client: R}, {Time: sim.Minute, Client: R}}, io.EOF})
	if err != nil || load.Arcs[0] != 0.5 || !slices.Equal(bins, []float64{1, 4.0 / 7}) {
		t.Errorf("load %v, bins %v, error %v", load.Arcs, bins, err)
	}
}

func TestABrokenSourceFailsTheRun(t *testing.T) {
	for requests := range 2 {
		if _, err := Play(t.Context(), line(t, 1), &script{make([]traces.Request, requests), io.ErrUnexpectedEOF}); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("after %d requests: %v", requests, err)
		}
	}
}

func hourly(bin int) sim.Time { return sim.Time(bin) * sim.Hour }
