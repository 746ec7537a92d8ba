package main

import (
	"encoding/json"
	"os/exec"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/traces"
)

// The counts were computed independently. Where a file has no clients or sizes,
// they are ours: 1,000 clients, and the website's 5,000 bytes for each request.
func TestTraceStatsOfRealFiles(t *testing.T) {
	for name, want := range map[string][4]int64{
		"logs/nasa-1995-08.log":                   {18035, 1514, 1600, 321719614},
		"logs/nasa-1995-07.tsv":                   {8997, 803, 919, 246438034},
		"logs/apache-combined.log.gz":             {8911, 1339, 1614, 2735432578},
		"logs/cloudfront.log.gz":                  {3, 2, 2, 57559},
		"traces/webcachesim.tr":                   {10492, 960, 1000, 19130},
		"traces/cloudPhysicsIO.oracleGeneral.bin": {113872, 48974, 1000, 4368040448},
		"cdnsim/traffic":                          {103953, 7840, 100, 103953 * 5000},
	} {
		var s traces.Stats
		out, err := exec.Command("cdnlab", "trace", "stats", sharedtest.Data(t, name), "--json").Output() // testscript puts this program on the path
		if err == nil {
			err = json.Unmarshal(out, &s)
		}
		if got := [4]int64{s.Requests, int64(s.Objects), int64(s.Clients), s.Bytes}; err != nil || got != want {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
		}
	}
}
