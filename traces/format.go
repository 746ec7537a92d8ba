package traces

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
)

// sampleBytes is how much of a file, once unpacked, decides its format.
const sampleBytes = 256 << 10

// A format is one way of writing requests down.
type format struct {
	name    string // as users choose it
	title   string // as messages call it
	example string
	// fits reports whether the start of a file could be of this format.
	fits func(*sample) bool
	open func(*source, io.Reader) (entryReader, error)

	named      bool   // the file names its fields
	plain      bool   // bare columns, which are tried only if no other format fits
	exactTimes bool   // even if all are whole seconds
	otherSizes string // a further way out, if it has no sizes
}

const chooseSize = ", or choose the column that has them (--columns size=NAME; workload.columns)"

// formats are all that we read, in the order in which they are tried. A new one is
// a file with its fits and open, as squid.go is, and a row here. Flags, the
// scenario key and messages all take their names from this list.
var formats = []*format{
	{name: "oracle-general", title: "libCacheSim's oracleGeneral", fits: fitsOracle, open: openOracle},
	{name: "worldcup98", title: "the World Cup 98 binary log", fits: fitsWorldCup, open: openWorldCup},
	{name: "w3c", title: "the W3C extended format", example: "#Fields: date time c-ip cs-uri-stem sc-bytes", fits: fitsW3C, open: openW3C, named: true, otherSizes: chooseSize},
	{name: "json", title: "JSON lines", example: `{"time": 109, "url": "/a.html", "size": 1839}`, fits: fitsJSON, open: openJSON, named: true, otherSizes: chooseSize},
	{name: "csv", title: "a table", example: "109,ann,/a.html,1839", fits: fitsTable, open: openTable, named: true, otherSizes: chooseSize},
	clfFormat,
	{name: "squid", title: "Squid's native format", example: squidExample, fits: fitsSquid, open: openSquid},
	{name: "sdsc", title: "the GN server's log, as at SDSC", example: sdscExample, fits: fitsSDSC, open: openSDSC},
	{name: "time-id-size", title: "`time id size`", example: "109 26 1500", fits: fitsTimeIDSize, open: openTimeIDSize, plain: true},
	{
		name: "cdnsim", title: "CDNsim's `time_s client object`", example: "0.25 87 8384", fits: fitsCDNsim, open: openCDNsim, plain: true, exactTimes: true,
		otherSizes: "; or if a column is a size, give the format time-id-size or choose the columns (" + columnsHint + ")",
	},
}

var clfFormat = &format{name: "clf", title: "the Common or Combined Log Format", example: clfExample, fits: fitsCLF, open: openCLF}

// Formats returns the names that [Reader.Format] may take:
//
//	clf             the Common and Combined Log Formats, and their older forms
//	w3c             the W3C extended format of IIS and CloudFront
//	squid           Squid's native format
//	json            a JSON object on each line
//	csv             a table with a header, or with [Reader.Columns]
//	time-id-size    text of `time id size`, in seconds and bytes
//	cdnsim          text of `time_s client object`, which has no sizes
//	sdsc            the GN server's log, which has no sizes
//	oracle-general  libCacheSim's binary records
//	worldcup98      the binary records of the 1998 World Cup site
//
// The format csv covers tables with any separator.
func Formats() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.name
	}
	slices.Sort(names)
	return names
}

// An entryReader gives a file's entries in order.
type entryReader interface {
	// next fills e, unless it is malformed, and says whether it is a request.
	// After the last entry the error is io.EOF.
	next(e *entry) (reason, error)
	// line is the place of the last entry, or 0 if the file has no lines.
	line() int
}

// A sample is the start of a file, with what else tells of its format.
type sample struct {
	head      []byte   // valid only until the file is read on
	lines     [][]byte // those that are whole and not blank, if it is text
	firstLine int      // the number of lines[0]
	sizes     *sizeList
	chosen    choices
	// As a table it would have these.
	separator input.Separator
	decimal   input.Decimal
	weighed   *columnEvidence // nil until needed
	inColumns bool
}

func newSample(head []byte, sizes *sizeList, chosen choices) *sample {
	s := &sample{head: head, sizes: sizes, chosen: chosen, separator: input.Blanks}
	text, err := input.NewText("", s.reader())
	if err != nil {
		return s
	}
	defer text.Close()
	table := input.NewTable(text, "#")
	s.separator, s.decimal = table.Separator, table.Decimal
	if text.Line() == 1 { // Excel's "sep=" counts as a title
		s.lines, s.firstLine = [][]byte{[]byte("sep")}, 1
	}
	for text.Scan() {
		if line := text.Bytes(); !isBlank(line) {
			if s.lines = append(s.lines, bytes.Clone(line)); len(s.lines) == 1 {
				s.firstLine = text.Line()
			}
		}
	}
	if len(head) == sampleBytes && len(s.lines) > 1 {
		s.lines = s.lines[:len(s.lines)-1]
	}
	return s
}

func (s *sample) reader() io.Reader { return bytes.NewReader(s.head) }

// first returns the first line that is not blank, and its number.
func (s *sample) first() (string, int) {
	if len(s.lines) == 0 {
		return "", 0
	}
	return string(s.lines[0]), s.firstLine
}

// has reports whether any line of the sample parses.
func (s *sample) has(parse lineParser) bool {
	var e entry
	return slices.ContainsFunc(s.lines, func(line []byte) bool {
		why, _ := parse(line, &e)
		return why != malformed && why != noEntry
	})
}

// format returns the format of that name or, with none, the first that fits.
// Bare columns that fit two are refused, and a file that fits none is tried as
// a server's log, whose lines may be skipped.
func (s *sample) format(name string) (*format, error) {
	var found *format
	for _, f := range formats {
		switch {
		case name != f.name && (name != "" || !f.fits(s)):
		case !f.plain:
			return f, nil
		case found != nil:
			return nil, errors.New("the content could be " + found.title + " or " + f.title +
				"; give the format (--format; workload.format in a scenario) as " + found.name + " or " + f.name)
		default:
			found = f
		}
	}
	if found != nil {
		return found, nil
	} else if name != "" {
		return nil, input.Unknown("format", name, Formats())
	}
	return clfFormat, nil
}
