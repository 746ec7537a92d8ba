package clientgen

import (
	"container/heap"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

// RandomWalk generates transactions, each one client's walk over a site's links
// (Pallis et al., "Replication Based on Objects Load under a Content
// Distribution Network", 2006, §5.4). Transactions start uniformly in
// [0, Window) and may run on beyond it. Every client makes at least one, if
// there are enough, and the rest go to uniformly random clients.
//
// The paper leaves the walk itself open, so these rules are our choice. A walk
// starts at a uniformly random object, and its length is geometric. Each step
// follows a uniformly random link or, with chance Jump and always at a dead
// end, goes to a uniformly random object. The last walk to start is cut short
// to make the number of requests exact.
type RandomWalk struct {
	Requests int
	Clients  int
	Window   sim.Time
	Length   float64  // mean requests per transaction, 1 or more
	Jump     float64  // from 0 to 1
	Think    sim.Time // mean gap within a transaction; gaps are uniform from 0 to twice this
}

// DefaultRandomWalk returns 100,000 requests from 5,000 clients in an hour,
// with the paper's 2 minutes between requests. The mean length of 10 and the
// jump chance of 0.15 are our choice.
func DefaultRandomWalk() RandomWalk {
	return RandomWalk{Requests: 100_000, Clients: 5000, Window: sim.Hour, Length: 10, Jump: 0.15, Think: 2 * sim.Minute}
}

// Validate reports a parameter that is out of range.
func (w RandomWalk) Validate() error {
	switch {
	case !(w.Length >= 1) || math.IsInf(w.Length, 1):
		return fmt.Errorf("the mean length of a walk must be a number, 1 or more, not %v", w.Length)
	case !(w.Jump >= 0 && w.Jump <= 1):
		return fmt.Errorf("the jump chance must be from 0 to 1, not %v", w.Jump)
	case w.Think < 0 || w.Think > sim.Horizon/2:
		return fmt.Errorf("the think time must be from 0 to 73 years, not %v", w.Think)
	}
	return checkVolume(w.Requests, w.Clients, w.Window)
}

// Source streams the requests of walks over site. Starting takes time in
// proportion to the transactions, which it counts. Memory follows the clients
// and the W walks under way, and a request costs O(log W).
func (w RandomWalk) Source(site *webgraph.Site, rng *rand.Rand) (traces.Source, error) {
	if err := w.Validate(); err != nil {
		return nil, err
	}
	if site == nil || site.Objects() == 0 {
		return nil, errors.New("random walks need a site with at least one object")
	}
	if rng == nil {
		return nil, errNoGenerator
	}
	s := &walkSource{
		RandomWalk: w,
		site:       site,
		rng:        rand.New(fork(rng)),
		lengths:    walkLengths{pcg: *fork(rng), rate: -portable.Log1p(-1 / w.Length), left: w.Requests},
	}
	s.starts = arrivals{window: w.Window, left: s.lengths.count()}
	s.idle = shuffled(w.Clients, s.rng)
	s.startWalk()
	return s, nil
}

// walkLengths cuts a number of requests into walks of geometric length.
type walkLengths struct {
	pcg  rand.PCG
	rate float64 // −ln of the chance that a walk goes on
	left int
}

func (l *walkLengths) next() int {
	u := sim.Hash(l.pcg.Uint64()).Float64()
	length := 1 + int(min(-portable.Log(1-u)/l.rate, float64(l.left-1)))
	l.left -= length
	return length
}

// count returns the number of walks, by running a copy of l to its end.
func (l *walkLengths) count() int {
	walks := 0
	for rehearsal := *l; rehearsal.left > 0; walks++ {
		rehearsal.next()
	}
	return walks
}

type walkSource struct {
	RandomWalk
	site    *webgraph.Site
	rng     *rand.Rand
	lengths walkLengths
	starts  arrivals
	idle    []int32 // the clients still owed a transaction, in random order
	// live holds the walks under way and the next to start, whose first request
	// brings in the one after it.
	live walks
}

// Next implements traces.Source.
func (s *walkSource) Next() (traces.Request, error) {
	if len(s.live) == 0 {
		return traces.Request{}, io.EOF
	}
	current := s.live[0]
	if current.next.Time > sim.Horizon {
		return traces.Request{}, errors.New("a walk runs beyond the 146 years of simulated time; shorten the window, the walks or the think time")
	}
	if current.left == 1 {
		heap.Pop(&s.live)
	} else {
		s.step(&s.live[0])
		heap.Fix(&s.live, 0)
	}
	if !current.begun && s.starts.left > 0 {
		s.startWalk()
	}
	return current.next, nil
}

func (s *walkSource) startWalk() {
	client := s.nextClient()
	first := traces.Request{Time: s.starts.next(s.rng), Client: client, Object: s.anyObject()}
	// Unlike heap.Push, this does not allocate for each walk.
	s.live = append(s.live, walk{next: first, left: s.lengths.next(), later: s.starts.left})
	heap.Fix(&s.live, len(s.live)-1)
}

// nextClient picks the client of the next walk to start. The paper hands out
// the owed transactions before it draws their times, so they are a uniform
// sample of all the walks rather than the earliest.
func (s *walkSource) nextClient() int32 {
	if s.rng.IntN(s.starts.left) >= len(s.idle) {
		return s.rng.Int32N(int32(s.Clients))
	}
	client := s.idle[0]
	s.idle = s.idle[1:]
	return client
}

func (s *walkSource) step(w *walk) {
	w.begun = true
	w.left--
	w.next.Time += sim.Time(s.rng.Int64N(2*int64(s.Think) + 1))
	if links := s.site.Links(int(w.next.Object)); len(links) > 0 && s.rng.Float64() >= s.Jump {
		w.next.Object = links[s.rng.IntN(len(links))]
	} else {
		w.next.Object = s.anyObject()
	}
}

func (s *walkSource) anyObject() int32 { return int32(s.rng.IntN(s.site.Objects())) }

type walk struct {
	next  traces.Request
	left  int // requests, next included
	later int // the number of walks that start after this one
	begun bool
}

// walks is a heap ordered by next request, and then by start.
type walks []walk

func (h walks) Len() int      { return len(h) }
func (h walks) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *walks) Push(w any)   { *h = append(*h, w.(walk)) }

func (h walks) Less(i, j int) bool {
	if a, b := h[i].next.Time, h[j].next.Time; a != b {
		return a < b
	}
	return h[i].later > h[j].later
}

// Pop drops the last walk without returning it, which would allocate.
func (h *walks) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
