package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/sim"
)

const edgeListForm = `an edge list has one link per line, as "a b" or "a b 100Mbit/s 2ms"`

func (d *draft) readEdges() error {
	d.repeats = true
	declared, forced := false, d.options.Format != ""
	if rows := edgelist.Sample(d.text, 1); !forced && len(rows) == 1 && edgelist.AreCounts(rows[0], 3) && rows[0][0] == rows[0][1] && len(strings.Trim(rows[0][0], "0")) > 0 && rows[0][0] != "1" {
		return d.errorf(`the first row could be the counts of a matrix or a loop with a weight; convert a matrix to an edge list, or else set the format to "edges"`)
	}
	rows := &edgeRows{elements: elements{draft: d}}
	assumed, err := edgelist.List{
		Form: edgeListForm, Forced: forced, Header: rows.takeHeader, Add: rows.add,
		Declare:    func(words []string) error { declared = true; return d.declare(words) },
		IsDeclared: func(name string) bool { _, known := d.find(name); return known },
	}.Read(d.text)
	if err != nil {
		return err
	}
	d.Assumed = append(assumed, d.Assumed...)
	if rows.ends != nil {
		rows.growPlaces()
		rows.setDelays()
	}
	if !declared && !rows.headed {
		if err := d.checkUnheaded(rows.spaced); err != nil {
			return err
		}
	}
	if !declared && !forced && d.startsWithCounts() {
		return d.errorf("the first entry, \"%s %s\", counts the nodes and links after it; put # before it, or if it is a link, list it twice",
			d.Names[d.records[0].A], d.Names[d.records[0].B])
	}
	for n, name := range d.Names {
		if len(d.as) > 0 && d.as[n] == "" {
			return d.errorf(`node %s has no AS, though others do; add a line "%s node NAME as AS" for it`, input.Quote(name), edgelist.Declaration)
		}
	}
	return nil
}

// edgeRows makes links of the rows of an edge list.
type edgeRows struct {
	elements
	headed, spaced bool
	// ends has the names of the latitude and the longitude of each end, if the header has all four.
	ends *[2][2]string
}

var coordinateName = regexp.MustCompile(`^(?:(.*?)[ _.-]*)(?:(lat)(?:itude)?|(?:lon(?:g|gitude)?|lng))[ _.-]*(.*)$`)

func (e *edgeRows) takeHeader(names []string) {
	e.headed = true
	var ends [2][2]string
	for _, name := range names {
		name = strings.ToLower(name)
		if m := coordinateName.FindStringSubmatch(name); m != nil {
			if end, ok := edgelist.EndNamed(m[1] + " " + m[3]); ok {
				if m[2] == "lat" {
					ends[end][0] = name
				} else {
					ends[end][1] = name
				}
			}
		}
	}
	if !slices.Contains(slices.Concat(ends[0][:], ends[1][:]), "") {
		e.ends = &ends
	}
}

func (e *edgeRows) growPlaces() {
	e.places = append(e.places, make([]place, len(e.Names)-len(e.places))...)
}

// locateEnds takes the coordinates of a link's ends from its row.
func (e *edgeRows) locateEnds(r *record, row *edgelist.Row) {
	e.growPlaces()
	for end, n := range [2]int{r.A, r.B} {
		latitude, longitude := e.ends[end][0], e.ends[end][1]
		e.use(latitude)
		e.use(longitude)
		if !e.places[n].located {
			e.locate(&e.places[n], row.Named[latitude], row.Named[longitude])
		}
	}
}

func (e *edgeRows) add(row *edgelist.Row) error {
	d, r := e.draft, e.link(row.From, row.To)
	if e.spaced = row.Spaced; e.ends != nil {
		e.locateEnds(&r, row)
	}
	for _, name := range row.Ambiguous {
		if d.meaning(name).quantity != noQuantity {
			return fmt.Errorf("%s under %s is ambiguous, since its mark may be for thousands or decimals; use one decimal mark throughout, and none for thousands", input.Quote(row.Named[name]), input.Quote(name))
		}
	}
	if len(row.Named) > 0 {
		if err := d.setAttributes(&r, row.Named); err != nil {
			return err
		}
	}
	for _, field := range row.Further {
		if err := r.setByUnit(field); err != nil {
			return err
		}
	}
	return d.add(r)
}

