package scenarios_test

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestAnotherModuleAddsMethods(t *testing.T) {
	dir := t.TempDir()
	example := exec.CommandContext(t.Context(), "go", "run", ".", "-o", dir, "repeats=1", "sweep.cdn.cache=[largest-first, size, lru]")
	example.Dir = filepath.Join("..", "examples", "ownmethod")
	if out, err := example.CombinedOutput(); err != nil {
		t.Fatalf("%v:\n%s", err, out)
	}
	text, err := os.ReadFile(filepath.Join(dir, "runs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != 13 {
		t.Fatalf("want a header and twelve runs, got %v:\n%s", err, text)
	}
	hits, fetching := map[string]int{}, map[string]float64{}
	for _, row := range rows[1:] {
		cell := func(column string) string { return row[slices.Index(rows[0], column)] }
		if cell("completed") != "20000" {
			t.Errorf("requests were lost: %v", row)
		}
		if cell("cdn.redirect") == "nearest" {
			hits[cell("cdn.placement")+" "+cell("cdn.cache")], _ = strconv.Atoi(cell("local_hits"))
		}
		waiting, _ := strconv.ParseFloat(cell("mean_waiting_s"), 64)
		fetching[cell("cdn.redirect")] += waiting
	}
	// A client that is sent to a copy waits for no fetch.
	if fetching["nearest-copy"] != 0 || fetching["nearest"] == 0 {
		t.Errorf("the seconds spent fetching are %v", fetching)
	}
	if own, builtIn := hits["densest largest-first"], hits["densest size"]; own != builtIn {
		t.Errorf("largest-first has %d local hits, and the built-in policy of the same rule %d", own, builtIn)
	}
	// Both methods favour small objects, so each alone must serve more requests
	// from the same bytes than the built-in ones, which ignore size.
	for _, own := range []string{"densest lru", "popularity largest-first", "densest largest-first"} {
		if builtIn := hits["popularity lru"]; builtIn == 0 || hits[own] <= builtIn {
			t.Errorf("%s has %d local hits, and popularity lru %d", own, hits[own], builtIn)
		}
	}
}
