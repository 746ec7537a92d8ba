package responsetime

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// A simulation is one run, ready to start but for the placing of its objects.
type simulation struct {
	in      *inputs.Builder
	cdn     surrogate.Config
	whole   inputs.Workload
	load    inputs.Workload // the part of the whole that is played
	learn   inputs.Workload // the part that placement may know
	engine  *sim.Engine
	network netmodel.Network
	bins    *study.Bins // of the timeline
	meter   *linkMeter  // nil unless a collector has asked for it
}

// newSimulation does all that can go wrong with a run's settings, short of placing
// its objects.
func newSimulation(in *inputs.Builder) (*simulation, error) {
	routes, err := in.Routes()
	if err != nil {
		return nil, err
	}
	s := &simulation{in: in, engine: sim.NewEngine()}
	var networkErr, loadErr error
	s.network, networkErr = newNetwork(in, s.engine, routes)
	s.whole, loadErr = in.BuildWorkload()
	if err := errors.Join(networkErr, loadErr); err != nil {
		return nil, err
	}
	if s.cdn, err = newCDN(in, routes, s.whole); err != nil {
		return nil, err
	}
	if s.cdn.Stores, err = emptyStores(in, s.whole.Site, len(s.cdn.Surrogates)); err != nil {
		return nil, err
	}
	s.whole = in.Localise(s.whole, routes, s.cdn.Clients)
	s.load = in.Played(s.whole)
	if err := cmp.Or(s.setWarmUp(), s.warnOfLateFailures()); err != nil {
		return nil, err
	}
	s.bins, err = study.NewBins(in, s.load)
	return s, err
}

// setWarmUp makes the warm-up cover the requests that placement learns from.
func (s *simulation) setWarmUp() (err error) {
	if s.cdn.WarmUp, err = study.WarmUp(s.in, s.load.Span); err != nil {
		return err
	}
	var judge inputs.Workload
	s.learn, judge, err = s.in.SplitForLearning(s.whole)
	if err != nil || s.in.CDN.Learn == 0 {
		return err
	}
	requests, err := judge.Open()
	if err != nil {
		return err
	}
	first, err := requests.Next()
	if s.in.Measure.PlaysPart() && first.Time >= s.load.Span {
		return s.in.Errorf("measure.play", "%s ends before the requests that cdn.learn leaves to measure; "+
			"raise it above %s", &s.in.Measure.Play, &s.in.CDN.Learn)
	}
	s.cdn.WarmUp = max(s.cdn.WarmUp, first.Time)
	return err
}

// run pushes objects, plays the requests, and gathers what the collectors saw.
func (s *simulation) run(ctx context.Context, files study.Files) (study.Result, error) {
	result := study.Result{Run: results.Run{
		Metrics: results.Values{}, Curves: map[string]results.Curve{}, Networks: map[string]report.Network{},
		Events: slices.Concat(study.WarmUpEvents(s.cdn.WarmUp), s.load.Events, failureBands(s.in.Failures)),
	}}
	var err error
	if s.load, err = s.load.Counted(); err != nil {
		return study.Result{}, err
	}
	if s.load.Requests == 0 {
		return study.Result{}, s.in.Errorf("measure.play",
			"%s of the workload has no request; raise it", &s.in.Measure.Play)
	}
	if s.in.CDN.Pushes() {
		gap, err := push(s.in, &s.cdn, s.learn, files)
		if err != nil {
			return study.Result{}, err
		}
		maps.Copy(result.Metrics, gap)
	}
	var collectors []study.Collector
	for _, m := range measurements {
		if c := m.start(s); c != nil {
			collectors = append(collectors, c)
		}
	}
	if s.meter != nil {
		collectors = append(collectors, s.meter)
	}
	end := study.Ending{Network: s.network}
	err = study.Watch(&s.cdn, collectors, files, func() error {
		requests, err := s.load.Open()
		if err == nil {
			end.Servers, err = surrogate.Run(ctx, s.engine, s.network, s.cdn, requests, nil)
		}
		return err
	})
	if err != nil {
		return study.Result{}, err
	}
	if err := s.checkLinkBytes(); err != nil {
		return study.Result{}, err
	}
	for _, c := range collectors {
		c.Collect(&end, &result)
	}
	return result, nil
}
