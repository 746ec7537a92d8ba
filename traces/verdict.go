package traces

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

// This file tells a user how a log was read, so that a wrong reading shows.

// describe says what was taken for the time, client, object and size of the first request.
func (s *source) describe(e *formats.Entry) string {
	from := func(roles ...string) string {
		var names []string
		for _, role := range roles {
			if name, has := s.file.Columns[role]; has {
				names = append(names, input.Printable(name))
			}
		}
		if names == nil {
			return ""
		}
		return " (" + strings.Join(names, ", ") + ")"
	}
	when := e.Stamp.Time().Format(time.RFC3339Nano)
	if !isDated(e.Stamp) {
		when = strconv.FormatFloat(float64(e.Stamp)/1e6, 'f', -1, 64) + " s"
	}
	client, object, size := "no client", string(e.Target), "size "+input.Count(e.Size)+from("size")
	if len(e.Client) > 0 {
		client = "client " + input.Quote(string(e.Client)) + from("client")
	}
	if origin, _ := cutURL(e); origin == nil && len(e.Host) > 0 && !s.index.oneHost {
		object = joinHost(string(e.Host), object)
	}
	if s.sizeless {
		size = "no size"
	} else if s.sizes != nil || s.ObjectSize > 0 {
		size = "size " + input.Count(e.Size) + " (as given)"
	}
	return fmt.Sprintf("%s; the first request has time %s%s, %s, object %s%s and %s",
		s.file.ReadAs(), when, from("date", "time"), client, input.Quote(object), from("host", "object", "query"), size)
}

// doubtResult notes what a real log hardly ever has, and a misread one often does.
func (in *reading) doubtResult() {
	const few, many = 5, 100 // requests, below which chance explains these
	const check = "; check which field was taken for it, and choose another with --columns or --log-format " +
		"(workload.columns or workload.log_format in a scenario)"
	x := in.index
	clients := int64(len(x.clients.names))
	for _, d := range []struct {
		holds bool
		text  string
	}{
		{x.requests >= few && int64(len(x.sizes)) == x.requests, "no object is asked for twice, so every cache would always miss"},
		{x.requests >= many && len(x.sizes) == 1, "every request is for one object"},
		{x.bytes == 0 && !in.sizeless, "the requests have no bytes at all, since every size is 0"},
		{x.requests >= many && x.first == x.last, "every request has the same time"},
		{x.requests >= many && x.drawn == 0 && clients == x.requests, "no client asks twice"},
		{x.requests >= many && x.drawn == 0 && clients == 1, "every request has the same client, which may be a proxy"},
	} {
		if d.holds {
			formats.AddOnce(&in.doubts, d.text+check)
		}
	}
	if malformed := in.tally.by[formats.Malformed]; malformed >= few && 2*malformed > in.tally.lines {
		formats.AddOnce(&in.doubts, "most lines could not be read, so the requests may be a small part of the log; "+
			"if those lines are requests too, give their layout with --log-format (workload.log_format in a scenario)")
	}
}
