package inputs

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

func (in *Builder) withCycle(load Workload) (Workload, error) {
	d := in.Workload.Daily
	if d.Swing == 0 {
		return load, nil
	}
	daily := clientgen.Daily{
		Swing: float64(d.Swing), Peak: sim.Time(d.Peak), Period: sim.Time(d.Period), Span: load.Span,
	}
	if err := daily.Validate(); err != nil {
		return load, in.Errorf("workload.daily", "%v", err)
	}
	if span := keys.Duration(load.Span); span < d.Period/2 {
		in.WarnAtf("workload.daily",
			"the workload lasts %s, less than half the period of %s, so it shows little of the cycle",
			&span, &d.Period)
	}
	return load.through(daily.Source), nil
}

func (in *Builder) withDrift(load Workload) (Workload, error) {
	drift := clientgen.Drift{HalfLife: sim.Time(in.Workload.Drift.HalfLife), Objects: load.Site.Objects()}
	if drift.HalfLife == 0 {
		return load, nil
	}
	if err := drift.ValidateFor(load.Span, load.Requests); err != nil {
		return load, in.Errorf("workload.drift.half_life", "%v", err)
	}
	return load.through(func(requests traces.Source) (traces.Source, error) {
		return drift.Source(requests, in.Streams().Stream("drift"))
	}), nil
}

func (in *Builder) withCrowd(load Workload) (Workload, error) {
	c := in.Workload.FlashCrowd
	if c.Size == 0 {
		return load, nil
	}
	if span := keys.Duration(load.Span); c.Start >= span {
		return load, in.Errorf("workload.flash_crowd.start",
			"is %s, but the workload ends at %s; start the crowd earlier", &c.Start, &span)
	}
	objects, err := in.CrowdObjects(load.Site)
	if err != nil {
		return load, in.Errorf("workload.flash_crowd.objects", "%v", err)
	}
	crowd := clientgen.FlashCrowd{
		Start: sim.Time(c.Start), Ramp: sim.Time(c.Ramp), Duration: sim.Time(c.Duration), Span: load.Span,
		Rate: (c.Size - 1) * float64(load.Requests) / load.Span.Seconds(), Clients: load.Clients,
		Objects: objects,
	}
	if err := crowd.Validate(); err != nil {
		return load, in.Errorf("workload.flash_crowd", "%v", err)
	}
	if crowd.Requests() == 0 {
		return load, nil
	}
	if crowd.Start+crowd.Ramp+crowd.Duration > load.Span {
		span := keys.Duration(load.Span)
		in.WarnAtf("workload.flash_crowd", "is cut off when the workload ends at %s, before its peak is over; "+
			"start it earlier, shorten it, or lengthen the workload", &span)
	}
	load.Requests += crowd.Requests()
	load.Events = append(load.Events, results.Event{
		Label: "flash crowd", Start: crowd.Start.Seconds(), End: crowd.End().Seconds(),
	})
	load.Crowd = &AddedCrowd{crowd.Requests(), load.Open, func(requests traces.Source) (traces.Source, error) {
		return crowd.Source(requests, in.Streams().Stream("flash crowd"))
	}}
	return load.through(load.Crowd.add), nil
}

// An AddedCrowd keeps a workload's usual requests apart from its flash crowd.
type AddedCrowd struct {
	Requests int64
	usual    func() (traces.Source, error)
	add      func(traces.Source) (traces.Source, error)
}

// throughUsual is like through, but lets a flash crowd pass by the filter.
func (w Workload) throughUsual(filter func(traces.Source) (traces.Source, error)) Workload {
	if w.Crowd == nil {
		return w.through(filter)
	}
	w.Open = w.Crowd.usual
	w = w.through(filter)
	w.Crowd = &AddedCrowd{w.Crowd.Requests, w.Open, w.Crowd.add}
	return w.through(w.Crowd.add)
}

// CrowdObjects returns the objects that the flash crowd asks for.
func (in *Builder) CrowdObjects(site *webgraph.Site) ([]int32, error) {
	set := in.Workload.FlashCrowd.Objects
	if set.Count > site.Objects() {
		return nil, fmt.Errorf("the site has only %s objects; ask for no more than that",
			input.Count(site.Objects()))
	}
	if set.Count == 0 {
		return namedObjects(site, set.Names)
	}
	objects := make([]int32, set.Count)
	for i, k := range in.Streams().Stream("flash crowd objects").Perm(site.Objects())[:set.Count] {
		objects[i] = int32(k)
	}
	return objects, nil
}

func namedObjects(site *webgraph.Site, names []string) ([]int32, error) {
	listed := make(map[string]int, len(names))
	for i, name := range names {
		listed[name] = i
	}
	objects := slices.Repeat([]int32{-1}, len(names))
	for k := range site.Objects() {
		if i, ok := listed[site.Name(k)]; ok {
			objects[i] = int32(k)
		}
	}
	if i := slices.Index(objects, -1); i >= 0 {
		return nil, fmt.Errorf("the site has no object %s; its names run from %s to %s",
			input.Quote(names[i]), input.Quote(site.Name(0)), input.Quote(site.Name(site.Objects()-1)))
	}
	return objects, nil
}
