package topology

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
)

func headed(clean string) []inputtest.Form { return inputtest.Headed(clean, ",") }

func commas(clean string) []inputtest.Form { return inputtest.Table(clean, ",") }

// Most have the same three cities. A degree of a great circle is 555,975 ns.
const cities = "Orléans|Bern|Oslo|"

// drawnSamples are as people type them, or as drawing tools export them.
var drawnSamples = []sample{
	{"ends by side", "edges", "Circuit,A End,Z End,Capacity (Gbps),Mean RTT (ms)\nc1,Orléans,Bern,2.5,7\nc2,Bern,Oslo,10,30\n", cities + "Orléans Bern 2500Mbit/s 3500us|Bern Oslo 10Gbit/s 15ms", headed},
	{"ends by number", "edges", "city1,city2,km\nOrléans,Bern,200\nBern,Oslo,1000\n", cities + "Orléans Bern 1ms|Bern Oslo 5ms", headed},
	{"nodes by number", "edges", "node1,node2\nnode3,node4\n", "node1|node2|node3|node4|node1 node2|node3 node4", commas},
	{"another language", "edges", "Von,Nach\nOrléans,Bern\nBern,Oslo\nOslo,Orléans\n", cities + "Orléans Bern|Bern Oslo|Oslo Orléans", inputtest.Text},
	{"row of units", "edges", "from,to,speed,propagation delay\n,,Gbit/s,ms\nOrléans,Bern,10,2.5\nBern,Oslo,1,7\n", cities + "Orléans Bern 10Gbit/s 2500us|Bern Oslo 1Gbit/s 7ms", commas},
	{"coordinates", "edges", "src,dst,lat1,lon1,lat2,lon2\nOrléans,Bern,45,7,46,7\nBern,Oslo,46,7,48,7\n", cities + "Orléans Bern 555975ns|Bern Oslo 1111949ns", headed},
	{"arrows", "edges", "Orléans -> New York 10 Gbps 30ms\nNew York<->Oslo\nOslo - Orléans\n", `Orléans|"New York"|Oslo|Orléans "New York" 10Gbit/s 30ms|"New York" Oslo|Oslo Orléans`, inputtest.Text},
	{"accents apart", "edges", "Zu\u0308rich Bern\nBern Zürich\n", "Zürich|Bern|Zürich Bern", inputtest.Packed},
	{"adjacency", "matrix", "0 1 1\n1 0 0\n1 0 0\n", "0|1|2|0 1|0 2", titled},
	{"pandas", "matrix", "x,0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0|1|2|0 1|1 2", commas},
	{"round trips", "matrix", "rtt_ms,Orléans,Bern,Oslo\nOrléans,0,7.5,\nBern,8,0,30\nOslo,,30,0\n", cities + "Orléans Bern 3750us|Bern Oslo 15ms", commas},
	{"a triangle", "matrix", "One-way latency between our sites (ms)\n,Orléans,Bern,Oslo\nOrléans\nBern,4\nOslo,-,15\n", cities + "Bern Orléans 4ms|Oslo Bern 15ms", inputtest.Text},
	{"TGF", "tgf", "1 Orléans\n2 Bern\n3 Oslo\n#\n1 2 10 Gbps, 4 ms\n2 3 E1\n", cities + "Orléans Bern 10Gbit/s 4ms|Bern Oslo", inputtest.Text},
	{"a comment, not TGF", "edges", "1 2\n2 3\n#\n1 2\n", "1|2|3|1 2|2 3", inputtest.Text},
	{"DOT", "dot", `// our net
strict graph "n 1" {
  edge [label="10G"]
  a [label="Orléans", shape=box]
  subgraph cluster_x { edge [delay="4ms"]; a:p1 -- Bern }
  Oslo -- { a Bern } [bandwidth_mbps=100]
}
`, cities + "Orléans Bern 10Gbit/s 4ms|Oslo Orléans 100Mbit/s|Oslo Bern 100Mbit/s", inputtest.Text},
	{"networkx", "node-link", `{"directed": false, "graph": {"name": "x"},
"nodes": [{"id": 7, "name": "Orléans", "lat": 45, "lon": 7}, {"id": 0, "name": "Bern", "lat": 46, "lon": 7}, {"id": "Oslo"}],
"edges": [{"source": 7, "target": 0}, {"source": 0, "target": "Oslo", "rate": "1 Gbps"}]
}
`, cities + "Orléans Bern 555975ns|Bern Oslo 1Gbit/s", inputtest.Text},
	{"D3", "node-link", `{"nodes":[{"name":"Orléans"},{"name":"Bern"},{"name":"Oslo"}],"links":[{"source":0,"target":1},{"source":1,"target":2}]}` + "\n", cities + "Orléans Bern|Bern Oslo", inputtest.Text},
	{"Cytoscape", "node-link", `{"elements":{"nodes":[{"data":{"id":"a"}},{"data":{"id":"b"}}],"edges":[{"data":{"source":"a","target":"b","rtt_ms":4}}]}}` + "\n", "a|b|a b 2ms", inputtest.Text},
	{"GEXF", "gexf", `<?xml version="1.0"?>
<gexf xmlns="http://www.gexf.net/1.2draft"><meta><creator>x</creator></meta><graph defaultedgetype="undirected">
<attributes class="edge"><attribute id="0" title="Delay (ms)"><default>9</default></attribute></attributes>
<attributes class="node"><attribute id="0" title="lat"/></attributes>
<nodes><node id="0" label="Orléans"/><node id="1" label="Bern"><viz:size value="1"/></node><node id="Oslo"/></nodes>
<edges><edge source="0" target="1" label="1 Gbps"><attvalues><attvalue for="0" value="4"/></attvalues></edge>
<edge source="1" target="Oslo" weight="2"/></edges>
</graph></gexf>
`, cities + "Orléans Bern 1Gbit/s 4ms|Bern Oslo 9ms", inputtest.Text},
	{"SNDlib", "sndlib", `?SNDlib native format; type: network; version: 1.0
META (
  unit = MBITPERSEC
)
NODES (
  Orléans ( 7.00 45.00 )
  Bern ( 7.00 46.00 )
  Oslo
)
LINKS ( # and the modules that could be bought
  L1 ( Orléans Bern ) 0.00 0.00 0.00 0.00 ( 40000.00 1.00 )
  L2 ( Bern Oslo ) 9920.00 0.00 0.00 0.00 ( )
)
`, cities + "Orléans Bern 555975ns|Bern Oslo 9920Mbit/s", inputtest.Text},
	{"SNDlib XML", "sndlib", `<?xml version="1.0"?>
<network xmlns="http://sndlib.zib.de/network"><meta><unit>MBITPERSEC</unit></meta><networkStructure>
<nodes coordinatesType="geographical"><node id="Orléans"><coordinates><x>7</x><y>45</y></coordinates></node>
<node id="Bern"><coordinates><x>7</x><y>46</y></coordinates></node></nodes>
<links><link id="L"><source>Orléans</source><target>Bern</target><preInstalledModule><capacity>155</capacity></preInstalledModule>
<additionalModules><addModule><capacity>622</capacity></addModule></additionalModules></link></links>
</networkStructure><demands><demand><source>Bern</source><target>Oslo</target></demand></demands></network>
`, "Orléans|Bern|Orléans Bern 155Mbit/s 555975ns", inputtest.Text},
}

