package traces

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
	"github.com/cdnlab/cdnlab/webgraph"
)

// contents are the sorted records of a log, which its excerpts share.
type contents struct {
	account
	records                  *spool
	clients, objects, places []string // by their numbers in the records
	totals                   []int64  // as the index has them
	sizesGiven               bool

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
	replayedBytes      float64 // with every whole reply at its object's largest size
	unsized            int     // objects that only parts tell the size of
}

// ReadLog reads a file of requests, or the rotated files of one log, with the
// lines in any order. Each may be compressed, and "-" is standard input. The
// caller must Close the log. The format is one of [Formats], and is recognised by
// content.
//
// In a web server's log a request is a GET with status 200 and a numeric size,
// 0 included; other lines are skipped and counted. An object is a host, a path
// and a query. Its size is the largest logged, since broken
// downloads log less. Objects and clients are numbered in the order of their
// first requests. A log with no request is an error.
//
// The files are parsed once. Memory follows the objects and clients, not the
// lines: a long log's requests are sorted and kept in a temporary file, at 32
// bytes each.
func ReadLog(paths ...string) (*Log, error) { return Reader{}.ReadLog(paths...) }

// NewLog keeps the requests for a site, at least one, so that they can be
// written or replayed. Times are kept to the microsecond. The caller must Close it.
func NewLog(site *webgraph.Site, requests Source) (*Log, error) {
	c := &contents{account: account{name: "the workload", exact: true}, site: site}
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
		c.tally.by[formats.NotSkipped]++
		return sorting.add(record{
			stamp: clock.Stamp(r.Time / sim.Microsecond), size: sizes[r.Object], client: client, object: r.Object,
		})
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
	var objects []surveyed
	all, s := newCensus(), &l.stats
	err := drain(l.records.cursor(l.part).next, func(r record) error {
		if l.clientOf[r.client] == unseen {
			l.clientOf[r.client] = int32(s.Clients)
			s.Clients++
		}
		if l.objectOf[r.object] == unseen {
			l.objectOf[r.object] = int32(len(names))
			names, objects = append(names, l.objects[r.object]), append(objects, l.stated(r.object))
		}
		objects[l.objectOf[r.object]].add(&r)
		all.add(&r)
		if r.status != 0 {
			l.replayedBytes += float64(r.size)
		}
		return nil
	})
	if err != nil {
		return err
	}
	sizes, counts := make([]int64, len(objects)), make([]int64, len(objects))
	for k, o := range objects {
		sizes[k], counts[k] = o.size, o.requests
		l.replayedBytes += float64(float64(o.whole) * float64(o.size))
		if !o.sized && o.whole == 0 {
			l.unsized++
		}
	}
	s.Objects, s.Zipf = len(names), fitZipf(counts)
	all.fill(s, l.places, l.speed)
	if l.contents.site != nil {
		l.site, l.objectOf = l.contents.site, l.listed
		return nil
	}
	l.site, err = namedSite(names, sizes)
	return err
}

// A surveyed is an object, and the requests for it.
type surveyed struct {
	size            int64
	requests, whole int64 // all of them, and those with status 200
	sized           bool  // the log or the user has stated its size
}

// stated returns an object before any request.
func (c *contents) stated(object int32) surveyed {
	if int(object) < len(c.totals) && c.totals[object] > 0 {
		return surveyed{size: c.totals[object], sized: true}
	}
	return surveyed{sized: c.sizesGiven}
}

func (o *surveyed) add(r *record) {
	if o.requests++; r.status == 0 {
		o.whole++
	}
	if r.status != 304 { // whose bytes are headers
		o.size = max(o.size, r.size)
	}
}

func namedSite(names []string, sizes []int64) (*webgraph.Site, error) {
	site, err := webgraph.New(sizes, nil)
	if err != nil {
		return nil, err
	}
	return site.WithNames(names)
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
	notes := l.assumptions()
	if len(notes) == 0 {
		return ""
	}
	return l.name + ": " + strings.Join(notes, "; ")
}

func (l *Log) assumptions() []string {
	notes := append([]string{}, l.notes...)
	if l.unsized > 0 {
		notes = append(notes, fmt.Sprintf("no reply has the whole of %s, so the largest part logged is taken "+
			"for the size; a file of sizes would give the true ones", input.Plural(l.unsized, "object")))
	}
	return notes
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

// Requests returns a new stream of the log's requests, the first at time 0. It is a
// [ReplySource].
// Those that share a one-second stamp keep the order of the file, and are
// spread over that second as Poisson arrivals would be, the same way each time.
// CDNsim's times, and those of a log with fractions of a second, are kept to the
// microsecond. Any number of streams may be read at once, until Close.
func (l *Log) Requests() Source { return &renumbered{log: l, next: l.replay()} }

// Close frees the log's temporary file, if it has one. Closing an excerpt does nothing.
func (l *Log) Close() error {
	if l.excerpt {
		return nil
	}
	return l.records.close()
}
