package surrogate

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// closedLoop is clients that each think, ask for object 0, wait for it, and start again.
type closedLoop struct {
	think func() sim.Time
	each  uint64     // requests of each client
	due   []sim.Time // by client; sim.Horizon while it waits, and after its last request
	made  []uint64   // by client

	completed int
}

func newClosedLoop(clients int, each uint64, think func() sim.Time) *closedLoop {
	l := &closedLoop{think: think, each: each, made: make([]uint64, clients)}
	for range clients {
		l.due = append(l.due, think())
	}
	return l
}

func (l *closedLoop) Peek() (traces.Request, uint64, error) {
	client := slices.Index(l.due, slices.Min(l.due))
	if l.due[client] == sim.Horizon {
		return traces.Request{}, 0, io.EOF
	}
	return traces.Request{Time: l.due[client], Client: int32(client)}, uint64(client)*l.each + l.made[client], nil
}

func (l *closedLoop) Next() (traces.Request, error) {
	r, _, err := l.Peek()
	if err == nil {
		l.due[r.Client] = sim.Horizon
		l.made[r.Client]++
	}
	return r, err
}

func (l *closedLoop) Ended(number uint64, at sim.Time, completed bool) {
	if completed {
		l.completed++
	}
	if client := number / l.each; l.made[client] < l.each {
		l.due[client] = at + l.think()
	}
}

func TestALoneClientWaitsForEachAnswer(t *testing.T) {
	for _, model := range bothModels {
		cfg := line()
		cfg.Stores, cfg.WatchOnly = pinned([]int{0}), Done
		var ends []sim.Time
		cfg.Watch = func(e Event) { ends = append(ends, e.Time) }
		loop := newClosedLoop(1, 3, func() sim.Time { return sim.Second })
		round := sim.Second + get(2, 1000)
		err := runSource(model, cfg, loop)
		if err != nil || loop.completed != 3 || !slices.Equal(ends, []sim.Time{round, 2 * round, 3 * round}) {
			t.Errorf("%s: requests ended at %v, want every %v; error %v", model, ends, round, err)
		}
	}
}

// N clients that think for exponential times share a disk with a fixed service time S.
// This is the machine-repair model M/D/1//N. With a mean time Z away from the disk, its
// throughput by Takács's formula is
//
//	X = N / (N·S + Z/Σ), where Σ = Σ_{j<N} C(N−1, j) Π_{i≤j} (exp(i·S/Z) − 1).
func TestAClosedLoopFollowsTheMachineRepairModel(t *testing.T) {
	const service, think, requests = 1.0, 8.0, 24_000
	for _, clients := range []int{2, 8, 16} {
		away := think + get(2, 1000).Seconds()
		sum, term := 1.0, 1.0
		for j := 1; j < clients; j++ {
			term *= float64(clients-j) / float64(j) * math.Expm1(float64(j)*service/away)
			sum += term
		}
		n := float64(clients)
		throughput := n / (n*service + away/sum)
		want := n/throughput - think // the response time, by Little's law

		for _, model := range bothModels {
			cfg := line()
			cfg.Stores, cfg.Clients = pinned([]int{0}), make([]int32, clients)
			cfg.SurrogateLimits.DiskRate, cfg.WatchOnly = 958*8/service, Done
			var got float64
			cfg.Watch = func(e Event) { got += e.Outcome.Response.Seconds() / requests }
			rng := sim.Streams{Seed: 1}.Stream("test")
			loop := newClosedLoop(clients, uint64(requests/clients), func() sim.Time {
				return sim.FromSeconds(think * rng.ExpFloat64())
			})
			err := runSource(model, cfg, loop)
			if err != nil || loop.completed != requests || math.Abs(got/want-1) > 0.03 {
				t.Errorf("%d clients, %s: %d requests took %.3f s on average, want %.3f; error %v",
					clients, model, loop.completed, got, want, err)
			}
		}
	}
}

func TestASourceHearsOfRequestsThatAreGivenUp(t *testing.T) {
	cfg := line()
	cfg.Failures, cfg.WatchOnly = []Failure{{Index: 3}}, Done
	var numbers []uint64
	cfg.Watch = func(e Event) { numbers = append(numbers, e.Number) }
	cfg.Clients = []int32{0, 2}
	loop := newClosedLoop(2, 2, func() sim.Time { return sim.Second })
	err := runSource(bothModels[0], cfg, loop)
	slices.Sort(numbers)
	if err != nil || loop.completed != 0 || !slices.Equal(numbers, []uint64{0, 1, 2, 3}) {
		t.Errorf("requests %v ended, and %d were completed; error %v", numbers, loop.completed, err)
	}
}

// twoFaced is a source whose Next does not give what its Peek did.
type twoFaced struct {
	*closedLoop
	err error
}

func (s twoFaced) Next() (traces.Request, error) { return traces.Request{Object: 999}, s.err }

func TestBadWaitingSources(t *testing.T) {
	steady := func() *closedLoop { return newClosedLoop(1, 2, func() sim.Time { return sim.Second }) }
	backwards := steady()
	backwards.think = func() sim.Time { return -1 }
	for want, source := range map[string]traces.Source{
		"in order of time": backwards,
		"from Next":        twoFaced{closedLoop: steady()},
		"unreadable":       twoFaced{steady(), errors.New("unreadable")},
	} {
		if err := runSource(bothModels[0], line(), source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}
