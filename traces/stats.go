package traces

import (
	"maps"
	"strconv"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// Stats summarises a log.
type Stats struct {
	Format string `json:"format"` // one of [Formats] or log-format, or several with commas between
	// ReadAs says in one line what was taken for the first request's time, client, object and size.
	ReadAs   string  `json:"read_as,omitempty"`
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
	Zipf *float64 `json:"zipf_exponent"`
	// Statuses counts the requests by status, unless all have 200.
	Statuses map[string]int64 `json:"statuses,omitempty"`

	// These are what the log's own server reported, over the requests for which it did, and
	// are nil if it never did. A stale or a revalidated copy counts as a hit.
	LoggedHitRatio     *float64 `json:"logged_hit_ratio,omitempty"`
	LoggedByteHitRatio *float64 `json:"logged_byte_hit_ratio,omitempty"`
	LoggedMeanTime     *float64 `json:"logged_mean_time_s,omitempty"`
	// These count the sites that served requests, and the different places given for clients.
	Sites       int `json:"sites,omitempty"`
	Countries   int `json:"countries,omitempty"`
	Cities      int `json:"cities,omitempty"`
	Coordinates int `json:"coordinates,omitempty"`

	Lines int64 `json:"lines"` // of the whole log, not counting blank ones and headers
	// Skipped counts the lines that are not requests, under those of these
	// reasons that occur: malformed, cut_short, not_get, not_modified, redirect,
	// partial_content, error, other_status and no_size.
	Skipped map[string]int64 `json:"skipped"`
	// Columns has the column or field that was taken for each role, if the file
	// names them.
	Columns map[string]string `json:"columns,omitempty"`
	Assumed []string          `json:"assumed"` // what the file did not say
	// Warnings tell of signs that the file was misread.
	Warnings []string `json:"warnings,omitempty"`
}

// Stats summarises the log.
func (l *Log) Stats() Stats {
	stats := l.stats
	stats.Format, stats.ReadAs, stats.Lines = strings.Join(l.formats, ", "), l.readAs, l.tally.lines
	stats.Columns, stats.Statuses = maps.Clone(l.columns), maps.Clone(stats.Statuses)
	stats.Skipped, stats.Assumed = map[string]int64{}, l.assumptions()
	stats.Warnings = append([]string(nil), l.doubts...)
	for _, why := range l.tally.reasons() {
		stats.Skipped[reasonNames[why].key] = l.tally.by[why]
	}
	return stats
}

// A census sums up records, which come in order of time.
type census struct {
	requests, bytes int64
	first, last     clock.Stamp
	statuses        map[int16]int64 // but for 200

	outcomes, outcomeBytes [fields.Miss + 1]int64
	timed                  int64
	taken                  float64 // microseconds in all
	places                 map[int32]bool
}

func newCensus() *census { return &census{statuses: map[int16]int64{}, places: map[int32]bool{}} }

func (c *census) add(r *record) {
	if c.last = r.stamp; c.requests == 0 {
		c.first = r.stamp
	}
	c.requests++
	c.bytes += r.size
	c.outcomes[r.cache]++
	c.outcomeBytes[r.cache] += r.size
	if r.status != 0 {
		c.statuses[r.status]++
	}
	if r.taken > 0 {
		c.timed++
		c.taken += float64(r.taken - 1)
	}
	if r.where > 0 {
		c.places[r.where] = true
	}
}

// isDated tells a date from a time that counts from the start of a trace.
func isDated(at clock.Stamp) bool { return at.Time().Year() >= 1980 }

// fill takes the names of the places, and how many times faster the log is played.
func (c *census) fill(s *Stats, places []string, speed float64) {
	s.Requests, s.Bytes, s.Span = c.requests, c.bytes, float64(c.last-c.first)/float64(clock.Second)/speed
	if isDated(c.first) {
		s.First, s.Last = c.first.Time().Format(time.RFC3339Nano), c.last.Time().Format(time.RFC3339Nano)
	}
	if len(c.statuses) > 0 {
		s.Statuses = map[string]int64{"200": c.requests}
		for status, n := range c.statuses {
			s.Statuses[strconv.Itoa(int(status))] = n
			s.Statuses["200"] -= n
		}
	}
	hitRatio := func(of [fields.Miss + 1]int64) *float64 {
		return ratio(float64(of[fields.Hit]), of[fields.Hit]+of[fields.Miss])
	}
	s.LoggedHitRatio, s.LoggedByteHitRatio = hitRatio(c.outcomes), hitRatio(c.outcomeBytes)
	s.LoggedMeanTime = ratio(c.taken/float64(clock.Second), c.timed)

	sites, countries, cities, points := nameSet{}, nameSet{}, nameSet{}, nameSet{}
	for where := range c.places {
		parts := strings.Split(places[where-1], placeMark)
		sites.add(parts[0], "")
		countries.add(parts[1], "")
		cities.add(parts[2], parts[1])
		points.add(parts[3], parts[4])
	}
	s.Sites, s.Countries, s.Cities, s.Coordinates = len(sites), len(countries), len(cities), len(points)
}

func ratio(part float64, whole int64) *float64 {
	if whole == 0 {
		return nil
	}
	return new(part / float64(whole))
}

// A nameSet holds names in any letter case, each with what else tells it apart.
type nameSet map[[2]string]bool

func (s nameSet) add(name, within string) {
	if name != "" {
		s[[2]string{strings.ToLower(name), strings.ToLower(within)}] = true
	}
}
