// Package formats reads the files in which topologies are published.
package formats

import (
	"regexp"
	"slices"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
)

// Options are those of topology.Reader.
type Options struct {
	Format         string
	DelayPerLength sim.Time
}

var formats = []struct {
	name string
	read func(*draft) error
}{
	{"edges", (*draft).readEdges},
	{"gml", func(d *draft) error { return d.readMarkup(gml.Read) }},
	{"graphml", func(d *draft) error { return d.readMarkup(readGraphML) }},
	{"gexf", func(d *draft) error { return d.readMarkup(readGEXF) }},
	{"dot", func(d *draft) error { return d.readElements(readDOT, d.text.Rest()) }},
	{"node-link", func(d *draft) error { return d.readElements(readNodeLink, d.text.Rest()) }},
	{"tgf", func(d *draft) error { return d.readElements(d.readTGF, nil) }},
	{"sndlib", (*draft).readSNDlib},
	{"matrix", (*draft).readMatrix},
	{"gt-itm", (*draft).readGTITM},
	{"inet", (*draft).readInet},
	{"brite", (*draft).readBRITE},
	{"rocketfuel", (*draft).readRocketfuel},
	{"rocketfuel-latencies", (*draft).readRocketfuelLinks},
	{"rocketfuel-weights", (*draft).readRocketfuelLinks},
	{"caida", (*draft).readCAIDA},
}

// Names lists the formats.
func Names() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// Read reads the topology in text.
func Read(text *input.Text, options Options) (*Topology, error) {
	d := &draft{
		text: text, options: options, number: map[string]int{}, as: map[int]string{},
		unitless: map[string]bool{}, meanings: map[string]meaning{}, used: map[string]bool{},
	}
	if d.Format = options.Format; d.Format == "" {
		d.Format = recognise(text)
	}
	i := slices.Index(Names(), d.Format)
	if i < 0 {
		return nil, input.Unknown("format", d.Format, Names())
	}
	if err := formats[i].read(d); err != nil {
		return nil, err
	}
	return d.finish()
}

var signs = []struct {
	format string
	sign   *regexp.Regexp
}{
	{"edges", regexp.MustCompile(`(?m)^` + edgelist.Declaration + `\s`)},
	{"gexf", regexp.MustCompile(`(?s)^\s*(<[?!].*?>\s*)*<gexf\b`)},
	{"sndlib", regexp.MustCompile(`(?s)^\s*(<[?!].*?>\s*)*<network\b|^\W*SNDlib native|(?m:^NODES\s*\(\s*$)`)},
	{"dot", regexp.MustCompile(`(?i)^(\s|//.*|#.*|/\*(?s:.*?)\*/)*(strict\s+)?(di)?graph(\s+("[^"]*"|[^\s{"]+))?\s*\{`)},
	{"node-link", regexp.MustCompile(`^\s*\{\s*"`)},
	{"graphml", regexp.MustCompile(`^\s*<(\?xml|!|graphml)`)},
	{"gt-itm", regexp.MustCompile(`(?im)^\W*GRAPH\W+#nodes`)},
	{"brite", regexp.MustCompile(`(?m)^"?` + briteCounts.String())},
	{"rocketfuel", regexp.MustCompile(`(?m)^\d+[\s;]+@.*->|^-\d+[ \t;]+=`)},
	{"caida", regexp.MustCompile(`(?m)^[\s"]*[\d.]+[ "]*\|[ "]*[\d.]+[ "]*\|`)},
}

// recognise names the format that the start of text is in. What is in none is
// left to the reader of edge lists to explain.
func recognise(text *input.Text) string {
	head := gml.Head(text)
	if len(head) == 0 { // its first line is long, and it cannot be read twice
		head = text.Head()
	}
	if gml.Starts(head) {
		return "gml"
	}
	for _, s := range signs {
		if s.sign.Match(head) {
			return s.format
		}
	}
	sample := edgelist.Sample(text, 50)
	switch {
	case findMatrix(text) != nil:
		return "matrix"
	case slices.ContainsFunc(sample, edgelist.IsHeader):
		return "edges"
	case isTGF(text):
		return "tgf"
	}
	// An Inet file has two counts, then node 0 or 1 with its coordinates.
	if rows := edgelist.BelowTitle(sample); len(rows) > 1 && edgelist.AreCounts(rows[0], 2) && len(rows[1]) == 3 &&
		(rows[1][0] == "0" || rows[1][0] == "1") && isNumber(rows[1][2]) {
		return "inet"
	}
	// A spreadsheet may have saved CAIDA's columns with another separator.
	if rows := edgelist.BelowTitle(sample); slices.ContainsFunc(rows, func(row []string) bool { return isRelationship(row, "-1") }) &&
		!slices.ContainsFunc(rows, func(row []string) bool { return !isRelationship(row, "-1", "0") }) {
		return "caida"
	}
	for _, row := range sample {
		if len(row) == 3 && placeAndNumber.MatchString(row[0]) && isNumber(row[2]) {
			return "rocketfuel-latencies"
		}
	}
	return "edges"
}

func isNumber(text string) bool {
	_, ok := edgelist.Number(text)
	return ok
}
