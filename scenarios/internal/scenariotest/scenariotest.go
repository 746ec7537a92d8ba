// Package scenariotest loads and runs small scenarios for the tests of the packages
// beside it.
package scenariotest

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// Line is a scenario in which one client asks a few times, far apart,
// for one object of 1,000 bytes.
//
//	client ─5ms─ 10 ─10ms─ 11 ─10ms─ 12 ─10ms─ 13 ─1ms─ origin
//	             └─2ms─ surrogate
//
// Links are so fast that only their delays count, and a get takes two round trips.
const Line = `
topology: {file: line.txt}
network: {link_rate: 1Tbit/s, link_delay: 10ms}
site: {generate: {objects: 1, total_size: 1kB}}
workload: {generate: {model: zipf, requests: 4, clients: 1, window: 1d}}
clients: {placement: beside-surrogates, access: {rate: 1Tbit/s, delay: 5ms}}
origin: {nodes: [13], access: {rate: 1Tbit/s, delay: 1ms}}
cdn: {surrogates: [10], access: {rate: 1Tbit/s, delay: 2ms}}`

// SmallWorld is a generated scenario that both response-time and hops run quickly.
const SmallWorld = `
topology: {generate: {model: power-law, nodes: 30}}
site: {generate: {model: uniform, objects: 200}}
workload: {generate: {model: zipf, exponent: 1, requests: 4000, clients: 300}}
origin: {nodes: 3}
cdn: {surrogates: leaves, placement: gain-per-byte, storage: 5%}`

// InFolder moves the test to a new folder with a few input files.
func InFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	Write(t, "line.txt", "10 11\n11 12\n12 13\n")
	Write(t, "other/line.txt", "10 11\n11 12\n")
}

// Write writes a file, and any folder around it.
func Write(t *testing.T, path, text string) {
	t.Helper()
	if source, _ := filepath.Glob("*.go"); source != nil && !filepath.IsAbs(path) {
		t.Fatalf("%s would be written among the source; call InFolder first", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// Load writes a scenario to s.yaml, and loads it with some assignments.
func Load(t *testing.T, text string, sets ...string) *plan.Scenario {
	t.Helper()
	Write(t, "s.yaml", text)
	s, err := plan.Load("s.yaml", plan.Options{Set: sets})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Open returns what the runs of a scenario share, until the test ends.
func Open(t *testing.T, s *plan.Scenario) *inputs.Shared {
	t.Helper()
	shared, err := s.Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(shared.Close)
	return shared
}

// Builder returns the builder of the first run of a scenario.
func Builder(t *testing.T, text string, sets ...string) *inputs.Builder {
	t.Helper()
	s := Load(t, text, sets...)
	return Open(t, s).Builder(s.Points[0], 0)
}

// Describe returns the plan of a scenario, whose files need not exist.
func Describe(s *plan.Scenario) *results.Plan { return s.Describe(inputs.NewShared(s.Methods)) }

// RunIDs returns the ID of each point's first run.
func RunIDs(t *testing.T, s *plan.Scenario) (ids []string) {
	t.Helper()
	shared := Open(t, s)
	for _, p := range s.Points {
		ids = append(ids, s.RunID(shared.Builder(p, 0)))
	}
	return ids
}

// Check checks a scenario against its files.
func Check(s *plan.Scenario) (*plan.Estimate, error) {
	shared, err := s.Open()
	if err != nil {
		return nil, err
	}
	defer shared.Close()
	return s.Check(shared)
}

// Refusal returns the error of loading or checking a scenario, as text.
func Refusal(t *testing.T, text string, sets ...string) string {
	t.Helper()
	Write(t, "s.yaml", text)
	s, err := plan.Load("s.yaml", plan.Options{Set: sets})
	if err == nil {
		_, err = Check(s)
	}
	return fmt.Sprint(err)
}

// Evaluate makes one run of a study in memory.
func Evaluate(t *testing.T, s study.Study, in *inputs.Builder) study.Result {
	t.Helper()
	result, err := runner.Evaluate(t.Context(), s, in, study.Discard)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Measure checks a scenario, and returns the mean of each metric over the repeats of
// its first point.
func Measure(t *testing.T, text string, sets ...string) results.Values {
	t.Helper()
	s := Load(t, text, sets...)
	shared := Open(t, s)
	if _, err := s.Check(shared); err != nil {
		t.Fatal(err)
	}
	p, means := s.Points[0], results.Values{}
	for repeat := range p.Repeats {
		for name, value := range Evaluate(t, s.Study, shared.Builder(p, repeat)).Metrics {
			means[name] += value / float64(p.Repeats)
		}
	}
	return means
}

// ColumnSum adds up a column of a CSV file, over the rows that hold the given text.
func ColumnSum(t *testing.T, path, column, holding string) (sum float64) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		if x, err := strconv.ParseFloat(row[slices.Index(rows[0], column)], 64); err == nil &&
			(holding == "" || slices.Contains(row, holding)) {
			sum += x
		}
	}
	return sum
}

// LimitMemory makes the machine seem to have so many bytes, until the test ends.
func LimitMemory(t *testing.T, bytes int64) {
	before := debug.SetMemoryLimit(bytes)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
}
