package edgelist

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
)

// These always name the two ends of a link.
var (
	sources = []string{"source", "src", "from", "from node id", "from node", "from id", "source id", "source node", "source url"}
	targets = []string{"target", "dst", "to", "destination", "dest", "to node id", "to node", "to id", "target id", "target node", "target url"}
)

// Other names for them have a mark of the end, with or without words for a node.
var (
	endMarks = [2][]string{
		strings.Fields("1 a u source src from origin start local near head parent left"),
		strings.Fields("2 b z v target dst dest destination to end remote far tail child right"),
	}
	nodeWords = regexp.MustCompile(`node|router|switch|device|host|site|city|location|pop|endpoint|point|side|vertex|asn|name|id|[^\pL\d]`)
	// These could be nodes, so they make a header only with a word after them.
	looseHeader = regexp.MustCompile(`(?i)^(a\|b|u\|v|\w+[ _]?[1a]\|\w+[ _]?[2b])\|\pL[\pL _()/]*(\||$)`)
)

// EndNamed returns 0 for a name of a link's first end, such as "A End" or node1, and 1 for
// one of its second.
func EndNamed(name string) (end int, ok bool) {
	mark := nodeWords.ReplaceAllString(strings.ToLower(name), "")
	for _, spelling := range []string{mark, strings.Replace(mark, "end", "", 1), strings.TrimPrefix(mark, "as")} {
		for end, marks := range endMarks {
			if slices.Contains(marks, spelling) {
				return end, true
			}
		}
	}
	return 0, false
}

// IsHeader reports whether a row names the two ends of a link.
func IsHeader(columns []string) bool {
	row := make(input.Row, len(columns))
	for i, column := range columns {
		row[i] = []byte(column)
	}
	return row.Column(sources...) >= 0 && row.Column(targets...) >= 0
}

// start finds the separator, and moves past a title and a header.
func (r *reader) start() error {
	sample := slices.DeleteFunc(r.text.Peek(200), func(line []byte) bool { return !isRow(line) })
	if len(sample) > 0 {
		ends := input.Blanks.Split(nil, sample[0])
		declared := len(ends) >= 2 && r.IsDeclared(string(ends[0])) && r.IsDeclared(string(ends[1]))
		if err := refuseOthers(string(bytes.TrimSpace(sample[0]))); err != nil && !r.Forced && !declared {
			return &input.Error{Path: r.text.Name(), Line: r.text.Line() + 1, Msg: fmt.Sprintf("%v; %s", err, r.Form)}
		}
		r.arrows = !declared && !slices.ContainsFunc(sample, func(line []byte) bool { return !hasArrow(line) })
		if declared || r.arrows {
			r.table = &input.Table{Text: r.text, Separator: input.Blanks}
			return nil
		}
	}
	blanks := !slices.ContainsFunc(sample, func(line []byte) bool { return !isSpaced(line) })
	if r.table = input.NewTable(r.text, "#%"); blanks {
		r.table.Separator = input.Blanks
	}
	first := r.text.Line() + 1
	if header := r.table.Header(sources, targets); header != nil {
		r.takeHeader(header, header.Column(sources...), header.Column(targets...))
		if r.text.Line() > first {
			r.assume("Line %d is the header, and what is above it a title.", r.text.Line())
		}
		r.takeUnits()
		return nil
	}
	return r.startWithoutUsualHeader()
}

func (r *reader) assume(format string, args ...any) {
	r.assumed = append(r.assumed, fmt.Sprintf(format, args...))
}

func (r *reader) takeHeader(header input.Row, from, to int) {
	r.header, r.from, r.to = texts(nil, header), from, to
}

