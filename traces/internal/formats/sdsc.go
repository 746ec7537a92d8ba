package formats

import (
	"bytes"
	"regexp"
)

const sdscExample = "1+1: Tue Aug 22 00:00:03 1995 (/a.gif): Sent binary: GET /a.gif HTTP/1.0"

// sdscLine has the client, time, file, operation and remainder of a line that
// the GN server wrote, as in the Internet Traffic Archive's SDSC-HTTP.
var sdscLine = regexp.MustCompile(`^\s*(\S+):\s+([A-Z][a-z]{2}\s+[A-Z][a-z]{2}\s+\d\d?\s+\d\d:\d\d:\d\d\s+\d{4})\s+\((.*?)\):\s+([^:]+):\s*(.*)`)

func fitsSDSC(s *sample) bool { return s.has(sdscParser) }

// sdscParser takes an operation that starts with "Sent" for status 200. The
// object is the file that was sent, whose size is not logged.
func sdscParser(f *File) (lineParser, error) {
	return func(line []byte, e *Entry) (why Reason, err error) {
		if !bytes.Contains(line, []byte("):")) {
			return Malformed, nil
		}
		parts := sdscLine.FindSubmatch(line)
		if parts == nil {
			return Malformed, nil
		}
		if e.Stamp, err = f.clock.Read(parts[2]); err != nil {
			return Malformed, err
		}
		e.Client, e.Target, e.Size, e.Status = parts[1], parts[3], AbsentSize, 200
		switch operation, request := parts[4], parts[5]; {
		case !bytes.HasPrefix(operation, []byte("Sent")) || len(e.Target) == 0:
			return Failed, nil
		case bytes.HasSuffix(operation, []byte("redirection")):
			return Redirect, nil
		case bytes.HasSuffix(operation, []byte("header")) || bytes.HasPrefix(request, []byte("POST")) || bytes.HasPrefix(request, []byte("HEAD")):
			return NotGet, nil
		}
		e.get = true
		return f.Statuses.judge(e), nil
	}, nil
}
