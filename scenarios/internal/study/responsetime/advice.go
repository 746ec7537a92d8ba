package responsetime

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// warnOfLateFailures names the failures that start when no request is left to see them.
// It looks only past the workload's span, which is cheap. The run itself finds the others.
func (s *simulation) warnOfLateFailures() error {
	for _, f := range s.in.Failures {
		seen, err := s.load.LastsUntil(sim.Time(f.Start))
		if err != nil {
			return err
		}
		if !seen {
			s.warnOfLateFailure(f)
		}
	}
	return nil
}

func (s *simulation) warnOfLateFailure(f config.Failure) {
	s.in.Warnf("%v", f.At.Errorf("failures", "%s %s fails at %s, after the workload's last request; "+
		"start it earlier, or lengthen the workload", f.Kind, f.Subject(strings.TrimSpace), &f.Start))
}

// advice warns of settings that a run shows to have missed their mark.
var advice = measurement{
	start: func(s *simulation) study.Collector {
		a := &adviser{simulation: s}
		const mostPairs = 1 << 30 // a bit each
		pairs := int64(len(s.cdn.Surrogates)) * int64(len(s.cdn.Sizes))
		if s.in.CDN.Cache != "" && slices.Contains(s.in.Exceeded, "cdn.storage") && pairs <= mostPairs {
			a.asked = make([]uint64, (pairs+63)/64)
		}
		return a
	},
}

type adviser struct {
	onDone
	*simulation
	last     sim.Time // when the last request ended
	measured bool     // whether any request started after the warm-up

	// asked has a bit for each surrogate and object. It is nil unless the run has
	// caches, and the sweep a larger storage.
	asked                 []uint64
	misses, firstRequests int64
}

func (a *adviser) Observe(e *surrogate.Event) {
	o := &e.Outcome
	counts := o.Request.Time >= a.cdn.WarmUp
	a.last, a.measured = e.Time, a.measured || counts
	if a.asked == nil || o.Server >= len(a.cdn.Surrogates) || o.Served == surrogate.Aborted {
		return
	}
	pair := o.Server*len(a.cdn.Sizes) + int(o.Request.Object)
	word, bit := &a.asked[pair/64], uint64(1)<<(pair%64)
	if counts && o.Served != surrogate.Local {
		a.misses++
		if *word&bit == 0 {
			a.firstRequests++
		}
	}
	*word |= bit
}

func (a *adviser) Collect(*study.Ending, *study.Result) {
	for _, f := range a.in.Failures {
		if sim.Time(f.Start) > a.last {
			a.warnOfLateFailure(f)
		}
	}
	if !a.measured {
		a.in.WarnAtf("measure.warm_up", "ends after the last request, so nothing is measured; shorten it")
	}
	if a.misses > 0 && 10*a.firstRequests >= 9*a.misses {
		a.in.WarnAtf("cdn.storage", "at %s, nine misses in ten or more are the first request for an object at "+
			"its surrogate, which more storage cannot prevent; sweep smaller sizes, or play more requests "+
			"and set measure.warm_up", &a.in.CDN.Storage)
	}
}
