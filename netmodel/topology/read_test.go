package topology

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/sim"
)

func readText(t *testing.T, text string) (*Graph, error) {
	path := filepath.Join(t.TempDir(), "links.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestRead(t *testing.T) {
	g, err := readText(t, "# links\r\n% too\n\n4000000000\tZürich # why\nZürich 4000000000\nc c\nc Zürich 2ms 1Gbit/s\nc d 0ms")
	if err != nil {
		t.Fatal(err)
	}
	want := []Link{{0, 1, 0, NoDelay}, {2, 1, 1e9, 2 * sim.Millisecond}, {2, 3, 0, 0}}
	if n, _ := g.Find("Zürich"); !slices.Equal(g.Links(), want) || n != 1 || g.Name(0) != "4000000000" || !g.looped[2] {
		t.Errorf("got %+v", g)
	}
}

func TestReadRefuses(t *testing.T) {
	const xml = `<graphml><graph>`
	for text, want := range map[string]string{
		"":                                      "links.txt: ",
		"# nothing":                             "links.txt: there are no links",
		"a b\nc":                                `links.txt:2: "c" is not two nodes`,
		"a b\nc d\nd e\ne, f\nf g\ng h":         "not a node's name",
		"a b 1ms 2ms":                           `cannot use "2ms"`,
		"a b -1ms":                              "cannot use",
		"a b 0bit/s":                            "cannot use",
		"a b 1,500ms":                           "ambiguous",
		"from,to\na,b,c":                        "3 columns and the header 2",
		"from,to,delay_ms\na,b,-3":              "not a usable delay",
		"4 4\n0 1\n1 2\n2 3\n3 0":               "counts the nodes and links",
		"3 3 2\n0 1 1\n1 2 1":                   "counts of a matrix",
		"1 7 100\n2 8 250\n3 7 100":             "could be a trace",
		"a b 4\nb c":                            "links.txt:2: this row and the first differ",
		"A,+B1 A,+B2 2.5":                       "latencies or its weights",
		"object,size\n1,500":                    "requests or sizes",
		"from;to;rate_mbps\na;b;1.000\nb;c;2,5": "ambiguous",
		"1|2|0\n||\n|3":                         "links.txt:3: ",
		"digraph g {":                           "not valid DOT",
		`{"nodes": []}`:                         "JSON",
		`h - - [01/Aug/1995:00:00:01 -0400] "GET / HTTP/1.0" 200 1`: "web server's log",

		"# Nodes: 3 Edges: 3\n1 2\n2 3":                          "links.txt:1: this line declares 3 links, but the file has only 2",
		"# saved twice\n# Nodes: 3 Edges: 2\n1 2\n2 1\n2 3":      "only 1",
		"2 2\n0 5 5\n1 7 7\n0 1 3":                               "links.txt:1: this line declares 2 nodes and 2 links, but the file has 2 and 1",
		"2 1\n0 5 5\n1 7 7\n0 9 3":                               `links.txt:4: this link names node "9"`,
		"99999999999999999999 1\n0 5 5":                          "too large",
		"GRAPH (#nodes #edges):\n2 999999999999 x":               "too large",
		"Topology: ( 99999999999 Nodes, 1 Edges )":               "too large",
		"1 @A (1) -> <2> =a r0":                                  "has no line of its own",
		"1|2|-1\n2|3":                                            "links.txt:2: ",
		"graph [ directed 0 ]":                                   "has no nodes",
		"graph [\nnode [ id 1 ]":                                 "ends inside the list opened on line 1",
		"graph [ node [ id 1 ]\nnode [ id 1 ] ]":                 "links.txt:2: node \"1\" is listed twice",
		"graph [ node [ id 1 ] edge [ source 1 target 2 ] ]":     `names node "2"`,
		"graph [ node [ id 1 ] ] graph [ ]":                      "second graph",
		"graph [" + strings.Repeat(" a [", 200):                  "nested more than 100",
		xml + strings.Repeat("<a>", 200):                         "nested more than 100",
		xml + `<node id="a"/>`:                                   "XML is broken",
		xml + `<hyperedge/>`:                                     "hyperedge",
		`<?xml version="1.0"?><svg/>`:                            `its root is "svg"`,
		`<!DOCTYPE g [<!ENTITY a "b">]>` + xml:                   "entities",
		xml + `<node id="` + strings.Repeat("x", 17<<20) + `"/>`: "longer than",
	} {
		if _, err := readText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %q", text, err, want)
		}
	}
}

func TestGraphMLOnOneLongLine(t *testing.T) {
	var text strings.Builder
	for n := range 30_000 {
		fmt.Fprintf(&text, `<node id="%d"/><edge source="0" target="%[1]d"/>`, n)
	}
	for _, prolog := range []string{"", "<?xml version='1.0'?>\n"} {
		if g, err := readText(t, prolog+"<graphml><graph>"+text.String()+"</graph></graphml>"); err != nil || g.Degree(0) != 29_999 {
			t.Errorf("%q: %v", prolog, err)
		}
	}
}
