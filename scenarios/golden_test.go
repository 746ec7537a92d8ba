package scenarios_test

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios"
)

// Each scenario testdata/golden/NAME.yaml has a folder NAME that pins its tables,
// its runs' IDs and its resolved settings. A build may add tables, columns and
// keys. It may change nothing that is pinned.
const goldenDir = "testdata/golden"

var rewriteGolden = flag.Bool("rewrite-golden", false,
	"pin today's results in place of the golden ones; give the reason in the commit")

const (
	idsFile      = "ids.txt"
	settingsFile = "settings.txt"
)

func TestGoldenResults(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(goldenDir, "*.yaml"))
	if len(paths) == 0 {
		t.Fatal("no golden scenarios")
	}
	for _, path := range paths {
		dir := strings.TrimSuffix(path, ".yaml")
		t.Run(filepath.Base(dir), func(t *testing.T) {
			t.Parallel()
			got := pinnedFiles(t, path)
			if *rewriteGolden {
				checkOnlyCorrectedRunsMoved(t, dir, got)
				rewrite(t, dir, got)
			}
			entries, err := os.ReadDir(dir)
			if err != nil || len(entries) < 4 {
				t.Fatalf("%s has %d files: %v", dir, len(entries), err)
			}
			for _, entry := range entries {
				name := entry.Name()
				want := read(t, filepath.Join(dir, name))
				for _, difference := range differences(t, name, got[name], want) {
					t.Errorf("%s: %s", name, difference)
				}
			}
		})
	}
}

// pinnedFiles runs a scenario, and returns what is pinned of it by file name.
func pinnedFiles(t *testing.T, path string) map[string][]byte {
	out := t.TempDir()
	s, err := scenarios.Load(path, scenarios.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.Run(t.Context(), out, scenarios.RunOptions{}); err != nil {
		t.Fatal(err)
	}
	plan, err := results.ReadPlan(out)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string][]byte{settingsFile: flatSettings(t, plan.Scenario)}
	tables, _ := filepath.Glob(filepath.Join(out, "*.csv"))
	for _, table := range tables {
		if name := filepath.Base(table); name != "files.csv" { // it only repeats the IDs
			files[name] = read(t, table)
		}
	}
	for p, point := range plan.Points {
		for repeat, id := range point.Runs {
			run := fmt.Sprintf("point%d-repeat%d", p, repeat)
			files[idsFile] = fmt.Appendf(files[idsFile], "%s %s\n", run, id)
			attached, _ := filepath.Glob(filepath.Join(out, "runs", id+".*.csv"))
			for _, file := range attached {
				name := strings.TrimPrefix(filepath.Base(file), id+".")
				if !slices.Contains(plan.Tables, name) {
					files[run+"."+name] = read(t, file)
				}
			}
		}
	}
	return files
}

// flatSettings writes a resolved scenario as a line for each dotted key, with
// paths relative to the golden folder.
func flatSettings(t *testing.T, resolved string) (flat []byte) {
	root, err := filepath.Abs(goldenDir)
	if err != nil {
		t.Fatal(err)
	}
	var sections []string
	for line := range strings.Lines(strings.ReplaceAll(resolved, root+string(filepath.Separator), "")) {
		text := strings.TrimSpace(line)
		sections = sections[:min(strings.Index(line, text)/2, len(sections))]
		if name, opens := strings.CutSuffix(text, ":"); opens {
			sections = append(sections, name)
			continue
		}
		if key, value, _ := strings.Cut(text, ": "); strings.HasSuffix(key, "file") {
			text = key + ": " + strings.Trim(value, `"`) // some roots need quotes
		}
		flat = fmt.Appendln(flat, strings.Join(append(slices.Clip(sections), text), "."))
	}
	return flat
}

