package main

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/webgraph"
)

// statsOfBoth returns the stats of a file, and of what convert makes of it.
func statsOfBoth[T any](t *testing.T, kind, path string) (both [2]T) {
	converted := filepath.Join(t.TempDir(), "converted")
	if out, err := exec.Command("cdnlab", kind, "convert", path, "-o", converted).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for i, file := range []string{path, converted} {
		out, err := exec.Command("cdnlab", kind, "stats", file, "--json").Output()
		if err == nil {
			err = json.Unmarshal(out, &both[i])
		}
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
	}
	return both
}

// Nodes, links, leaves, components and mean distance were computed independently.
func TestTopologyStatsOfRealFiles(t *testing.T) {
	for name, want := range map[string][5]float64{
		"as/as19971221.txt":                {3184, 5656, 1443, 1, 3.7615},
		"as/as19990111.txt":                {549, 1249, 141, 1, 3.4107},
		"as/as19991208.txt":                {767, 1734, 228, 1, 3.0337},
		"as/as19991211.txt":                {1477, 3142, 511, 1, 3.4488},
		"as/as20000102.txt":                {6474, 12572, 2384, 1, 3.7050},
		"topologies/inet-3037.txt":         {3037, 4788, 1348, 1, 3.6242},
		"topologies/ts600-0.alt":           {600, 1228, 32, 1, 7.0599},
		"topologies/brite-topdown.brite":   {1500, 3060, 0, 1, 11.3862},
		"topologies/Geant2012.gml":         {40, 61, 8, 1, 3.5282},
		"topologies/Geant2012.graphml":     {40, 61, 8, 1, 3.5282},
		"topologies/Interoute.gml":         {110, 146, 8, 1, 7.6212},
		"topologies/Interoute.graphml":     {110, 146, 8, 1, 7.6212},
		"topologies/DialtelecomCz.graphml": {193, 151, 24, 56, 12.7373},
		"topologies/Ai3.gml":               {10, 9, 7, 1, 2.1111},
		"topologies/3257.r0.cch":           {248, 405, 82, 8, 5.5054},
		"topologies/1239.latencies.intra":  {315, 972, 31, 1, 3.9723},
		"cdnsim/routers":                   {57, 62, 34, 1, 5.3421},
	} {
		both := statsOfBoth[topology.FileStats](t, "topology", sharedtest.Data(t, name))
		s, back := both[0], both[1]
		if got := [5]float64{float64(s.Nodes), float64(s.Links), float64(s.Leaves), float64(s.Components), math.Round(s.MeanDistance*1e4) / 1e4}; got != want {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
		if s.Stats != back.Stats || s.LinksWithoutRate != back.LinksWithoutRate || s.LinksWithoutDelay != back.LinksWithoutDelay {
			t.Errorf("%s: got %+v, but converted %+v", name, s, back)
		}
	}
}

func TestSiteStatsOfRealFile(t *testing.T) {
	for _, s := range statsOfBoth[webgraph.FileStats](t, "site", sharedtest.Data(t, "webgraphs/wb-cs-stanford.mtx")) {
		if s.Objects != 9914 || s.Links != 36854 {
			t.Errorf("got %+v", s)
		}
	}
}

func TestLogsAreNotGraphs(t *testing.T) {
	for _, name := range []string{
		"logs/nasa-1995-08.log", "logs/nasa-1995-07.tsv", "logs/apache-combined.log.gz", "logs/cloudfront.log.gz",
		"traces/webcachesim.tr", "traces/cloudPhysicsIO.oracleGeneral.bin", "cdnsim/traffic", "cdnsim/website",
	} {
		for _, kind := range []string{"topology", "site"} {
			cmd := exec.Command("cdnlab", kind, "stats", sharedtest.Data(t, name))
			if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != exitBadInput {
				t.Errorf("%s as a %s: %s", name, kind, out)
			}
		}
	}
}
