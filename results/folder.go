package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
)

// The entries of a results folder, apart from its tables.
const (
	manifestFile = "manifest.json"
	scenarioFile = "scenario.yaml"
	reportFile   = "report.html"
	runsDir      = "runs"
	plotsDir     = "plots"
)

var errNoFolder = errors.New("results: the Folder must come from Create or Open")

// A Folder receives the runs of a plan. It is safe for concurrent use, and any
// number of processes may create and fill one folder with the same plan at once.
type Folder struct{ dir string }

// Create saves the plan in dir, which must be new, empty, hold only runs/, or
// be the results folder of the same scenario: one whose plan has the same Source
// and Study, or no run that the new plan lacks.
//
// If the plan has changed, the earlier tables, plots and report are removed. All
// runs stay, as does any file that this package did not write.
func Create(dir string, plan *Plan) (*Folder, error) { return create(dir, plan, false) }

// Replace is like [Create], but also takes the results folder of another scenario.
func Replace(dir string, plan *Plan) (*Folder, error) { return create(dir, plan, true) }

// Open returns a results folder under the plan that it has.
func Open(dir string) (*Folder, error) {
	if _, err := readManifest(dir); err != nil {
		return nil, err
	}
	if err := atomicfile.CheckWritable(filepath.Join(dir, runsDir)); err != nil {
		return nil, err
	}
	return &Folder{dir}, nil
}

func create(dir string, plan *Plan, replace bool) (*Folder, error) {
	if err := plan.validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	earlier, err := readEarlier(dir)
	if err != nil {
		return nil, err
	}
	if earlier != nil {
		plan = earlier.Plan.inherit(dir, plan)
		if !replace && !earlier.Plan.goesOnAs(plan) {
			return nil, fmt.Errorf("%s: holds the results of another scenario (%s); choose another folder with -o, or add --replace to replace its tables and report and keep its runs",
				dir, printable(cmp.Or(earlier.Plan.Command, earlier.Plan.Title)))
		}
	}
	if earlier == nil || !sameJSON(earlier.Plan, plan) {
		if err := startPlan(dir, earlier, plan); err != nil {
			return nil, err
		}
	}
	runs, frozen := filepath.Join(dir, runsDir), filepath.Join(dir, scenarioFile)
	if err := os.MkdirAll(runs, 0o777); err != nil {
		return nil, atomicfile.WriteError(runs, err)
	}
	if text, err := atomicfile.Read(frozen); err != nil || string(text) != plan.Scenario {
		if err := atomicfile.Write(frozen, []byte(plan.Scenario)); err != nil {
			return nil, err
		}
	}
	if err := atomicfile.CheckWritable(runs); err != nil {
		return nil, err
	}
	return &Folder{dir}, nil
}

// readEarlier returns the manifest of dir, or nil if dir has nothing to lose.
func readEarlier(dir string) (*manifest, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; choose another folder for the results", err)
	}
	if !slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		name := e.Name()
		return !atomicfile.IsPart(name) && name != "lost+found" && (name != runsDir || !e.IsDir())
	}) {
		return nil, nil
	}
	m, err := readManifest(dir)
	if errors.Is(err, errNotResults) {
		return nil, fmt.Errorf("%s: holds other files and is not a results folder; choose a new or empty folder%s", dir, salvage(dir))
	}
	return m, err
}

// salvage says how to keep the runs of a folder whose manifest is lost.
func salvage(dir string) string {
	if _, err := os.Stat(filepath.Join(dir, runsDir)); err != nil {
		return ""
	}
	return ". To reuse the runs, run their scenario into a folder that holds only a copy of runs/"
}

// inherit returns the plan that follows p in dir. A plan that was read from the
// folder's own scenario.yaml is known by the source of p, and is p itself
// unless the scenario has changed.
func (p *Plan) inherit(dir string, next *Plan) *Plan {
	source, sourceErr := os.Stat(next.Source)
	frozen, frozenErr := os.Stat(filepath.Join(dir, scenarioFile))
	if sourceErr != nil || frozenErr != nil || !os.SameFile(source, frozen) {
		return next
	}
	heir := *next
	heir.Source = p.Source
	if heir.Scenario == p.Scenario {
		heir.Title, heir.Command, heir.Warnings = p.Title, p.Command, p.Warnings
	}
	return &heir
}

// goesOnAs reports whether next is an edited or extended version of p. A bundled
// scenario goes on as a file of its name.
func (p *Plan) goesOnAs(next *Plan) bool {
	file := filepath.Base(next.Source)
	if p.Study == next.Study && (p.Source == next.Source || p.Source == strings.TrimSuffix(file, filepath.Ext(file))) {
		return true
	}
	kept := map[string]bool{}
	for _, point := range next.Points {
		for _, id := range point.Runs {
			kept[id] = true
		}
	}
	return !slices.ContainsFunc(p.Points, func(point Point) bool {
		return slices.ContainsFunc(point.Runs, func(id string) bool { return !kept[id] })
	})
}

func sameJSON(a, b *Plan) bool {
	first, firstErr := json.Marshal(a)
	second, secondErr := json.Marshal(b)
	return firstErr == nil && secondErr == nil && bytes.Equal(first, second)
}

// startPlan writes the manifest of a plan, after removing what was derived from
// any earlier one. It comes before all else, since it marks the folder as ours.
func startPlan(dir string, earlier *manifest, next *Plan) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("%w; choose another folder for the results", err)
	}
	if earlier != nil {
		derived := append(earlier.Plan.tableFiles(), reportFile)
		for _, name := range next.tableFiles() {
			path := filepath.Join(dir, name)
			if _, err := os.Lstat(path); err == nil && !slices.Contains(derived, name) {
				return fmt.Errorf("%s: is in the way of a table and was not written by cdnlab; move it", path)
			}
		}
		err := atomicfile.Remove(dir, derived...)
		if err := cmp.Or(err, atomicfile.Remove(filepath.Join(dir, plotsDir), earlier.Plots...)); err != nil {
			return err
		}
	}
	return newManifest(next).write(dir)
}
