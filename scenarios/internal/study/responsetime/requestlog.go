package responsetime

import (
	"encoding/csv"
	"io"
	"slices"

	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
	"github.com/cdnlab/cdnlab/webgraph"
)

var requestLog = measurement{
	start: func(s *simulation) study.Collector {
		if !s.in.Measure.Requests {
			return nil
		}
		return &requestLines{layout: &s.cdn.Layout, site: s.load.Site}
	},
}

// requestLines is a [study.Log] with a line for each request, as it ends.
type requestLines struct {
	onDone
	layout *surrogate.Layout
	site   *webgraph.Site
	out    *csv.Writer
}

func (*requestLines) File() string { return "requests.csv" }

func (l *requestLines) Start(w io.Writer) (finish func() error) {
	l.out = csv.NewWriter(w)
	l.write([]string{
		"time_s", "client", "size", "response_s", "retries", "object", "served", "server_kind", "server",
	})
	return func() error {
		l.out.Flush()
		return l.out.Error()
	}
}

func (l *requestLines) write(row []string) { _ = l.out.Write(row) } // finish reports the error

func (l *requestLines) Observe(e *surrogate.Event) {
	o := &e.Outcome
	l.write(slices.Concat(
		study.Cells(o.Request.Time.Seconds(), float64(o.Request.Client), float64(o.Size),
			o.Response.Seconds(), float64(o.Retries)),
		[]string{report.Cell(l.site.Name(int(o.Request.Object))), o.Served.String()},
		serverName(l.layout, o.Server)))
}

func (*requestLines) Collect(*study.Ending, *study.Result) {}