func TestWhatIsLeftOutOrDoubtedIsSaid(t *testing.T) {
	for text, want := range map[string]string{
		"from,to,owner,delay_ms,capacity_used\na,b,x,1,5":     `left out: "capacity_used", "owner".`,
		"from,to,delay_ms,rtt_ms,km\na,b,1,9,5":               `left out: "km", "rtt_ms".`,
		"from,to,rtt_ms\na,b,9":                               "half of its round trip",
		"Paris London\nparis Oslo":                            `"Paris" and "paris" differ only in letter case`,
		"x y\na b\nb c\nc a":                                  "if it is a header",
		"x,y\na,b\nb,c\nc,a":                                  "is taken for a header",
		",a,b\na,0,4\nb,4,0":                                  "the matrix's values have no unit",
		"code,city\nFRA,Frankfurt\nLHR,London\nCDG,Paris":     "may be a list of nodes",
		"u v\nParis Oslo":                                     "Line 1 is a header",
		"name,country\nParis,FR":                              "no links",
		"Paris,48.86,2.35\nOslo,59.91,10.75":                  "no links",
		"a -> b -> c":                                         "is not two nodes",
		",a,b,c\na,0,1,1\nb,1,0,1":                            "3 columns and 2 rows",
		",a,b,c\na,0,1,1\nb,1,0,1\nb,1,0,1":                   "has had a row",
		`{"time":1}` + "\n" + `{"time":2}`:                    "as in a log",
		`{"nodes":[1],"links":[{"source":1,"target":2}]}`:     `names node "2"`,
		`{"nodes":` + strings.Repeat("[", 200):                "nested more than 100",
		"graph {" + strings.Repeat("{", 200):                  "nested more than 100",
		"graph {\na -- b [label=10 G]\n}":                     "sample:2: this is not valid DOT",
		"graph { /*" + strings.Repeat(" ", 17<<20) + "*/ }\n": "longer than",
	} {
		file, err := Reader{}.Read(inputtest.File(t, text))
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(file.Assumed, file.Warnings)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%.80q: got %.300s, want %s", text, got, want)
		}
	}
}

// Each of the other formats is told by its shape, which a short list could have by chance.
func TestAListOfLinksIsNeverTakenForAnythingElse(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		names := [][]string{{"0", "1", "2", "3"}, {"Paris", "Oslo", "Bern", "Rome"}}[rng.IntN(2)]
		separator, further := []string{" ", ",", "\t"}[rng.IntN(3)], []string{"", " 1Gbit/s", " 1Gbit/s 2ms"}[rng.IntN(3)]
		text, pairs := "", map[[2]int]bool{}
		for range 1 + rng.IntN(3) {
			order := rng.Perm(len(names))
			a, b := order[0], order[1]
			text += strings.ReplaceAll(names[a]+" "+names[b]+further, " ", separator) + "\n"
			pairs[[2]int{min(a, b), max(a, b)}] = true
		}
		file, err := Reader{}.Read(inputtest.File(t, text))
		if err != nil && strings.Contains(err.Error(), "counts the nodes and links") {
			continue
		}
		if err != nil || file.Format != "edges" || len(file.Graph.Links()) != len(pairs) {
			t.Errorf("%q: got %+v, %v", text, file, err)
		}
	}
}

func TestANodeIsFoundWithItsAccentsApart(t *testing.T) {
	g, err := readText(t, "Bern Zürich")
	if err != nil {
		t.Fatal(err)
	}
	if n, ok := g.Find("Zu\u0308rich"); !ok || n != 1 {
		t.Errorf("got %d, %v", n, ok)
	}
}

func FuzzMatrix(f *testing.F)   { fuzz(f, "matrix") }
func FuzzDOT(f *testing.F)      { fuzz(f, "dot") }
func FuzzNodeLink(f *testing.F) { fuzz(f, "node-link") }
func FuzzGEXF(f *testing.F)     { fuzz(f, "gexf") }
func FuzzTGF(f *testing.F)      { fuzz(f, "tgf") }
func FuzzSNDlib(f *testing.F)   { fuzz(f, "sndlib") }
