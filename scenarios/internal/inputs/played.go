package inputs

import (
	"errors"
	"io"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// Played returns the part of a workload that measure.play asks for. Its Requests are
// not known until [Workload.Counted] has read them.
func (in *Builder) Played(load Workload) Workload {
	if !in.Measure.PlaysPart() {
		return load
	}
	end := max(sim.Time(float64(in.Measure.Play)*float64(load.Span)), 1)
	for _, e := range load.Events {
		if e.Start >= end.Seconds() {
			in.WarnAtf("measure.play", "ends the run at %s, before the %s starts; raise it",
				new(keys.Duration(end)), e.Label)
		}
	}
	load.Span, load.Requests = end, 0
	return load.through(func(requests traces.Source) (traces.Source, error) {
		return requestsBefore{requests, end}, nil
	})
}

// Counted returns the workload with its number of requests, which it reads if need be.
func (w Workload) Counted() (Workload, error) {
	if w.Requests > 0 {
		return w, nil
	}
	requests, err := w.Open()
	for err == nil {
		if _, err = requests.Next(); err == nil {
			w.Requests++
		}
	}
	if errors.Is(err, io.EOF) {
		return w, nil
	}
	return w, err
}

// requestsBefore ends a source at a time.
type requestsBefore struct {
	traces.Source
	end sim.Time
}

func (r requestsBefore) Next() (traces.Request, error) {
	request, err := r.Source.Next()
	if err == nil && request.Time >= r.end {
		return traces.Request{}, io.EOF
	}
	return request, err
}

func (r requestsBefore) Reply() traces.Reply { return traces.ReplyOf(r.Source) }
