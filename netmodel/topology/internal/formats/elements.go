package formats

import (
	"fmt"
	"io"
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
)

const (
	earthRadiusKm = 6371
	// Light in fibre goes at about two thirds of its speed in a vacuum.
	fibreNanosecondsPerKm = 5000
)

// An elementReader reads a format that lists nodes and edges with attributes, as gml.Read does.
type elementReader func(name string, r io.Reader, node, edge func(*gml.Element) error) (directed bool, err error)

// A place is what a file says of a node.
type place struct {
	line                int // of its first mention
	declared, located   bool
	label               string
	latitude, longitude float64 // in radians
}

type elements struct {
	*draft
	places []place // by node
	astray int     // nodes whose coordinates are not degrees
}

// readMarkup reads a format that can be streamed, whether it has line ends or not.
func (d *draft) readMarkup(read elementReader) error {
	markup, err := gml.Markup(d.text)
	if err != nil {
		return err
	}
	return d.readElements(read, markup)
}

func (d *draft) readElements(read elementReader, r io.Reader) error {
	e := &elements{draft: d}
	directed, err := read(d.text.Name(), r, e.addNode, e.addEdge)
	if err != nil {
		return err
	}
	if len(e.places) == 0 {
		return d.errorf("the graph has no nodes; check that this is the right file")
	}
	for n, p := range e.places {
		if !p.declared {
			return &input.Error{Path: d.text.Name(), Line: p.line, Msg: fmt.Sprintf(
				"this edge names node %s, which is not among the nodes; add it, or correct the edge", input.Quote(d.Names[n]))}
		}
	}
	if directed {
		d.assume("The graph is directed; every link is taken to work both ways.")
		for i := range d.records {
			d.records[i].oneWay = true
		}
	}
	e.setDelays()
	e.setNames()
	return nil
}

func (e *elements) mention(id string, line int) int {
	n := e.node(id)
	if n == len(e.places) {
		e.places = append(e.places, place{line: line})
	}
	return n
}

// first returns the value of the first of the names that has one.
func first(attributes map[string]string, names ...string) string {
	for _, name := range names {
		if value := strings.TrimSpace(attributes[name]); value != "" {
			return value
		}
	}
	return ""
}

func (e *elements) addNode(element *gml.Element) error {
	n, a := e.mention(element.ID, element.Line), element.Attributes
	p := &e.places[n]
	if p.declared {
		return fmt.Errorf("node %s is listed twice; give each node its own id", input.Quote(element.ID))
	}
	p.declared, p.label = true, tidy(first(a, "label", "name"))
	e.locate(p, first(a, "latitude", "lat"), first(a, "longitude", "lon", "lng", "long"))
	if as := tidy(first(a, "as", "asn", "asid", "as_id", "as_number")); !missing(as) {
		e.as[n] = strings.TrimSuffix(as, ".0")
	}
	return e.checkSize()
}

// locate takes a place's coordinates, if it has both and they are degrees.
func (e *elements) locate(p *place, latitude, longitude string) {
	north, hasLatitude := edgelist.Number(latitude)
	east, hasLongitude := edgelist.Number(longitude)
	switch {
	case !hasLatitude || !hasLongitude:
	case math.Abs(north) > 90 || math.Abs(east) > 360:
		e.astray++
	default:
		p.located, p.latitude, p.longitude = true, north*math.Pi/180, east*math.Pi/180
	}
}

// tidy puts a label on one line, with single spaces and composed accents.
func tidy(label string) string {
	return strings.Join(strings.FieldsFunc(norm.NFC.String(strings.ToValidUTF8(label, "?")), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func (e *elements) addEdge(element *gml.Element) error {
	r := record{Link: Link{A: e.mention(element.Source, element.Line), B: e.mention(element.Target, element.Line), Delay: noDelay}}
	r.oneWay = element.Attributes["directed"] == "true"
	if err := e.setAttributes(&r, element.Attributes); err != nil {
		return err
	}
	return e.add(r)
}

// setDelays gives a delay to each link that lacks one and has both ends on the map.
func (e *elements) setDelays() {
	derived, located := 0, 0
	for i := range e.records {
		r := &e.records[i]
		if a, b := e.places[r.A], e.places[r.B]; r.Delay == noDelay && a.located && b.located && r.A != r.B {
			r.Delay, r.measured = sim.Time(math.Round(greatCircle(a, b)*fibreNanosecondsPerKm)), false
			derived++
		}
	}
	for _, p := range e.places {
		if p.located {
			located++
		}
	}
	if derived > 0 {
		e.assume("Links whose delay is the great circle between their ends at 200 km/ms: %s. Nodes without coordinates: %s.", count(derived), count(len(e.places)-located))
	}
	if e.astray > 0 {
		e.warn("nodes whose latitude and longitude are not degrees, and were left out: %s", count(e.astray))
	}
}

// greatCircle returns a distance in km, by the haversine formula.
func greatCircle(a, b place) float64 {
	haversine := func(angle float64) float64 { return portable.Pow(portable.Sin(angle/2), 2) }
	h := haversine(a.latitude-b.latitude) + float64(portable.Cos(a.latitude)*portable.Cos(b.latitude)*haversine(a.longitude-b.longitude))
	return 2 * earthRadiusKm * portable.Asin(math.Sqrt(min(max(h, 0), 1)))
}

// setNames names each node by its label, by "label#id" if others share the
// label, or by its id if it has none.
func (e *elements) setNames() {
	uses, taken := map[string]int{}, map[string]bool{}
	for _, p := range e.places {
		uses[p.label]++
		taken[p.label] = true
	}
	repeated := 0
	for n, p := range e.places {
		switch id := tidy(e.Names[n]); {
		case p.label == "":
			e.Names[n] = unused(id, taken)
		case uses[p.label] > 1:
			e.Names[n] = unused(p.label+"#"+id, taken)
			repeated++
		default:
			e.Names[n] = p.label
		}
	}
	if repeated > 0 {
		e.assume("Nodes that share a label, named LABEL#ID: %s.", count(repeated))
	}
	if bare := uses[""]; bare > 0 && bare < len(e.places) {
		e.assume("Nodes with no label, named by their ids: %s.", count(bare))
	}
}
