package results

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// derived returns the content of each file of a folder, but for its runs.
func derived(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, e fs.DirEntry, err error) error {
		if err == nil && !e.IsDir() && !strings.HasPrefix(path, runsDir+"/") {
			files[path] = read(t, dir, path)
		}
		return err
	}))
	return files
}

func TestABuildFromFewerRunsChangesNothing(t *testing.T) {
	p := planOf(2, tcpKey)
	p.Figures = nil
	runs := madeUp(p)
	for name, spoil := range map[string]func(dir string) error{
		"no runs":     func(dir string) error { return os.RemoveAll(filepath.Join(dir, runsDir)) },
		"one lost":    func(dir string) error { return os.Remove(runPath(dir, "p0-r1")) },
		"one damaged": func(dir string) error { return os.Truncate(runPath(dir, "p0-r1"), 9) },
		"one lost, and no summary": func(dir string) error {
			return errors.Join(os.Remove(runPath(dir, "p0-r1")), os.Remove(filepath.Join(dir, summaryFile)))
		},
		"one lost and another gained": func(dir string) error {
			save(t, dir, p, runs[3:])
			return os.Remove(runPath(dir, "p0-r1"))
		},
	} {
		dir := t.TempDir()
		build(t, dir, p, runs[:3])
		must(t, spoil(dir))
		before := derived(t, dir)
		_, buildErr := Build(dir)
		_, rebuildErr := Rebuild(dir, false)
		if !errors.Is(buildErr, ErrTooFewRuns) || !errors.Is(rebuildErr, ErrTooFewRuns) || !maps.Equal(before, derived(t, dir)) {
			t.Errorf("%s: got %v and %v", name, buildErr, rebuildErr)
		}
		if _, err := Rebuild(dir, true); err != nil || read(t, dir, runsFile) == before[runsFile] {
			t.Errorf("%s: with force: %v", name, err)
		}
	}
}

