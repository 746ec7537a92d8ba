package formats

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
)

// The limits on a graph keep its indices within 32 bits and its memory within
// a few gigabytes.
const (
	MaxNodes = 10_000_000
	MaxLinks = 50_000_000
)

const noDelay sim.Time = -1

// A Link has a Rate of 0 and a Delay of -1 where the file gives none.
type Link struct {
	A, B  int
	Rate  int64
	Delay sim.Time
}

// A Topology is what a file holds. Its links join distinct pairs, loops included.
type Topology struct {
	Format            string
	Names             []string
	ASes              []string // per node, or nil
	Links             []Link
	Assumed, Warnings []string
}

// A draft is the part of a file read so far.
type draft struct {
	Topology
	text     *input.Text
	options  Options
	number   map[string]int // of each node, by the id that links use
	as       map[int]string
	records  []record
	repeats  bool            // whether a pair listed again is the same link, not a parallel one
	unitless map[string]bool // the attributes that were left out for want of a unit
	meanings map[string]meaning
	used     map[string]bool // whether each attribute of links has given any of them anything
	// roundTrips is whether some delay is half of one.
	roundTrips bool
}

// A record is a link as the file lists it.
type record struct {
	Link
	oneWay   bool // the way back may be a record of its own
	measured bool // it has a length
}

func (d *draft) assume(format string, args ...any) {
	d.Assumed = append(d.Assumed, fmt.Sprintf(format, args...))
}

func (d *draft) warn(format string, args ...any) {
	d.Warnings = append(d.Warnings, fmt.Sprintf(format, args...))
}

// errorf returns an error about the whole file.
func (d *draft) errorf(format string, args ...any) error {
	return &input.Error{Path: d.text.Name(), Msg: fmt.Sprintf(format, args...)}
}

func count(n int) string { return input.Count(int64(n)) }

// find returns the number of a node that has appeared. Accents may be composed or not.
func (d *draft) find(id string) (n int, known bool) {
	if n, known = d.number[id]; !known {
		n, known = d.number[norm.NFC.String(id)]
	}
	return n, known
}

// node returns the number of a node. Nodes are numbered as they first appear.
func (d *draft) node(id string) int {
	n, known := d.find(id)
	if !known {
		n, id = len(d.Names), strings.Clone(norm.NFC.String(id))
		d.number[id], d.Names = n, append(d.Names, id)
	}
	return n
}

// newNode adds a node that must not have appeared before.
func (d *draft) newNode(id string) (int, error) {
	if _, known := d.find(id); known {
		return 0, fmt.Errorf("node %s is listed twice; give each node its own id", input.Quote(id))
	}
	return d.node(id), d.checkSize()
}

// link returns a record that joins two nodes, and has nothing else yet.
func (d *draft) link(a, b string) record {
	return record{Link: Link{A: d.node(a), B: d.node(b), Delay: noDelay}}
}

// knownLink is link for nodes that must have appeared before.
func (d *draft) knownLink(a, b string) (record, error) {
	for _, id := range [2]string{a, b} {
		if _, known := d.find(id); !known {
			return record{}, fmt.Errorf("this link names node %s, which is not among the nodes; add it, or correct the link", input.Quote(id))
		}
	}
	return d.link(a, b), nil
}

func (d *draft) add(r record) error {
	d.records = append(d.records, r)
	return d.checkSize()
}

func (d *draft) checkSize() error { return checkSize(uint64(len(d.Names)), uint64(len(d.records))) }

func checkSize(nodes, links uint64) error {
	if nodes > MaxNodes || links > MaxLinks {
		return fmt.Errorf("the topology is too large; give at most %s nodes and %s links", count(MaxNodes), count(MaxLinks))
	}
	return nil
}

// finish makes the topology of all that was read.
func (d *draft) finish() (*Topology, error) {
	if len(d.Names) == 0 {
		return nil, d.errorf("there are no links; %s", edgeListForm)
	}
	if n := slices.IndexFunc(d.Names, isUnusable); n >= 0 {
		return nil, d.errorf("%s is not a node's name; check the file and its format", input.Quote(d.Names[n]))
	}
	d.noteLengths()
	d.noteLeftOut()
	if d.roundTrips {
		d.assume("A link's delay is half of its round trip.")
	}
	d.warnOfCase()
	d.merge()
	d.setASes()
	whole := d.Topology
	return &whole, nil
}

func isUnusable(name string) bool { return name == "" || strings.ContainsFunc(name, unicode.IsControl) }