// differences lists the pinned lines, or the pinned columns of a table, that got lacks.
func differences(t *testing.T, name string, got, want []byte) (found []string) {
	if filepath.Ext(name) != ".csv" {
		lines := slices.Collect(strings.Lines(string(got)))
		for line := range strings.Lines(string(want)) {
			if !slices.Contains(lines, line) {
				found = append(found, "no longer has "+strings.TrimSpace(line))
			}
		}
		return found
	}
	have, pinned := byColumn(t, got), byColumn(t, want)
	for _, column := range slices.Sorted(maps.Keys(pinned)) {
		if len(have[column]) != len(pinned[column]) {
			found = append(found, fmt.Sprintf("column %s has %d cells, and had %d",
				column, len(have[column]), len(pinned[column])))
			continue
		}
		for row, cell := range pinned[column] {
			if have[column][row] != cell {
				found = append(found, fmt.Sprintf("line %d: %s is %q, and was %q", row+1, column, have[column][row], cell))
				break
			}
		}
	}
	return found
}

// byColumn returns the cells of each column, its header first.
func byColumn(t *testing.T, table []byte) map[string][]string {
	rows := parseCSV(t, table)
	columns := map[string][]string{}
	for _, row := range rows {
		for i, cell := range row {
			columns[rows[0][i]] = append(columns[rows[0][i]], cell)
		}
	}
	return columns
}

func TestGoldenFilesAllowOnlyAdditions(t *testing.T) {
	for _, c := range []struct {
		name, got, want string
		differences     int
	}{
		{"a.csv", "x,new,y\n1,7,2\n", "x,y\n1,2\n", 0},
		{"a.csv", "x,y\n1,2.0\n", "x,y\n1,2\n", 1},
		{"a.csv", "x\n1\n", "x,y\n1,2\n", 1},
		{"a.csv", "x\n1\n1\n", "x\n1\n", 1},
		{"a.csv", "", "x,y\n", 2},
		{settingsFile, "a: 1\nnew: 0\nb: 2\n", "a: 1\nb: 2\n", 0},
		{settingsFile, "a: 10\nb: 2\n", "a: 1\nb: 2\n", 1},
	} {
		if found := differences(t, c.name, []byte(c.got), []byte(c.want)); len(found) != c.differences {
			t.Errorf("%q against %q: %q", c.got, c.want, found)
		}
	}
}

// checkOnlyCorrectedRunsMoved stops a rewrite that would pin another result under
// the same ID, since users' folders would then mix the two.
func checkOnlyCorrectedRunsMoved(t *testing.T, dir string, got map[string][]byte) {
	pinned := map[string][]byte{}
	entries, _ := os.ReadDir(dir) // a new scenario has none
	for _, entry := range entries {
		pinned[entry.Name()] = read(t, filepath.Join(dir, entry.Name()))
	}
	for run, line := range slices.Collect(strings.Lines(string(pinned[idsFile]))) {
		if !bytes.Contains(got[idsFile], []byte(line)) {
			continue
		}
		label, _, _ := strings.Cut(line, " ")
		for name, want := range pinned {
			var found []string
			if strings.HasPrefix(name, label+".") {
				found = differences(t, name, got[name], want)
			} else if filepath.Ext(name) == ".csv" {
				key := keyOfRun(t, pinned["runs.csv"], run)
				found = differences(t, name, rowsOf(t, got[name], key), rowsOf(t, want, key))
			}
			if found != nil {
				t.Fatalf("%s keeps its ID, but in its %s, %s; add a correction that affects it", label, name, found[0])
			}
		}
	}
}

// keyOfRun returns the header and the cells of a run's swept values and its repeat.
func keyOfRun(t *testing.T, runs []byte, run int) [2][]string {
	rows := parseCSV(t, runs)
	width := slices.Index(rows[0], "repeat") + 1
	return [2][]string{rows[0][:width], rows[run+1][:width]}
}

// rowsOf returns a run's part of a table, or nothing if the table is not by run.
func rowsOf(t *testing.T, table []byte, key [2][]string) []byte {
	var part report.Table
	for i, row := range parseCSV(t, table) {
		switch start := row[:min(len(key[0]), len(row))]; {
		case i == 0 && !slices.Equal(start, key[0]):
			return nil
		case i == 0:
			part.Header = row
		case slices.Equal(start, key[1]):
			part.Rows = append(part.Rows, row)
		}
	}
	return part.CSV()
}

func parseCSV(t *testing.T, table []byte) [][]string {
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func rewrite(t *testing.T, dir string, files map[string][]byte) {
	if err := os.RemoveAll(dir); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}
