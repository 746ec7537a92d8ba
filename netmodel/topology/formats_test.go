package topology

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/netmodel/topology/internal/formats"
	"github.com/cdnlab/cdnlab/sim"
)

// A sample is a small file, and its graph as Write gives it, without "#cdnlab node".
type sample struct {
	name, format, text, want string
	forms                    func(clean string) []inputtest.Form
}

func spaced(clean string) []inputtest.Form { return inputtest.Table(clean, " ") }

func titled(clean string) []inputtest.Form {
	return append(spaced(clean), inputtest.Form{Name: "title", Content: "Our network, as surveyed\n\n" + clean})
}

// A degree of a great circle is 6371·π/180 = 111.194927 km, or 555,975 ns at 200 km/ms.
var samples = append([]sample{
	{"SNAP", "edges", "# Nodes: 3 Edges: 3\n7 900000000000\n900000000000 7\n7 2\n", "7|900000000000|2|7 900000000000|7 2", titled},
	{"CDNsim", "edges", "0 1 99\n1 2 99\n", "0|1|2|0 1|1 2", spaced},
	{"ours", "edges", "#cdnlab node Orléans as 1\n#cdnlab node b as 2\nOrléans b 1Gbit/s 2.5ms\nb Orléans\n", "Orléans as 1|b as 2|Orléans b 1Gbit/s 2500us", spaced},
	{"units apart", "edges", "a b 2,5 ms 10 Mbit/s # slow, old\n", "a|b|a b 10Mbit/s 2500us", inputtest.Text},
	{"networkx list", "edges", "a b {'weight': 3, 'delay': '4ms'}\nb c {}\n", "a|b|c|a b 4ms|b c", inputtest.Text},
	{
		"CSV", "edges", "note,source,target,Bandwidth (Mbps),delay_ms\nx,Orléans,New York,2.5,0.75\ny,New York,b,,3\n",
		`Orléans|"New York"|b|Orléans "New York" 2500kbit/s 750us|"New York" b 3ms`,
		func(clean string) []inputtest.Form { return inputtest.Headed(clean, ",") },
	},
	{"no-break space", "edges", "a,New York\nNew\u00a0York,b\n", `a|"New York"|b|a "New York"|"New York" b`, inputtest.Text},
	{"loose header", "edges", "node1,node2,latency\na,b,2ms\n", "a|b|a b 2ms", inputtest.Text},
	{"Zoo GML", "gml", `graph [
  label "Net [2012]"
  node [ id 0 label "Orléans" Latitude 0 Longitude 179.5 ]
  node [ id 1 label "X" Latitude 0.0 Longitude -179.5 ]
  node [ id 2 label "X" ]
  node [ id 3 ]
  edge [ source 0 target 1 LinkSpeedRaw 1000000000.0 LinkLabel "5 Gbps" ]
  edge [ source 1 target 0 LinkSpeed "2.5" LinkSpeedUnits "G" ]
  edge [ source 1 target 2 LinkLabel "OC-3" ]
  edge [ source 2 target 3 LinkLabel "Dark Blue" ]
  edge [ source 3 target 3 ]
]
`, `Orléans|"X#1"|"X#2"|3|Orléans "X#1" 3500Mbit/s 555975ns|"X#1" "X#2" 155520kbit/s|"X#2" 3|3 3`, inputtest.Text},
	{"igraph and yEd GML", "gml", `Creator "igraph version 0.10"
Version 1
graph
[
  edge [ source "n0" target "n1" rate_mbps 10 delay "3ms" ]
  edge [ source "n1" target "n0" rate_mbps 10 delay "2ms" weight NaN ]
  node [ id "n0" name "&#233; &amp; co" asn 5 graphics [ x 1.0 Line [ id 7 ] ] ]
  node [ id "n1" name "b" ]
  directed 1
]
`, `"é & co" as 5|b as b|"é & co" b 10Mbit/s 2ms`, inputtest.Text},
	{"GraphML", "graphml", `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="label"/><key id="d1" for="node" attr.name="Latitude"/>
<key id="d2" for="node" attr.name="Longitude"><default>10</default></key>
<key id="d3" for="edge" attr.name="LinkSpeedRaw"/><key id="d4" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="undirected">
<node id="0"><data key="d0">Orléans</data><data key="d1">45</data></node>
<node id="group"><graph><node id="g::1"><data key="d1">46</data>
<data key="d4"><y:ShapeNode><y:NodeLabel>B<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node></graph></node>
<edge source="0" target="g::1"><data key="d3">1e9</data></edge>
</graph></graphml>
`, "Orléans|B|Orléans B 1Gbit/s 555975ns", inputtest.Text},
	{
		"GT-ITM", "gt-itm", "GRAPH (#nodes #edges id uu vv ww xx yy zz):\n3 4 transtub(0) 219\n\nVERTICES (index name u v w x y z):\n" +
			"0 T:0.0 70 132\n1 S:0.0/0.0 2 7\n2 S:0.0/0.1 3 9\n\nEDGES (from-node to-node length a b):\n0 1 56 2\n1 2 4 1\n",
		"0 as T:0|1 as S:0.0/0|2 as S:0.0/0|0 1|1 2", titled,
	},
	{"Inet", "inet", "3 2\n0 5 5\n1 7 7\n2 9 1\n0 1 3\n1 2 6\n", "0|1|2|0 1|1 2", titled},
	{
		"BRITE", "brite", "Topology: ( 3 Nodes, 2 Edges )\nModel (5 - TopDown)\n\nNodes: ( 3 )\n30 1 1 1 1 0 RT_NODE\n31 2 2 2 2 0 RT_BORDER\n32 3 3 1 1 4 RT_BORDER\n\n" +
			"Edges: ( 2 )\n0 30 31 354.97 1.25 16.5 0 0 E_RT U\n1 31 32 9.5 -1.00 10.00 0 4 E_AS U\n",
		"30 as 0|31 as 0|32 as 4|30 31 16500kbit/s 1250us|31 32 10Mbit/s", titled,
	},
	{
		"Rocketfuel map", "rocketfuel", "-5 =10.0.0.1 r1\n1 @Orléans,+France + bb\t(1) &1 -> <2> {-5}  =a.net r0\n2 @? \t(1) -> <1>  =b.net! r1\n3 @X (4) ->   =c r0\n",
		"1|2|3|1 2", inputtest.Text,
	},
	{
		"Rocketfuel latencies", "rocketfuel-latencies", "San+Jose,+CA1 Orléans,+France2 41\nOrléans,+France2 San+Jose,+CA1 41\n",
		`"San+Jose,+CA1"|"Orléans,+France2"|"San+Jose,+CA1" "Orléans,+France2" 41ms`,
		func(clean string) []inputtest.Form { // bare commas would split the names
			return slices.DeleteFunc(titled(clean), func(f inputtest.Form) bool { return strings.HasPrefix(f.Name, "commas") })
		},
	},
	{"CAIDA serial 1", "caida", "# <provider-as>|<customer-as>|-1\n1|2|-1\n2|3|0\n", "1|2|3|1 2|2 3", func(clean string) []inputtest.Form {
		return append(inputtest.Table(clean, "|"), inputtest.Form{Name: "title", Content: "Survey||\n||\n" + clean})
	}},
	{"CAIDA serial 2", "caida", "1|2|-1|bgp\n2|3|0|bgp,mlp\n", "1|2|3|1 2|2 3", inputtest.Text},
}, drawnSamples...)