// setByUnit sets the link's rate or its delay, whichever the unit says.
func (l *Link) setByUnit(field string) error {
	quantity := field
	if m := withUnit.FindStringSubmatch(field); m != nil && strings.Contains(m[1], ",") {
		plain, err := input.Decimal(0).Plain(m[1])
		if err != nil {
			return err
		}
		quantity = plain + m[2]
	}
	if rate, err := units.ParseRate(quantity); err == nil && rate > 0 && l.Rate == 0 {
		l.Rate = rate
	} else if delay, err := units.ParseDuration(quantity); err == nil && delay >= 0 && delay <= int64(sim.Horizon) && l.Delay == noDelay {
		l.Delay = sim.Time(delay)
	} else {
		return fmt.Errorf("cannot use %s: a link takes one positive rate and one delay of whole nanoseconds; %s", input.Quote(field), edgeListForm)
	}
	return nil
}

// declare reads the words after "#cdnlab".
func (d *draft) declare(words []string) error {
	hasAS := len(words) == 4 && words[2] == "as"
	if len(words) != 2 && !hasAS || words[0] != "node" || slices.ContainsFunc(words, isUnusable) {
		return fmt.Errorf(`cannot read this declaration; in a topology it is "%s node NAME" or "%[1]s node NAME as AS"`, edgelist.Declaration)
	}
	if n := d.node(words[1]); hasAS {
		if as, known := d.as[n]; known && as != words[3] {
			return fmt.Errorf("node %s is already in AS %s; give each node one AS", input.Quote(words[1]), input.Quote(as))
		}
		d.as[n] = words[3]
	}
	return d.checkSize()
}

// startsWithCounts reports whether the first link is better read as a header:
// it gives the numbers of nodes and links that follow, and names a node that
// they do not.
func (d *draft) startsWithCounts() bool {
	if len(d.records) < 2 {
		return false
	}
	first, rest := d.records[0], d.records[1:]
	used, unused := make([]bool, len(d.Names)), len(d.Names)
	for _, l := range rest {
		for _, n := range [2]int{l.A, l.B} {
			if !used[n] {
				used[n] = true
				unused--
			}
		}
	}
	return unused > 0 && d.Names[first.A] == strconv.Itoa(len(d.Names)-unused) && d.Names[first.B] == strconv.Itoa(len(rest))
}

// checkUnheaded looks for what would show that a list with no known header is not all links.
func (d *draft) checkUnheaded(spaced bool) error {
	degrees := make([]int, len(d.Names))
	toDegrees := 0 // rows of a name and then a number with a fraction
	for _, r := range d.records {
		degrees[r.A]++
		degrees[r.B]++
		if to := d.Names[r.B]; strings.ContainsAny(to, ".,") && isNumber(to) && !isNumber(d.Names[r.A]) {
			toDegrees++
		}
	}
	const fewest = 3 // links, below which a lone one is no surprise
	switch {
	case 2*toDegrees > len(d.records) && d.options.Format == "":
		return d.errorf("there are no links: each row has a name and then a number, as in a list of places; "+
			"%s; or set the format to \"edges\"", edgeListForm)
	case len(d.records) > fewest && len(d.Names) == 2*len(d.records):
		d.warn("no two links share a node, so this may be a list of nodes; check that each row is a link")
		return nil
	case len(d.records) < 1+fewest || d.records[0].B != 1 || degrees[0]+degrees[1] > 2 || isNumber(d.Names[0]) || isNumber(d.Names[1]):
		return nil
	case len(d.Names)-2 > len(d.records): // the others are in many pieces too
		return nil
	}
	first := input.Quote(d.Names[0] + " " + d.Names[1])
	if spaced {
		d.warn("the first link, %s, joins nodes that appear nowhere else; if it is a header, put # before it", first)
		return nil
	}
	d.warn("the first row, %s, names no node that appears again, and is taken for a header; "+
		"if it is a link, put a header such as source,target above it", first)
	d.Names, d.records = d.Names[2:], d.records[1:]
	for i := range d.records {
		d.records[i].A -= 2
		d.records[i].B -= 2
	}
	return nil
}
