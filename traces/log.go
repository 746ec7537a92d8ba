package traces

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/webgraph"
)

// contents are the sorted records of a log, which its excerpts share.
type contents struct {
	name             string
	formats, notes   []string
	columns          map[string]string
	tally            tally
	records          *spool
	exact            bool     // times are replayed as they stand
	clients, objects []string // by their numbers in the records

	site   *webgraph.Site // nil unless it is given, and not made of the requests
	listed []int32        // each object's number in site
}

// Log is the requests of a log or trace, ready to be replayed. It is safe
// for concurrent use.
type Log struct {
	*contents
	part  span
	speed float64
	stats Stats // but for what contents have
	site  *webgraph.Site
	// clientOf and objectOf turn the numbers in records into those in requests.
	clientOf, objectOf []int32
	excerpt            bool
	replayedBytes      float64 // with every request at its object's largest size
}

// Stats summarises a log.
type Stats struct {
	Format   string  `json:"format"` // one of [Formats], or several with commas between
	Requests int64   `json:"requests"`
	Objects  int     `json:"objects"` // those requested
	Clients  int     `json:"clients"`
	Bytes    int64   `json:"bytes"`  // the sum over requests of the size logged
	Span     float64 `json:"span_s"` // seconds from the earliest request's stamp to the latest
	// First and Last are those stamps in UTC. They are empty if the first is before
	// 1980, as when times count from the start of a trace.
	First string `json:"first,omitempty"`
	Last  string `json:"last,omitempty"`
	// Zipf is the exponent α under which the requests for the popular objects,
	// those asked for 10 times or more, are likeliest if the object of rank r has
	// a chance proportional to 1/r^α. It is nil if there is only one object.
	Zipf  *float64 `json:"zipf_exponent"`
	Lines int64    `json:"lines"` // of the whole log, not counting blank ones and headers
	// Skipped counts the lines that are not requests, under those of these
	// reasons that occur: malformed, cut_short, not_get, not_modified, redirect,
	// partial_content, error, other_status and no_size.
	Skipped map[string]int64 `json:"skipped"`
	// Columns has the column or field that was taken for each role, if the file
	// names them.
	Columns map[string]string `json:"columns,omitempty"`
	Assumed []string          `json:"assumed"` // what the file did not say
}

// ReadLog reads a file of requests, or the rotated files of one log, with the
// lines in any order. Each may be compressed, and "-" is standard input. The
// caller must Close the log. The format is one of [Formats], and is recognised by
// content.
//
// In a web server's log a request is a GET with status 200 and a numeric size,
// 0 included; other lines are skipped and counted. An object is a target as
// written, query included. Its size is the largest logged, since broken
// downloads log less. Objects and clients are numbered in the order of their
// first requests. A log with no request is an error.
//
// The files are parsed once. Memory follows the objects and clients, not the
// lines: a long log's requests are sorted and kept in a temporary file, at 24
// bytes each.
func ReadLog(paths ...string) (*Log, error) { return Reader{}.ReadLog(paths...) }

// NewLog keeps the requests for a site, at least one, so that they can be
// written or replayed. Times are kept to the microsecond. The caller must Close it.
func NewLog(site *webgraph.Site, requests Source) (*Log, error) {
	c := &contents{name: "the workload", exact: true, site: site}
	sorting, sizes, clients := newSorter(defaultLimits), site.Sizes(), newNumbering("clients", defaultLimits)
	var name []byte
	err := drain(requests.Next, func(r Request) error {
		if r.Object < 0 || int(r.Object) >= len(sizes) {
			return errors.New("a request is for an object that the site does not have")
		}
		name = strconv.AppendInt(name[:0], int64(r.Client), 10)
		client, err := clients.of(name)
		if err != nil {
			return err
		}
		c.tally.lines++
		c.tally.by[notSkipped]++
		return sorting.add(record{stamp(r.Time / sim.Microsecond), sizes[r.Object], client, r.Object})
	})
	if err == nil && c.tally.lines == 0 {
		err = errors.New("there are no requests")
	}
	if err == nil {
		err = sorting.finish()
	}
	if err != nil {
		return nil, errors.Join(err, sorting.spool.close())
	}
	c.records, c.clients = sorting.spool, clients.names
	for k := range sizes {
		c.objects, c.listed = append(c.objects, site.Name(k)), append(c.listed, int32(k))
	}
	return c.whole()
}

// drain visits all that next gives before io.EOF.
func drain[T any](next func() (T, error), visit func(T) error) error {
	for {
		item, err := next()
		if err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		}
		if err := visit(item); err != nil {
			return err
		}
	}
}

