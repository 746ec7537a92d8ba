package traces

import (
	"errors"
	"fmt"

	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// An Excerpt is a stretch of a log, and the pace at which to play it. Its zero
// value is the whole log as it happened.
type Excerpt struct {
	From  sim.Time // logged time from the first request's stamp to the start
	Span  sim.Time // logged time from the start to just past the end; 0 for the rest
	Speed float64  // how many times faster to play it; 0 for 1
}

// Excerpt returns a log of the requests in a stretch of l, with the objects and
// clients that these have. It can be used until l is closed.
func (l *Log) Excerpt(e Excerpt) (*Log, error) {
	part := &Log{contents: l.contents, speed: l.speed, excerpt: true}
	switch {
	case e == Excerpt{} || e == Excerpt{Speed: 1}:
		*part = *l
		part.excerpt = true
		return part, nil
	case e.From < 0 || e.Span < 0:
		return nil, errors.New("the start and span of an excerpt cannot be negative; give a time such as 2h")
	case e.Speed >= 1e-6 && e.Speed <= 1e9:
		part.speed *= e.Speed
	case e.Speed != 0:
		return nil, fmt.Errorf("a speed of %v is out of range; give 0.000001 to 1000000000", e.Speed)
	}
	first, err := l.records.cursor(l.part).next()
	if err != nil {
		return nil, err
	}
	start, length := first.stamp+clock.Stamp(e.From/sim.Microsecond), clock.Stamp(e.Span/sim.Microsecond)
	part.part = span{l.part.start, l.part.start}
	err = drain(l.records.cursor(l.part).next, func(r record) error {
		if r.stamp < start {
			part.part.start++
		}
		if e.Span == 0 || r.stamp < start+length {
			part.part.end++
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if part.part.start == part.part.end {
		return nil, fmt.Errorf("%s: no request falls in the span that starts %s after the first; the log lasts %.0f s, so start earlier or take longer",
			l.name, units.FormatDuration(int64(e.From)), l.stats.Span*l.speed)
	}
	if err := part.survey(); err != nil {
		return nil, err
	}
	if part.stats.Span+1/part.speed > sim.Horizon.Seconds() {
		return nil, fmt.Errorf("%s: at this speed the log lasts more than the 146 years of simulated time; raise the speed", l.name)
	}
	return part, nil
}
