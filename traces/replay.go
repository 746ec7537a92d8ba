package traces

import (
	"errors"
	"io"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// A timed is a record with its place in the replay.
type timed struct {
	record
	at sim.Time
}

// replay returns a new stream of l's records, at its speed.
func (l *Log) replay() func() (timed, error) {
	next := (&exactReplay{records: l.records.cursor(l.part)}).next
	if !l.exact {
		next = (&replay{records: l.records.cursor(l.part), ahead: l.records.cursor(l.part)}).next
	}
	if l.speed == 1 {
		return next
	}
	return func() (timed, error) {
		r, err := next()
		// Whole microseconds can be written to a file and read back.
		r.at = sim.Time(float64(r.at/sim.Microsecond)/l.speed) * sim.Microsecond
		return r, err
	}
}

// renumbered streams a replay as requests.
type renumbered struct {
	log  *Log
	next func() (timed, error)
	last Reply
}

// Reply implements ReplySource.
func (s *renumbered) Reply() Reply { return s.last }

// Next implements Source.
func (s *renumbered) Next() (Request, error) {
	r, err := s.next()
	if err != nil {
		return Request{}, err
	}
	if s.last = (Reply{}); r.status != 0 {
		s.last = Reply{int(r.status), r.size}
	}
	return Request{r.at, s.log.clientOf[r.client], s.log.objectOf[r.object]}, nil
}

// replay spreads sorted records over their seconds. The n of one second get
// the times of n uniform draws from it, in ascending order: the least of m
// draws leaves a share U^(1/m) of what remained of the second. A cursor that
// runs ahead finds n, so a busy second takes no more memory than a quiet one.
type replay struct {
	records, ahead *cursor
	first          clock.Stamp // of the first record
	origin         sim.Time    // where in its second the first request fell
	played         uint64

	following record  // the record that ahead read last
	left      int     // records still to play in the current second
	remaining float64 // the share of the current second after the last request
}

func (p *replay) next() (timed, error) {
	if p.left == 0 {
		if err := p.countSecond(); err != nil {
			return timed{}, err
		}
	}
	r, err := p.records.next()
	if err != nil {
		return timed{}, err
	}
	u := sim.Hash(0).With(p.played).Float64()
	p.remaining = float64(p.remaining * portable.Exp(portable.Log(1-u)/float64(p.left)))
	within := min(sim.Time((1-p.remaining)*float64(sim.Second)), sim.Second-1)
	if p.played == 0 {
		p.first, p.origin = r.stamp, within
	}
	p.played++
	p.left--
	return timed{r, sim.Time(r.stamp-p.first)*sim.Microsecond + within - p.origin}, nil
}

// countSecond counts the records that share the next stamp.
func (p *replay) countSecond() (err error) {
	if p.played == 0 {
		p.following, err = p.ahead.next()
	}
	for second := p.following.stamp; err == nil && p.following.stamp == second; p.left++ {
		p.following, err = p.ahead.next()
	}
	p.remaining = 1
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// exactReplay streams sorted records at their own times.
type exactReplay struct {
	records *cursor
	first   clock.Stamp
	started bool
}

func (p *exactReplay) next() (timed, error) {
	r, err := p.records.next()
	if err != nil {
		return timed{}, err
	}
	if !p.started {
		p.first, p.started = r.stamp, true
	}
	return timed{r, sim.Time(r.stamp-p.first) * sim.Microsecond}, nil
}
