package cdnsim_test

import (
	"bytes"
	"encoding/csv"
	"maps"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/cdnsim"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

// cdnsimFolder writes a small set of CDNsim's files, with some changed, as "old".
func cdnsimFolder(t *testing.T, changed map[string]string) {
	t.Chdir(t.TempDir())
	files := map[string]string{
		"routers":   "0 1 99\n1 2 99\n",
		"website":   "10 1000 0\n11 999.6 0\n12 1000 0\n13 50 0\n",
		"traffic":   "0.5 0 10\n10.5 0 11\n20.5 0 12\n30.5 0 12\n40.5 0 10\n50.5 0 11\n",
		"placement": "0\n1\n/home/ann/run/contents\nLRU\n1999.6\n",
		"contents":  "10 s\n11\n",
	}
	maps.Copy(files, changed)
	for name, text := range files {
		scenariotest.Write(t, filepath.Join("old", name), text)
	}
}

func importAndRun(t *testing.T, from string, options cdnsim.Options) (results.Values, []string) {
	t.Helper()
	to := t.TempDir()
	if _, err := cdnsim.Import(from, to, options); err != nil {
		t.Fatal(err)
	}
	s, err := plan.Load(filepath.Join(to, "scenario.yaml"), plan.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := runner.Run(t.Context(), s, filepath.Join(to, "out"), runner.Options{}); err != nil {
		t.Fatal(err)
	}
	table, _ := os.ReadFile(filepath.Join(to, "out", "runs.csv"))
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil || len(rows) != 2 {
		t.Fatalf("runs.csv is %q: %v", table, err)
	}
	metrics := results.Values{}
	for i, name := range rows[0] {
		metrics[name], _ = strconv.ParseFloat(rows[1][i], 64)
	}
	return metrics, scenariotest.Describe(s).Warnings
}

// There is room for two objects, and the requests are 10 11 12 12 10 11.
func TestImportedContentsArePinnedOrEvicted(t *testing.T) {
	for _, c := range []struct {
		policy, contents string
		hits             float64
	}{
		{"", "10 s\n11\n", 4},                     // 12 evicts 11, never 10
		{"", "10 v\n11\n", 3},                     // 12 evicts 10, which evicts 11
		{"uncooperative-push", "10 s\n11 s\n", 4}, // 12 is never stored
		{"cooperative-pull", "10 s\n11\n", 1},
		{"uncooperative-pull", "10 s\n11\n", 1},
		{"origin-only", "10 s\n11\n", 0},
	} {
		cdnsimFolder(t, map[string]string{"contents": c.contents})
		m, setAside := importAndRun(t, "old", cdnsim.Options{Policy: c.policy})
		if m["completed"] != 6 || math.Round(6*m["hit_ratio"]) != c.hits || setAside != nil {
			t.Errorf("%+v: got %v with warnings %q", c, m, setAside)
		}
	}
}

func TestImportOfUnlikeSurrogatesThatOutnumberTheRouters(t *testing.T) {
	cdnsimFolder(t, map[string]string{"placement": "4\n1\nNULL\nLFU\n0\n1\n1\nNULL\nLRU\n10\n2\n1\ncontents\nSIZE\n5000\n3\n1\nNULL\nLRU\n10\n"})
	if m, _ := importAndRun(t, "old", cdnsim.Options{}); m["completed"] != 6 {
		t.Errorf("got %v", m)
	}
	if _, err := cdnsim.Import("old", "new", cdnsim.Options{}); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		"surrogates.csv": "surrogate,storage,cache\n1,5000B,size\n3,0B,lfu\n",
		"contents.csv":   "surrogate,object,pinned\n1,10,true\n1,11,false\n",
	} {
		if got, _ := os.ReadFile("new/" + name); string(got) != want {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestImportRefusesBadFilesWithTheirPlace(t *testing.T) {
	for _, c := range [][3]string{
		{"routers", "0 1\n2\n", `routers:2: "2" is not a link`},
		{"routers", "", "routers: has no links"},
		{"website", "10 big\n", "website:1: "},
		{"traffic", "0 0 10\n1 0 99\n", `traffic:2: object "99" is not in`},
		{"placement", "", "placement: has no surrogates"},
		{"placement", "0\n1\nNULL\n", "placement:3: surrogate 0 is cut short"},
		{"placement", "0\n2\n", "placement:2: expected 1"},
		{"placement", "0\n1\nabsent\n", "placement:3: no contents file"},
		{"placement", "0\n1\nNULL\nMRU2\n", "placement:4: unknown cache policy"},
		{"placement", "0\n1\nNULL\nLRU\nNaN\n", "placement:5: "},
		{"placement", "0\n1\ncontents\nLRU\n1900\n", "placement:5: the contents of surrogate 0 take 2,000 bytes"},
		{"placement", "0\n1\nNULL\nLRU\n1\n0\n", "placement:6: surrogate 0 is listed twice"},
		{"contents", "10\n99\n", `contents:2: object "99" is not in`},
		{"contents", "10 x\n", "contents:1: unknown mark"},
	} {
		cdnsimFolder(t, map[string]string{c[0]: c[1]})
		if _, err := cdnsim.Import("old", "new", cdnsim.Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %s", err, c[2])
		}
		if _, err := os.Stat("new"); err == nil {
			t.Errorf("%s: wrote a folder", c[2])
		}
	}
}

func TestImportAccountsForEveryRealRequest(t *testing.T) {
	dir := sharedtest.Data(t, "cdnsim")
	m, setAside := importAndRun(t, dir, cdnsim.Options{})
	if m["requests"] != 103953 || m["completed"]+m["aborted"] != 103953 || setAside != nil {
		t.Errorf("got %v with warnings %q", m, setAside)
	}
}
