package main

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// A user drives the program in a folder of its own, and knows only what it prints and writes.
type user struct {
	*testing.T
	dir string
	env []string
}

// eachUser runs some named cases side by side.
func eachUser(t *testing.T, cases map[string]func(u *user)) {
	for name, try := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			try(&user{T: t, dir: t.TempDir()})
		})
	}
}

func (u *user) path(name string) string { return filepath.Join(u.dir, name) }

func (u *user) write(name, text string) {
	u.Helper()
	if err := os.MkdirAll(filepath.Dir(u.path(name)), 0o777); err != nil {
		u.Fatal(err)
	}
	if err := os.WriteFile(u.path(name), []byte(text), 0o666); err != nil {
		u.Fatal(err)
	}
}

func (u *user) read(name string) string {
	u.Helper()
	text, err := os.ReadFile(u.path(name))
	if err != nil {
		u.Fatal(err)
	}
	return string(text)
}

// command gives a command, demands an exit status, and returns all that it printed.
func (u *user) command(status int, program string, args ...string) string {
	u.Helper()
	cmd := exec.CommandContext(u.Context(), program, args...)
	cmd.Dir, cmd.Env = u.dir, append(os.Environ(), u.env...)
	out, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		u.Fatalf("%v: %v, want status %d\n%s", args, err, status, out)
	}
	return string(out)
}

// tinyScenario is what a case changes. It has no CDN, and draws one figure.
const tinyScenario = `
topology: {generate: {model: ring, nodes: 4}}
network: {model: flow}
site: {generate: {model: uniform, objects: 50, min_size: 10kB, max_size: 10kB}}
workload: {generate: {model: zipf, requests: 1000, clients: 100, window: 100s}}
cdn: {policy: origin-only}
figures: [mean-response-time]`

// tiny returns the arguments that name tinyScenario, with some keys set.
func (u *user) tiny(command string, sets ...string) []string {
	u.write("s.yaml", tinyScenario)
	args := []string{command, "s.yaml"}
	for _, set := range sets {
		args = append(args, "--set", set)
	}
	return args
}

// run runs tinyScenario, with some keys set, into the folder o.
func (u *user) run(sets ...string) string {
	u.Helper()
	return u.command(0, "cdnlab", append(u.tiny("run", sets...), "-o", "o")...)
}

func (u *user) check(sets ...string) string {
	u.Helper()
	return u.command(0, "cdnlab", u.tiny("check", sets...)...)
}

// column returns the cells of a column of a table in the folder o, which must have some.
func (u *user) column(table, name string) (cells []string) {
	u.Helper()
	rows, err := csv.NewReader(strings.NewReader(u.read("o/" + table))).ReadAll()
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], name) {
		u.Fatalf("%s has no cell under %s: %v", table, name, err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], name)])
	}
	return cells
}

func (u *user) numbers(table, name string) (numbers []float64) {
	u.Helper()
	for _, cell := range u.column(table, name) {
		x, _ := strconv.ParseFloat(cell, 64) // an empty cell is 0
		numbers = append(numbers, x)
	}
	return numbers
}

// within demands that there be numbers, and all in a range.
func (u *user) within(low, high float64, numbers ...float64) {
	u.Helper()
	if len(numbers) == 0 || slices.Min(numbers) < low || slices.Max(numbers) > high {
		u.Errorf("got %v, want %v to %v", numbers, low, high)
	}
}

// sees demands that a text match a pattern, and returns the pattern's first group as a number.
func (u *user) sees(text, pattern string) float64 {
	u.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		u.Fatalf("no %q in:\n%.3000s", pattern, text)
	}
	x, _ := strconv.ParseFloat(match[min(1, len(match)-1)], 64)
	return x
}
