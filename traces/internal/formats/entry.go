package formats

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// Sizes that are none.
const (
	unknownSize = -1 // this line has none
	// AbsentSize is that of a file with no place for one.
	AbsentSize = -2
)

// MaxSize is about 1 PB, and beyond any one reply.
const MaxSize = 1 << 50

// An Entry is a line of a log, whatever its format. Its slices are valid until the next is
// read. A format leaves alone the fields that it never has.
type Entry struct {
	Stamp                clock.Stamp
	Client, Host, Target []byte
	Status               int
	Size                 int64 // of the reply, or AbsentSize
	Total                int64 // of the whole object, or 0 if the line does not say
	Copies               int64 // further requests that the line stands for
	// Verbatim is whether the target is a name, even if it looks like a URL.
	Verbatim bool

	// What the server says of itself and of the client.
	Cache fields.Outcome
	Timed bool
	Taken clock.Stamp
	Where Where

	// What shows whether a last line was cut.
	Unended bool // it has no line end
	Open    bool // it stops in a field that we use
	Width   int  // a count of its fields, to compare with other lines

	get bool
}

// Where has the site that served a request, and then its client's country, city, latitude
// and longitude.
type Where [5][]byte

var whereRoles = [...]fields.Role{fields.Site, fields.Country, fields.City, fields.Latitude, fields.Longitude}

// A Reason says why a line of a log is not a request.
type Reason int

// The reasons.
const (
	NotSkipped Reason = iota
	Malformed
	CutShort
	NotGet
	NotModified
	Redirect
	PartialContent
	Failed
	OtherStatus
	NoSize
	// noEntry is a comment or header, which is not counted.
	noEntry
)

// Statuses are those of the replies that count as requests. None means 200 alone.
type Statuses []int

// Check refuses a number that is no status.
func (s Statuses) Check() error {
	for _, status := range s {
		if status < 100 || status > 599 {
			return fmt.Errorf("%d is not an HTTP status; list some from 100 to 599, such as 200, 206 and 304", status)
		}
	}
	return nil
}

func (s Statuses) have(status int) bool {
	return len(s) == 0 && status == 200 || slices.Contains(s, status)
}

// judge applies the rule that a request is a GET with one of the statuses, and a size.
// Servers log none for a reply with no body, which any but a 200 or a 206 may be.
func (s Statuses) judge(e *Entry) Reason {
	switch {
	case !e.get:
		return NotGet
	case !s.have(e.Status):
		return reasonOf(e.Status)
	case len(e.Target) == 0:
		return Malformed
	case e.Size != unknownSize:
	case e.Status == 200 || e.Status == 206:
		return NoSize
	default:
		e.Size = 0
	}
	return NotSkipped
}

func reasonOf(status int) Reason {
	switch {
	case status == 304:
		return NotModified
	case status == 206:
		return PartialContent
	case status >= 400:
		return Failed
	case status >= 300:
		return Redirect
	}
	return OtherStatus
}