func written(g *Graph) string {
	var text strings.Builder
	_ = g.Write(&text) // a Builder cannot fail
	return text.String()
}

func TestFormats(t *testing.T) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			for _, format := range []string{"", s.format} {
				file, err := Reader{Format: format}.Read(inputtest.File(t, s.text))
				if err != nil {
					t.Fatal(err)
				}
				text := written(file.Graph)
				if got := strings.NewReplacer("#cdnlab node ", "", "\n", "|").Replace(text); got != s.want+"|" || file.Format != s.format {
					t.Errorf("got  %s as %s\nwant %s", got, file.Format, s.want)
				}
				if back, err := readText(t, text); err != nil || written(back) != text {
					t.Errorf("%v, reading back\n%s", err, text)
				}
			}
			inputtest.Same(t, s.text, s.forms(s.text), func(path string) (string, error) {
				g, err := Read(path)
				if err != nil {
					return "", err
				}
				return written(g), nil
			})
		})
	}
}

func TestCutFilesAreRefused(t *testing.T) {
	for _, s := range samples {
		if !slices.Contains([]string{"gml", "graphml", "gt-itm", "inet", "brite", "gexf", "dot", "node-link", "sndlib", "matrix"}, s.format) {
			continue
		}
		lines := strings.SplitAfter(s.text, "\n")
		for n := range len(lines) - 1 {
			if _, err := (Reader{Format: s.format}).Read(inputtest.File(t, strings.Join(lines[:n], ""))); err == nil {
				t.Errorf("%s: read its first %d lines", s.name, n)
			}
		}
	}
}

