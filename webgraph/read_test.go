package webgraph

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
)

// describe returns the links of the site in content, or the error.
func describe(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	site, err := Read(path)
	if err != nil {
		return "f" + strings.TrimPrefix(err.Error(), path)
	}
	var links [][]int32
	for k := range site.Objects() {
		links = append(links, site.Links(k))
	}
	return fmt.Sprint(links)
}

func TestRead(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate pattern "
	for _, c := range [][2]string{
		{"# c\n18446744073709551615\t7\r\n\n7 7 # loop\n7 9\n7 9", "[[0 1] [] [0]]"},
		{"4 4 2\n1 2\n3 1\n", "[[1] [] [0] []]"},
		{banner + "general\n% c\n2 2 1\n2 1\n", "[[] [0]]"},
		{banner + "symmetric\n2 2 1\n2 1\n", "[[1] [0]]"},
		{"%%MatrixMarket matrix array real general\n1 1\n5\n", "f:1: of Matrix Market files only"},
		{"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 0.0\n2 1 -1e3\n", "[[] [0]]"},
		{banner + "general\n2 3 0\n", "f:2: the matrix has 2 rows and 3 columns"},
		{"3 3 2\n1 2 1\n0 1 1\n", "[[1] [2] []]"},
		{"3 3 2\n1 2 1\n3 1 1\n", "[[1] [] [0]]"},
		{"3 3 1\n1 2 1\n", "f: this could be smat"},
		{"3 3 2\n0 1 1\n3 1 1\n", "f:3: the link from 3 to 1 is outside the objects 0 to 2"},
		{"Target,Source,Weight\n/a,/b,2\n", "[[] [0]]"},
		{"2 1 0.5\n1 2 3\n", "[[1] [0]]"},
		{"graph [ directed 1 node [ id 9 ] node [ id 4 ] edge [ source 9 target 4 ] ]", "[[] [0]]"},
		{"graph [ node [ id 9 ] node [ id 4 ] edge [ source 9 target 4 ] ]", "[[1] [0]]"},
		{"graph [ node [ id 9 ] edge [ source 9 target 4 ] ]", "f: an edge names node"},
		{"graph [ node [ id 9 ]", "f:1: the file ends inside"},
		{"4 4 2\n1 2\n", "f:1: the declared count of links is 2 but the file has only 1"},
		{"4 4 1\n1 2\n2 3\n", "f:3: line 1 declares 1 links but the file has more"},
		{"4 4 1\n0 2\n", "f:2: the link from 0 to 2 is outside"},
		{"9000000000 9000000000 1\n", "f:1: a site may have at most"},
		{"3 2\n0 56 24\n", "f:2: this row and the first differ"},
		{"109 26 1\n", `f:1: "1" has no unit`},
		{"1 2\n1 -2\n", `f:2: "1 -2" is not a link`},
		{"# nothing\n", "f: the file has no links"},
	} {
		if got := describe(t, c[0]); !strings.HasPrefix(got, c[1]) {
			t.Errorf("%q: got %s, want %s", c[0], got, c[1])
		}
	}
}

func TestRealFiles(t *testing.T) {
	site, err := Read(sharedtest.Data(t, "webgraphs/wb-cs-stanford.mtx"))
	if err != nil {
		t.Fatal(err)
	}
	if s := site.Stats(); s.Objects != 9914 || s.Links != 36854 || s.Loops != 1299 {
		t.Errorf("got %+v", s)
	}
	for _, other := range []string{
		"topologies/inet-3037.txt", "topologies/ts600-0.alt", "topologies/Geant2012.graphml", "topologies/3257.r0.cch",
		"topologies/1239.latencies.intra", "logs/nasa-1995-07.tsv", "cdnsim/website", "cdnsim/traffic",
		"logs/apache-combined.log.gz", "traces/webcachesim.tr", "traces/cloudPhysicsIO.oracleGeneral.bin",
	} {
		if _, err := Read(sharedtest.Data(t, other)); err == nil {
			t.Errorf("read %s as a site", other)
		}
	}
}