func (r *reader) startWithoutUsualHeader() error {
	const mostTitleRows = 10
	rows := r.table.Ahead(200)
	for i, row := range rows[:min(len(rows), mostTitleRows+1)] {
		from, to, named := endsOf(row, rows[i+1:])
		if !named && i == 0 && listsPlaces(row) && !r.Forced {
			return &input.Error{Path: r.text.Name(), Line: r.text.Line() + 1, Msg: "there are no links: the header is that of a list of places; " + r.Form}
		}
		if named || i == 0 && looseHeader.Match(bytes.Join(row, []byte("|"))) || standsOverNumbers(row, rows[i+1:]) {
			r.takeHeader(row, from, to)
			for range i + 1 {
				r.table.Scan()
			}
			r.assume("Line %d is a header.", r.text.Line())
			r.takeUnits()
			return nil
		}
		if len(row) >= len(rows[len(rows)-1]) { // it is no title
			break
		}
	}
	// Words above nothing but numbers are a title.
	numbered := func(row input.Row) bool { return row.IsNumber(0) && row.IsNumber(1) }
	if i := slices.IndexFunc(rows, numbered); i > 0 &&
		!slices.ContainsFunc(rows[:i], func(row input.Row) bool { return row.IsNumber(0) || row.IsNumber(1) }) &&
		!slices.ContainsFunc(rows[i:], func(row input.Row) bool { return !numbered(row) }) && r.table.SkipTitle(numbered) > 0 {
		r.assume("The words down to line %d are a title or a header.", r.text.Line())
	}
	return nil
}

// endsOf finds the two ends in a row that may be a header, or else gives the first two
// columns. Nodes may have such names too, so no row below may have a name of that kind.
func endsOf(header input.Row, below []input.Row) (from, to int, ok bool) {
	columns := [2]int{-1, -1}
	for i, name := range header {
		if end, named := EndNamed(string(name)); named && columns[end] < 0 && !header.IsNumber(i) {
			columns[end] = i
		}
	}
	if min(columns[0], columns[1]) < 0 || len(below) == 0 {
		return 0, 1, false
	}
	stem := func(name []byte) string {
		if letters := strings.TrimRight(string(name), "0123456789"); len(letters) != 1 {
			return strings.ToLower(letters)
		}
		return "a letter"
	}
	for _, row := range below {
		for _, i := range columns {
			if name := stem(row.Field(i)); name == stem(header[columns[0]]) || name == stem(header[columns[1]]) {
				return 0, 1, false
			}
		}
	}
	return columns[0], columns[1], true
}

// measureName is that of a column which measures a link, in any language if it has a unit.
var measureName = regexp.MustCompile(`(?i)^(weight|cost|metric)$|bandwidth|capacity|delay|latency|rtt|distance|(^|[ _(\[])(ms|km|[kmg]bps|[kmg]bit/s)[)\]]?$`)

// standsOverNumbers reports whether a row names a measure in a further column, where each
// row below has a number. Any table may, so the first two columns must also share a name.
func standsOverNumbers(header input.Row, below []input.Row) bool {
	startsAsNumber := func(field []byte) bool { return len(field) > 0 && bytes.ContainsAny(field[:1], "0123456789.-") }
	leadsOn := func(row input.Row) bool {
		return !row.IsNumber(1) && slices.ContainsFunc(below, func(other input.Row) bool { return bytes.Equal(other[0], row.Field(1)) })
	}
	if len(header) < 3 || slices.ContainsFunc(header, startsAsNumber) || !slices.ContainsFunc(below, leadsOn) {
		return false
	}
	for i := 2; i < len(header); i++ {
		if measureName.Match(header[i]) && !slices.ContainsFunc(below, func(row input.Row) bool { return !startsAsNumber(row.Field(i)) }) {
			return true
		}
	}
	return false
}

// listsPlaces reports whether a header has one place's coordinates or country.
func listsPlaces(header input.Row) bool {
	return header.Column("lat", "latitude") >= 0 && header.Column("lon", "lng", "long", "longitude") >= 0 ||
		header.Column("name", "city", "site", "pop") >= 0 && header.Column("country", "region", "continent") >= 0
}

// takeUnits moves past a row that gives the units of the header's columns, and adds those
// to their names.
func (r *reader) takeUnits() {
	ahead := r.table.Ahead(1)
	if len(ahead) == 0 || len(ahead[0]) > len(r.header) {
		return
	}
	named := slices.Clone(r.header)
	for i, field := range ahead[0] {
		unit := strings.Trim(string(field), "()[]-")
		switch {
		case unit == "" || i == r.from || i == r.to:
		case !unitAlone.MatchString(unit) && unit != "%":
			return
		case isUnit(unit):
			named[i] += " (" + unit + ")"
		}
	}
	if !slices.Equal(named, r.header) && r.table.Scan() {
		r.header = named
	}
}

func isUnit(word string) bool {
	_, noRate := units.ParseRate("1" + word)
	_, noDuration := units.ParseDuration("1" + word)
	return len(word) > 1 && (noRate == nil || noDuration == nil) || slices.Contains([]string{"km", "mi", "miles", "s"}, word)
}