func TestReaderOptionsAndNotes(t *testing.T) {
	for _, c := range []struct {
		reader     Reader
		text, note string
		want       Link
	}{
		{Reader{DelayPerLength: 5000}, "2 1\n0 5 5\n1 7 7\n0 1 3", "length times", Link{0, 1, 0, 15000}},
		{Reader{}, "2 1\n0 5 5\n1 7 7\n0 1 3", "have no unit", Link{0, 1, 0, NoDelay}},
		{Reader{Format: "edges"}, "1 7 100\n2 8 250", "left out", Link{0, 1, 0, NoDelay}},
		{Reader{}, "a b 4", "left out", Link{0, 1, 0, NoDelay}},
		{Reader{}, "a b 1ms\nb a 2ms", "first was kept: 1", Link{0, 1, 0, sim.Millisecond}},
		{Reader{}, "from,to,delay\na,b,4", `left out "delay"`, Link{0, 1, 0, NoDelay}},
		{Reader{}, "from,to,length_km\na,b,200", "", Link{0, 1, 0, sim.Millisecond}},
		{Reader{}, "A,+B1 A,+B2 2", "or its weights", Link{0, 1, 0, 2 * sim.Millisecond}},
		{Reader{Format: "rocketfuel-weights"}, "A,+B1 A,+B2 2.5", "routing weight", Link{0, 1, 0, NoDelay}},
	} {
		file, err := c.reader.Read(inputtest.File(t, c.text))
		if err != nil {
			t.Fatal(err)
		}
		if notes := fmt.Sprint(file.Assumed, file.Warnings); file.Graph.Links()[0] != c.want || !strings.Contains(notes, c.note) {
			t.Errorf("%q: got %v and %s", c.text, file.Graph.Links(), notes)
		}
	}
}

func TestRatesOfLabels(t *testing.T) {
	for label, want := range map[string]float64{
		"10 Gbps": 1e10, "2,5 Gbit/s": 2.5e9, "622Mbps leased": 622e6, "2x10GE": 2e10, "GigE": 1e9, "40G": 4e10,
		"OC-192c": 9953.28e6, "OC-48 (Future)": 2488.32e6, "STM-4": 622.08e6, "DS-3": 44.736e6, "E1": 2.048e6,
		"34-155 Mbps": 0, "<10 Gbps": 0, "1 Gbps - 10 Gbps": 0, "1,000 Mbps": 0, "Green": 0, "Me": 0,
	} {
		g, err := readText(t, `graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 LinkLabel "`+label+`" ] ]`)
		if err != nil {
			t.Fatal(err)
		}
		if got := g.Links()[0].Rate; got != int64(math.Round(want)) {
			t.Errorf("%q: got %d, want %.0f", label, got, want)
		}
	}
}

// fuzz checks that whatever is read in a format is a valid graph, and reads back.
func fuzz(f *testing.F, format string) {
	for _, s := range samples {
		if format == "" || s.format == format {
			f.Add(s.text)
		}
	}
	parse := func(content, format string) (*File, error) {
		text, err := input.NewText("fuzz", strings.NewReader(content))
		if err != nil {
			return nil, err
		}
		defer text.Close()
		found, err := formats.Read(text, formats.Options{Format: format, DelayPerLength: 7})
		if err != nil {
			return nil, err
		}
		return newFile(found), nil
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := parse(content, format)
		if err != nil {
			return
		}
		if _, err := New(file.Graph.Nodes(), file.Graph.Links()); err != nil {
			t.Fatal(err)
		}
		text := written(file.Graph)
		if back, err := parse(text, ""); err != nil || written(back.Graph) != text {
			t.Fatalf("%v, reading back\n%q", err, text)
		}
	})
}

func FuzzRecognised(f *testing.F)          { fuzz(f, "") }
func FuzzEdges(f *testing.F)               { fuzz(f, "edges") }
func FuzzGML(f *testing.F)                 { fuzz(f, "gml") }
func FuzzGraphML(f *testing.F)             { fuzz(f, "graphml") }
func FuzzGTITM(f *testing.F)               { fuzz(f, "gt-itm") }
func FuzzInet(f *testing.F)                { fuzz(f, "inet") }
func FuzzBRITE(f *testing.F)               { fuzz(f, "brite") }
func FuzzRocketfuelMap(f *testing.F)       { fuzz(f, "rocketfuel") }
func FuzzRocketfuelLatencies(f *testing.F) { fuzz(f, "rocketfuel-latencies") }
func FuzzCAIDA(f *testing.F)               { fuzz(f, "caida") }
