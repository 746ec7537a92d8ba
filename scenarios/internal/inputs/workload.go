package inputs

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/cdnlab/cdnlab/clientgen"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

// A Workload is a site and the requests for it.
type Workload struct {
	Site     *webgraph.Site
	Clients  int
	Requests int64
	// Open starts the requests afresh. They are the same each time.
	Open func() (traces.Source, error)
	// Span is the nominal length: the window, or the span of a log. Walks may
	// run on past it.
	Span   sim.Time
	Events []results.Event
	Crowd  *AddedCrowd // nil if there is none
}

// BuildWorkload returns the requests of the run, with any daily cycle, drift of
// popularity and flash crowd.
func (in *Builder) BuildWorkload() (Workload, error) {
	load, err := in.UsualWorkload()
	for _, add := range []func(Workload) (Workload, error){in.withCycle, in.withDrift, in.withCrowd} {
		if err == nil {
			load, err = add(load)
		}
	}
	return load, err
}

// UsualWorkload returns the requests as they are generated or logged.
func (in *Builder) UsualWorkload() (Workload, error) {
	site, err := in.BuildSite()
	if err != nil {
		return Workload{}, err
	}
	if in.Workload.File == "" {
		g := in.Workload.Generate
		return Workload{
			Site: site, Clients: g.Clients, Requests: int64(g.Requests), Span: sim.Time(g.Window),
			Open: func() (traces.Source, error) { return in.GenerateRequests(site) },
		}, nil
	}
	log, err := in.readLog()
	if err != nil {
		return Workload{}, err
	}
	for _, warning := range []string{log.Skipped(), log.Assumed()} {
		if warning != "" {
			in.Warnf("%s", warning)
		}
	}
	if warning := log.Enlarged(); warning != "" && in.Study != "streaming" { // streams have no size
		in.Warnf("%s", warning)
	}
	stats, name := log.Stats(), in.Workload.File.List()[0]
	for _, warning := range stats.Warnings {
		in.Warnf("%s: %s", name, warning)
	}
	in.notes = append(in.notes, name+": read as "+stats.ReadAs)
	return Workload{
		Site: site, Clients: stats.Clients, Requests: stats.Requests,
		Span: max(sim.FromSeconds(stats.Span), sim.Second),
		Open: func() (traces.Source, error) { return log.Requests(), nil },
	}, nil
}

// GenerateRequests starts the requests that workload.generate describes.
func (in *Builder) GenerateRequests(site *webgraph.Site) (source traces.Source, err error) {
	g, rng := in.Workload.Generate, in.Streams().Stream("requests")
	if g.Model == "zipf" {
		zipf := clientgen.Zipf{
			Exponent: g.Exponent, Requests: g.Requests, Clients: g.Clients, Window: sim.Time(g.Window),
		}
		source, err = zipf.Source(site.Objects(), rng)
	} else {
		source, err = clientgen.RandomWalk{
			Requests: g.Requests, Clients: g.Clients, Window: sim.Time(g.Window),
			Length: g.Length, Jump: float64(g.Jump), Think: sim.Time(g.Think),
		}.Source(site, rng)
	}
	if err != nil {
		return nil, in.Errorf("workload.generate", "%v", err)
	}
	return source, nil
}

// readLog returns the run's excerpt of its log. The files are read once, however
// many excerpts a sweep takes.
func (in *Builder) readLog() (*traces.Log, error) {
	w, logs := in.Workload, &in.Shared.Files.logs
	reader := traces.Reader{
		Format: w.Format, LogFormat: w.LogFormat, Statuses: w.Statuses.Codes,
		Columns: w.Columns.Pairs, TimeFormat: w.TimeFormat,
		SizesFile: string(w.SizesFile), ObjectSize: int64(w.ObjectSize),
	}
	part := traces.Excerpt{From: sim.Time(w.From), Span: sim.Time(w.Span), Speed: w.Speed}
	key := fmt.Sprintf("%q %#v", w.File, reader)
	log, err := logs.get(key, func() (*traces.Log, error) { return reader.ReadLog(w.File.List()...) })
	if whole := log; err == nil {
		log, err = logs.get(fmt.Sprintf("%s %#v", key, part), func() (*traces.Log, error) {
			return whole.Excerpt(part)
		})
	}
	if err != nil {
		return nil, in.Errorf("workload.file", "%v", err)
	}
	return log, nil
}

// SplitForLearning returns the part of a workload that placement learns from, and the part
// on which it is judged. Without cdn.learn both are the whole.
func (in *Builder) SplitForLearning(load Workload) (learn, judge Workload, err error) {
	if in.CDN.Learn == 0 {
		return load, load, nil
	}
	first := int64(math.Round(float64(in.CDN.Learn) * float64(load.Requests)))
	if first == 0 || first == load.Requests {
		return learn, judge, in.Errorf("cdn.learn",
			"%s of %s requests leaves none to learn from or none to judge by; "+
				"change the share or make more requests",
			&in.CDN.Learn, input.Count(load.Requests))
	}
	return load.part(0, first), load.part(first, load.Requests), nil
}

// through returns the workload with its requests passed through a filter.
func (w Workload) through(filter func(traces.Source) (traces.Source, error)) Workload {
	open := w.Open
	w.Open = func() (traces.Source, error) {
		requests, err := open()
		if err != nil {
			return nil, err
		}
		return filter(requests)
	}
	return w
}

// part returns the workload of the requests numbered from first to before end.
func (w Workload) part(first, end int64) Workload {
	w.Requests = end - first
	return w.through(func(requests traces.Source) (traces.Source, error) {
		for range first {
			if _, err := requests.Next(); err != nil {
				return nil, err
			}
		}
		return &firstRequests{requests, end - first}, nil
	})
}

// firstRequests ends a source early.
type firstRequests struct {
	traces.Source
	left int64
}

func (f *firstRequests) Next() (traces.Request, error) {
	f.left--
	if f.left < 0 {
		return traces.Request{}, io.EOF
	}
	return f.Source.Next()
}

func (f *firstRequests) Reply() traces.Reply { return traces.ReplyOf(f.Source) }

// LastsUntil reports whether any request starts at or after a time. It reads the
// requests only if the time is past the workload's nominal span.
func (w Workload) LastsUntil(t sim.Time) (bool, error) {
	if t < w.Span {
		return true, nil
	}
	requests, err := w.Open()
	for err == nil {
		var r traces.Request
		if r, err = requests.Next(); err == nil && r.Time >= t {
			return true, nil
		}
	}
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	return false, err
}