func (c *contents) whole() (*Log, error) {
	l := &Log{contents: c, part: span{0, c.records.length}, speed: 1}
	if err := l.survey(); err != nil {
		return nil, errors.Join(err, c.records.close())
	}
	return l, nil
}

// survey numbers the clients and objects of l's records in time order, which
// does not depend on the order of lines or files, and measures them.
func (l *Log) survey() error {
	const unseen = -1
	l.clientOf, l.objectOf = slices.Repeat([]int32{unseen}, len(l.clients)), slices.Repeat([]int32{unseen}, len(l.objects))
	var names []string
	var sizes, counts []int64
	var first, last stamp
	s := &l.stats
	err := drain(l.records.cursor(l.part).next, func(r record) error {
		if l.clientOf[r.client] == unseen {
			l.clientOf[r.client] = int32(s.Clients)
			s.Clients++
		}
		if l.objectOf[r.object] == unseen {
			l.objectOf[r.object] = int32(len(names))
			names, sizes, counts = append(names, l.objects[r.object]), append(sizes, 0), append(counts, 0)
		}
		k := l.objectOf[r.object]
		sizes[k] = max(sizes[k], r.size)
		counts[k]++
		if last = r.stamp; s.Requests == 0 {
			first = r.stamp
		}
		s.Requests++
		s.Bytes += r.size
		return nil
	})
	if err != nil {
		return err
	}
	for k, size := range sizes {
		l.replayedBytes += float64(float64(counts[k]) * float64(size))
	}
	s.Objects, s.Span, s.Zipf = len(names), float64(last-first)/float64(stampSecond)/l.speed, fitZipf(counts)
	if first.time().Year() >= 1980 {
		s.First, s.Last = first.time().Format(time.RFC3339Nano), last.time().Format(time.RFC3339Nano)
	}
	if l.contents.site != nil {
		l.site, l.objectOf = l.contents.site, l.listed
		return nil
	}
	l.site, err = namedSite(names, sizes)
	return err
}

func (s stamp) time() time.Time { return time.UnixMicro(int64(s)).UTC() }

func namedSite(names []string, sizes []int64) (*webgraph.Site, error) {
	site, err := webgraph.New(sizes, nil)
	if err != nil {
		return nil, err
	}
	return site.WithNames(names)
}

// Stats summarises the log.
func (l *Log) Stats() Stats {
	stats := l.stats
	stats.Format, stats.Lines, stats.Columns = strings.Join(l.formats, ", "), l.tally.lines, maps.Clone(l.columns)
	stats.Skipped, stats.Assumed = map[string]int64{}, append([]string{}, l.notes...)
	for _, why := range l.tally.reasons() {
		stats.Skipped[reasonNames[why].key] = l.tally.by[why]
	}
	return stats
}

// Skipped returns one line, starting with the log's path, that counts the
// skipped lines by reason. It is empty if none were skipped.
func (l *Log) Skipped() string {
	if l.tally.skipped() == 0 {
		return ""
	}
	return l.name + ": " + l.tally.summary()
}

// Assumed returns one line, starting with the log's path, that says what had to
// be made up. It is empty if nothing was.
func (l *Log) Assumed() string {
	if len(l.notes) == 0 {
		return ""
	}
	return l.name + ": " + strings.Join(l.notes, "; ")
}

// Enlarged returns one line, starting with the log's path, that says how far the requests
// exceed the bytes logged when each takes the largest size logged for its object. It is
// empty if that is by less than 2%.
func (l *Log) Enlarged() string {
	const notable = 1.02
	logged := float64(l.stats.Bytes)
	if l.replayedBytes <= notable*logged {
		return ""
	}
	return fmt.Sprintf("%s: objects change size, and each counts at its largest throughout, so the "+
		"requests carry %.0f%% more than the %s bytes logged; to keep the bytes, give each size of "+
		"an object a name of its own",
		l.name, 100*(l.replayedBytes/logged-1), input.Count(l.stats.Bytes))
}

// Site returns the log's objects, which have no links.
func (l *Log) Site() *webgraph.Site { return l.site }

// Requests returns a new stream of the log's requests, the first at time 0.
// Those that share a one-second stamp keep the order of the file, and are
// spread over that second as Poisson arrivals would be, the same way each time.
// CDNsim's times, and those of a log with fractions of a second, are kept to the
// microsecond. Any number of streams may be read at once, until Close.
func (l *Log) Requests() Source { return &renumbered{l, l.replay()} }

// Close frees the log's temporary file, if it has one. Closing an excerpt does nothing.
func (l *Log) Close() error {
	if l.excerpt {
		return nil
	}
	return l.records.close()
}
