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
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/internal/input"
)

// The entries of a results folder, apart from its tables.
const (
	manifestFile = "manifest.json"
	scenarioFile = "scenario.yaml"
	reportFile   = "report.html"
	runsDir      = "runs"
	plotsDir     = "plots"
	earlierDir   = "earlier"
)

var errNoFolder = errors.New("results: the Folder must come from Create or Open")

// A Folder receives the runs of a plan. It is safe for concurrent use, and any
// number of processes may create and fill one folder with the same plan at once.
type Folder struct {
	dir     string
	plan    *Plan
	earlier string
}

// Create saves the plan in dir, which must be new, hold only runs/ and hidden files, or
// be the results folder of the same scenario: one whose plan has the same Source
// and Study, or no run that the new plan lacks.
//
// If the plan has changed, the earlier tables, plots and report stay until [Build]
// replaces them. All runs stay, as does any file that this package did not write.
func Create(dir string, plan *Plan) (*Folder, error) { return create(dir, plan, false) }

// Replace is like [Create], but also takes the results folder of another scenario.
func Replace(dir string, plan *Plan) (*Folder, error) { return create(dir, plan, true) }

// Open returns a results folder under the plan that it has.
func Open(dir string) (*Folder, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	return m.Plan.Open(dir)
}

// Open returns a results folder for the runs of p, whatever plan it has by now.
func (p *Plan) Open(dir string) (*Folder, error) {
	if _, err := readManifest(dir); err != nil {
		return nil, err
	}
	if err := atomicfile.CheckWritable(filepath.Join(dir, runsDir)); err != nil {
		return nil, err
	}
	return &Folder{dir: dir, plan: p}, nil
}

// CheckFolder returns an error if dir has been given another plan than p.
func (p *Plan) CheckFolder(dir string) error {
	m, err := readManifest(dir)
	if err != nil {
		return err
	}
	return p.checkIs(m.Plan, dir)
}

func (p *Plan) checkIs(held *Plan, dir string) error {
	if p.Scenario == held.Scenario && slices.EqualFunc(p.Points, held.Points, func(a, b Point) bool {
		return slices.Equal(a.Values, b.Values) && slices.Equal(a.Runs, b.Runs)
	}) {
		return nil
	}
	return fmt.Errorf("%s: another command has taken the folder (%s). The runs of both are kept; "+
		"run this one again when the other has ended, and give each a folder of its own with -o",
		dir, input.Printable(cmp.Or(held.Command, held.Title)))
}

// Earlier returns the path of the scenario that gives the folder's tables again, if
// they have runs that its plan leaves out, and [Build] has yet to replace them.
func (f *Folder) Earlier() string { return f.earlier }

func create(dir string, plan *Plan, replace bool) (*Folder, error) {
	if err := plan.validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	m, changed, err := admit(dir, plan, replace)
	if err == nil && changed {
		// The folder's report may be in the making, so look again once it is free.
		unlock, lockErr := lockNew(dir)
		if lockErr != nil {
			return nil, lockErr
		}
		defer unlock()
		m, err = startPlan(dir, plan, replace)
	}
	if err != nil {
		return nil, err
	}
	folder := &Folder{dir: dir, plan: plan}
	if m.Standing != nil && m.Standing.Scenario != "" {
		folder.earlier = filepath.Join(dir, earlierDir, m.Standing.Scenario)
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
	return folder, nil
}

// lockNew makes dir if need be, and locks it.
func lockNew(dir string) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("%w; choose another folder for the results", err)
	}
	return atomicfile.LockFolder(dir)
}

// readEarlier returns the manifest of dir, or nil if dir has nothing to lose.
func readEarlier(dir string) (*manifest, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; choose another folder for the results", err)
	}
	var others []string
	for _, e := range entries {
		name := e.Name()
		if !strings.HasPrefix(name, ".") && name != "lost+found" && (name != runsDir || !e.IsDir()) {
			others = append(others, strconv.Quote(name))
		}
	}
	if others == nil {
		return nil, nil
	}
	m, err := readManifest(dir)
	if errors.Is(err, errNotResults) {
		const mostNamed = 3
		if more := len(others) - mostNamed; more > 0 {
			others = append(others[:mostNamed], fmt.Sprintf("and %d more", more))
		}
		return nil, fmt.Errorf("%s: holds other files (%s) and is not a results folder; "+
			"move them, or choose a new or empty folder%s", dir, strings.Join(others, ", "), salvage(dir))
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
// folder's own scenario.yaml, or from earlier/, is known by the source of p, and is
// p itself unless the scenario has changed.
func (p *Plan) inherit(dir string, next *Plan) *Plan {
	if !sameFile(next.Source, filepath.Join(dir, scenarioFile)) &&
		!sameFile(filepath.Dir(next.Source), filepath.Join(dir, earlierDir)) {
		return next
	}
	heir := *next
	heir.Source = p.Source
	if heir.Scenario == p.Scenario {
		heir.Title, heir.Command, heir.Warnings = p.Title, p.Command, p.Warnings
	}
	return &heir
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// goesOnAs reports whether next is an edited or extended version of p. A bundled
// scenario goes on as a file of its name.
func (p *Plan) goesOnAs(next *Plan) bool {
	file := filepath.Base(next.Source)
	if p.Study == next.Study && (p.Source == next.Source || p.Source == strings.TrimSuffix(file, filepath.Ext(file))) {
		return true
	}
	return p.within(next)
}

// within reports whether next has every run of p.
func (p *Plan) within(next *Plan) bool {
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

// admit returns the manifest of dir, or nil, and whether plan would change it.
// It refuses a plan that may not follow the folder's.
func admit(dir string, plan *Plan, replace bool) (m *manifest, changed bool, err error) {
	if m, err = readEarlier(dir); m == nil {
		return nil, true, err
	}
	plan = m.Plan.inherit(dir, plan)
	if !replace && !m.Plan.goesOnAs(plan) {
		return nil, false, fmt.Errorf("%s: holds the results of another scenario (%s); "+
			"choose another folder with -o, or add --replace to replace its tables and report and keep its runs",
			dir, input.Printable(cmp.Or(m.Plan.Command, m.Plan.Title)))
	}
	return m, !sameJSON(m.Plan, plan), nil
}

// startPlan writes the manifest of a plan, which takes over the files of any earlier
// one. It comes before all else, since it marks the folder as ours.
func startPlan(dir string, plan *Plan, replace bool) (*manifest, error) {
	earlier, changed, err := admit(dir, plan, replace)
	if err != nil || !changed {
		return earlier, err
	}
	m := newManifest(plan)
	if earlier == nil {
		return m, m.write(dir)
	}
	m.Plan, m.Plots = earlier.Plan.inherit(dir, plan), earlier.Plots
	if m.Standing, err = earlier.keepStanding(dir, plan); err != nil {
		return nil, err
	}
	for _, name := range plan.tableFiles() {
		path := filepath.Join(dir, name)
		if _, err := os.Lstat(path); err == nil && (m.Standing == nil || !slices.Contains(m.Standing.Tables, name)) {
			return nil, fmt.Errorf("%s: is in the way of a table and was not written by cdnlab; move it", path)
		}
	}
	return m, m.write(dir)
}
