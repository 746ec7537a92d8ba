package formats

import (
	"bytes"
	"slices"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// SquidExample shows the format in messages.
const SquidExample = "1066038165.382 345 192.0.2.1 TCP_MISS/200 2836 GET http://example.org/a.jpg - DIRECT/192.0.2.9 image/jpeg"

// fitsSquid looks for prefixes only on a few lines, since that takes long.
func fitsSquid(s *sample) bool {
	return slices.ContainsFunc(s.lines, func(line []byte) bool { return parseSquid(line, new(Entry)) }) ||
		s.parses(squidParser, s.probe(), 1) > 0
}

func squidParser(f *File) (lineParser, error) {
	into := new(Entry)
	skipper := (&prefixSkipper{match: func(line []byte) bool { return parseSquid(line, into) }}).settle(f.sample.probe())
	return func(line []byte, e *Entry) (Reason, error) {
		into = e
		prefix, ok := skipper.skip(line)
		if !ok {
			return Malformed, nil
		}
		f.notePrefix(prefix)
		return f.Statuses.judge(e), nil
	}, nil
}

// parseSquid reads Squid's native format,
//
//	time elapsed client result/status bytes method URL user hierarchy/peer type
//
// Squid stamps a line when the reply ends, so the request came the elapsed
// milliseconds earlier. The bytes include the reply's headers.
func parseSquid(line []byte, e *Entry) bool {
	var words [7][]byte
	rest := bytes.TrimLeft(line, " \t")
	for i := range words {
		words[i], rest = cutColumn(rest)
	}
	result, code, _ := bytes.Cut(words[3], []byte("/"))
	elapsed, status := digits.Value(bytes.TrimPrefix(words[1], []byte("-")), 1<<40), digits.Value(code, 999)
	if e.Size = digits.Value(words[4], MaxSize); min(elapsed, status, e.Size) < 0 || len(words[6]) == 0 {
		return false
	}
	end, timed := clock.Seconds.Times(words[0])
	if words[1][0] == '-' { // the clock was put back
		elapsed = 0
	}
	e.Taken, e.Timed, e.Cache = clock.Stamp(elapsed)*clock.Millisecond, true, fields.OutcomeOf(result)
	e.Stamp, e.Status = end-e.Taken, int(status)
	e.Client, e.get, e.Target = words[2], string(words[5]) == "GET", words[6]
	e.Open, e.Width = len(rest) == 0, 1+count(len(rest) > 0)
	return timed
}