// warnOfCase tells of two nodes that may have been meant as one.
func (d *draft) warnOfCase() {
	spelt := map[string]string{}
	var first [2]string
	twins := 0
	for _, name := range d.Names {
		if !strings.ContainsFunc(name, unicode.IsLetter) {
			continue
		}
		lower := strings.ToLower(name)
		if other, seen := spelt[lower]; !seen {
			spelt[lower] = name
		} else if twins++; twins == 1 {
			first = [2]string{other, name}
		}
	}
	if twins > 0 {
		d.warn("%s and %s differ only in letter case, and are taken as two nodes; spell them alike if they are one (such names: %s)",
			input.Quote(first[0]), input.Quote(first[1]), count(twins))
	}
}

func (d *draft) noteLengths() {
	measured := 0
	for _, r := range d.records {
		if r.measured {
			measured++
		}
	}
	switch per := d.options.DelayPerLength; {
	case measured > 0 && per > 0:
		d.assume("Links whose delay is their length times %v: %s.", per, count(measured))
	case measured > 0:
		d.assume("The lengths of links have no unit, so they give no delays unless topology.delay_per_length is set.")
	case per > 0:
		d.warn("no link has a length and lacks a delay, so the delay per length has no effect")
	}
}

// setASes gives each node that lacks an AS one of its own, if any node has one.
func (d *draft) setASes() {
	if len(d.as) == 0 {
		return
	}
	taken := map[string]bool{}
	for _, as := range d.as {
		taken[as] = true
	}
	d.ASes = make([]string, len(d.Names))
	for n, name := range d.Names {
		if d.ASes[n] = d.as[n]; d.ASes[n] == "" {
			d.ASes[n] = unused(name, taken)
		}
	}
	if missing := len(d.Names) - len(d.as); missing > 0 {
		d.assume("Nodes with no AS, each taken as an AS of its own: %s.", count(missing))
	}
}

// unused returns name, lengthened if it is taken, and takes it.
func unused(name string, taken map[string]bool) string {
	for base, i := name, len(taken); taken[name]; i++ {
		name = fmt.Sprintf("%s#%d", base, i)
	}
	taken[name] = true
	return name
}

// merge leaves one link for each pair of nodes. The rates of parallel links
// add up in each direction, and the link has the lower sum and the least delay.
func (d *draft) merge() {
	index := make(map[[2]int32]int, len(d.records))
	type ways struct {
		listed [2]bool
		rate   [2]int64
	}
	var sums []ways
	var loops, parallel, differing int
	for _, r := range d.records {
		pair := [2]int32{int32(min(r.A, r.B)), int32(max(r.A, r.B))}
		i, again := index[pair]
		if !again {
			i = len(d.Links)
			index[pair], d.Links, sums = i, append(d.Links, r.Link), append(sums, ways{})
		}
		l, sum := &d.Links[i], &sums[i]
		switch {
		case r.A == r.B:
			loops++
			continue
		case d.repeats:
			if !l.complete(r.Link) {
				differing++
			}
			continue
		case l.Delay == noDelay || r.Delay != noDelay && r.Delay < l.Delay:
			l.Delay = r.Delay
		}
		second := false
		for way, from := range [2]int{l.A, l.B} {
			if !r.oneWay || r.A == from {
				second = second || sum.listed[way]
				sum.listed[way] = true
				sum.rate[way] += min(r.Rate, math.MaxInt64-sum.rate[way])
			}
		}
		if second {
			parallel++
		}
		if l.Rate = min(sum.rate[0], sum.rate[1]); l.Rate == 0 {
			l.Rate = max(sum.rate[0], sum.rate[1])
		}
	}
	if loops > 0 {
		d.assume("Loops, dropped: %s.", count(loops))
	}
	if parallel > 0 {
		d.assume("Parallel links, merged into one with the sum of the rates given and the least delay: %s.", count(parallel))
	}
	if differing > 0 {
		d.warn("links listed again with another rate or delay, where the first was kept: %s", count(differing))
	}
}

// complete takes what l lacks from another listing of the same link, and
// reports whether the two agree.
func (l *Link) complete(other Link) bool {
	if l.Rate == 0 {
		l.Rate = other.Rate
	}
	if l.Delay == noDelay {
		l.Delay = other.Delay
	}
	return (other.Rate == 0 || other.Rate == l.Rate) && (other.Delay == noDelay || other.Delay == l.Delay)
}