func TestMessagesNameWhatIsWrongWithAFolder(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{".DS_Store", ".gitkeep", "log.txt"} {
		must(t, os.WriteFile(filepath.Join(dir, name), nil, 0o666))
	}
	if _, err := Create(dir, planOf(1)); err == nil || !strings.Contains(err.Error(), `other files ("log.txt")`) {
		t.Errorf("with a file in the way: %v", err)
	}
	must(t, os.Remove(filepath.Join(dir, "log.txt")))
	save(t, dir, planOf(1), nil)
	for _, size := range []int64{500, 5, 0} {
		must(t, os.Truncate(filepath.Join(dir, manifestFile), size))
		_, buildErr := Build(dir)
		_, createErr := Create(dir, planOf(1))
		for _, err := range []error{buildErr, createErr} {
			if err == nil || !strings.Contains(err.Error(), "manifest.json: damaged") {
				t.Errorf("with a manifest cut to %d bytes: %v", size, err)
			}
		}
	}
	for path, want := range map[string]string{"none": "no such folder", ".gitkeep": "but a file"} {
		if _, err := Build(filepath.Join(dir, path)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestTablesAreJoinedByTheNamesOfTheirColumns(t *testing.T) {
	dir, p := t.TempDir(), planOf(2)
	p.Figures, p.Tables = nil, []string{"links.csv"}
	folder, err := Create(dir, p)
	must(t, err)
	for id, text := range map[string]string{"p0-r0": "a,c\n1,3\n", "p0-r1": "a,b,c\n4,5,6\n"} {
		must(t, folder.Attach(id, "links.csv", func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		}))
		must(t, folder.Save(Run{ID: id, Metrics: Values{"mean_s": 1}, Files: p.Tables}))
	}
	summary, err := Build(dir)
	must(t, err)
	if got := read(t, dir, "links.csv"); got != "repeat,a,b,c\n0,1,,3\n1,4,5,6\n" ||
		len(summary.Warnings) != 1 || !strings.Contains(summary.Warnings[0], "1 run have empty cells under b.") {
		t.Errorf("got %q and\n%s", summary.Warnings, got)
	}
}

func TestWhatNeedsAnOutputThatARunLacks(t *testing.T) {
	p := planOf(2)
	p.Figures = append(p.Figures, Figure{Name: "map", Network: "sites"})
	p.Claims, p.Tables = []Claim{{Metric: "byte_hits"}}, []string{"sites.csv"}
	for _, c := range []struct {
		output Output
		repeat int
		want   []Lack
	}{
		{"column mean_s", 1, []Lack{{"column mean_s", "the ranking"}}},
		{"column byte_hits", 1, []Lack{{"column byte_hits", "a claim"}}},
		{"column hits", 1, []Lack{{"column hits", "the figure ratios"}}},
		{"column hops", 1, []Lack{{"column hops", ""}}},
		{"curve cdf", 1, []Lack{{"curve cdf", "the figure cdf"}}},
		{"network sites", 0, []Lack{{"network sites", "the figure map"}}},
		{"network sites", 1, nil},
		{"table sites.csv", 1, []Lack{{"table sites.csv", ""}}},
	} {
		p.Added = []Output{c.output}
		if got := p.Lacks(&Run{}, c.repeat); !slices.Equal(got, c.want) {
			t.Errorf("%s in repeat %d: got %v", c.output, c.repeat, got)
		}
		if got := p.Lacks(&Run{Undefined: p.Added}, c.repeat); got != nil {
			t.Errorf("%s is undefined, but lacks %v", c.output, got)
		}
	}
}

func TestOnlyAMixOfRecordedBuildsIsAWarning(t *testing.T) {
	this, other := thisProgram(), Program{"9.9.9", "linux/arm64"}
	for _, c := range []struct {
		runs map[Program]int
		want string
		mix  bool
	}{
		{map[Program]int{{}: 2}, "2 runs by an earlier cdnlab", false},
		{map[Program]int{{}: 2, this: 1}, "several builds", false},
		{map[Program]int{other: 1, this: 1}, "1 run by cdnlab 9.9.9 for linux/arm64", true},
	} {
		if text, mix := describePrograms(c.runs); !strings.Contains(text, c.want) || mix != c.mix {
			t.Errorf("%v: got %q, %v", c.runs, text, mix)
		}
	}
	dir, p := t.TempDir(), planOf(1)
	p.Figures = nil
	if notes := build(t, dir, p, madeUp(p)).Notes; notes != nil || readRun(dir, "p0-r0").run.Build != this {
		t.Errorf("a run of this build: %q", notes)
	}
}

func TestAStoppingRuleAsksForEachRepeatAFewTimes(t *testing.T) {
	const repeats = 500
	p := planOf(repeats)
	p.Precision, p.LeastRepeats = 1e-9, 3
	rule, asked := p.StoppingRule(0), 0
	for done := range repeats + 1 {
		got := rule.Needed(func(repeat int) *Run {
			if asked++; repeat >= done {
				return nil
			}
			return &Run{Metrics: Values{"mean_s": float64(repeat)}}
		})
		if want := min(max(done+1, 3), repeats); got != want {
			t.Fatalf("with %d done, %d are needed, want %d", done, got, want)
		}
	}
	if asked > 3*repeats {
		t.Errorf("asked %d times", asked)
	}
}

func TestTheWayBackOutlivesPlansThatAreNeverBuilt(t *testing.T) {
	dir := t.TempDir()
	planFor := func(repeats int) *Plan {
		p := planOf(repeats)
		p.Figures, p.Scenario = nil, fmt.Sprintln("repeats:", repeats)
		return p
	}
	build(t, dir, planFor(3), madeUp(planFor(3)))
	for _, c := range []struct {
		repeats int
		want    string
	}{{2, "repeats: 3\n"}, {1, "repeats: 3\n"}, {3, ""}, {4, ""}, {1, "repeats: 4\n"}} {
		folder, err := Create(dir, planFor(c.repeats))
		must(t, err)
		if got, _ := os.ReadFile(folder.Earlier()); string(got) != c.want {
			t.Errorf("with %d repeats the way back is %q, want %q", c.repeats, got, c.want)
		}
	}
}
