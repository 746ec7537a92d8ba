// Package formats reads the entries of a log: it unwraps each line, splits it into fields,
// and has package fields say which is what.
package formats

import (
	"errors"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// A Format is one way of writing requests down.
type Format struct {
	Name  string // as users choose it
	Title string // as messages call it
	// Plain formats have bare columns, and are tried only if no other fits.
	Plain      bool
	OtherSizes string // a further way out, if it has no sizes

	example string
	// fits reports whether the start of a file could be of this format.
	fits func(*sample) bool
	// A format of text has a parser, and any other is opened.
	parser func(*File) (lineParser, error)
	open   func(*File) (entryReader, error)

	fixed      bool // its fields cannot be chosen
	exactTimes bool // even if all are whole seconds
}

const chooseSize = ", or choose the column that has them (--columns size=NAME; workload.columns)"

// formats are all that we read, in the order in which they are tried. A server whose lines
// have one pattern needs only a row in vendors.go. Anything else is a file with its fits and
// its parser, as squid.go is, and a row here. Flags, the scenario key and messages all take
// their names from this list.
var formats = slices.Concat([]*Format{
	{Name: "parquet", Title: "Parquet", fits: fitsParquet, open: openParquet, OtherSizes: chooseSize},
	{Name: "oracle-general", Title: "libCacheSim's oracleGeneral", fits: fitsOracle, open: openOracle, fixed: true},
	{Name: "worldcup98", Title: "the World Cup 98 binary log", fits: fitsWorldCup, open: openWorldCup, fixed: true},
	{
		Name: "w3c", Title: "the W3C extended format", example: "#Fields: date time c-ip cs-uri-stem sc-bytes",
		fits: fitsW3C, parser: w3cParser, OtherSizes: chooseSize,
	},
	tableFormat,
}, vendorFormats(), []*Format{
	clfFormat,
	{Name: "squid", Title: "Squid's native format", example: SquidExample, fits: fitsSquid, parser: squidParser, fixed: true},
	{Name: "sdsc", Title: "the GN server's log, as at SDSC", example: sdscExample, fits: fitsSDSC, parser: sdscParser, fixed: true},
	jsonFormat,
	keyedFormat("ltsv", "labelled tab-separated values", "time:109\turi:/a.html\tsize:1839", splitLTSV),
	keyedFormat("logfmt", "pairs of key=value", "time=109 path=/a.html bytes=1839", splitLogfmt),
	{
		Name: "time-id-size", Title: "`time id size`", example: "109 26 1500",
		fits: fitsTimeIDSize, parser: timeIDSizeParser, fixed: true, Plain: true,
	},
	{
		Name: "cdnsim", Title: "CDNsim's `time_s client object`", example: "0.25 87 8384",
		fits: fitsCDNsim, parser: cdnsimParser, fixed: true, Plain: true, exactTimes: true,
		OtherSizes: "; or if a column is a size, give the format time-id-size or choose the columns (" + fields.Hint + ")",
	},
})

var (
	clfFormat = &Format{
		Name: "clf", Title: "the Common or Combined Log Format", example: CLFExample,
		fits: fitsCLF, parser: clfLineParser, fixed: true,
	}
	jsonFormat = &Format{
		Name: "json", Title: "JSON", example: `{"time": 109, "url": "/a.html", "size": 1839}`,
		fits: fitsPrefixedJSON, parser: jsonParser, OtherSizes: chooseSize,
	}
	tableFormat = &Format{
		Name: "csv", Title: "a table", example: "109,ann,/a.html,1839",
		fits: fitsTable, parser: tableParser, OtherSizes: chooseSize,
	}
	givenFormat = &Format{
		Name: "log-format", Title: "the log format given", OtherSizes: chooseSize,
		parser: func(f *File) (lineParser, error) { return f.templateParser(f.Template) },
	}
)

// Names returns the names by which a format can be chosen, in order.
func Names() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	slices.Sort(names)
	return names
}

// format returns the format that the user gave or else the first that fits, or nil.
// Bare columns that fit two are refused.
func (s *sample) format() (*Format, error) {
	switch {
	case s.Template != nil:
		return givenFormat, nil
	case s.FormatName != "":
		if i := slices.IndexFunc(formats, func(f *Format) bool { return f.Name == s.FormatName }); i >= 0 {
			return formats[i], nil
		}
		return nil, input.Unknown("format", s.FormatName, Names())
	case !s.Chosen.NeedNames() && s.isPlainCLF():
		return clfFormat, nil
	case s.startsAsJSON():
		return jsonFormat, nil
	}
	var found *Format
	for _, f := range formats {
		switch {
		case f.Plain && s.Chosen.NeedNames() || !f.fits(s):
		case !f.Plain:
			return f, nil
		case found != nil:
			return nil, errors.New("the content could be " + found.Title + " or " + f.Title +
				"; give the format (--format; workload.format in a scenario) as " + found.Name + " or " + f.Name)
		default:
			found = f
		}
	}
	if found == nil && s.Chosen.NeedNames() && len(s.lines) > 0 {
		return tableFormat, nil // which says what is wrong with the choice
	}
	return found, nil
}
