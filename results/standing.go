package results

import (
	"crypto/sha256"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/format"
)

// ErrTooFewRuns is wrapped by the error of a build that changed nothing, since
// it would have put less in place of the folder's tables, plots and report.
var ErrTooFewRuns = errors.New("nothing was changed")

// standing describes the tables, plots and report of an earlier plan, which stay in
// a folder until those of its present plan take their place.
type standing struct {
	// Tables are ours to replace or remove.
	Tables []string `json:"tables"`
	// Scenario is the file in earlier/ that gives these tables again. There is none
	// if the present plan has all their runs.
	Scenario string `json:"scenario,omitempty"`
}

// keepStanding returns what stands in dir once next takes the place of the manifest's
// plan, and saves that plan's scenario if it is needed to get the tables back.
func (m *manifest) keepStanding(dir string, next *Plan) (*standing, error) {
	exists := func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return err == nil
	}
	s := &standing{Tables: m.Plan.tableFiles()}
	if m.Standing != nil {
		s.Tables, s.Scenario = append(s.Tables, m.Standing.Tables...), m.Standing.Scenario
	}
	s.Tables = slices.DeleteFunc(format.Distinct(s.Tables), func(name string) bool { return !exists(name) })
	if len(s.Tables) == 0 && !exists(reportFile) {
		return nil, nil
	}
	if s.Scenario == earlierScenario(next) {
		s.Scenario = ""
		return s, nil
	}
	if s.Scenario != "" || m.Plan.Scenario == next.Scenario || m.Plan.within(next) {
		return s, nil
	}
	s.Scenario = earlierScenario(m.Plan)
	if err := os.MkdirAll(filepath.Join(dir, earlierDir), 0o777); err != nil {
		return nil, atomicfile.WriteError(filepath.Join(dir, earlierDir), err)
	}
	return s, atomicfile.Write(filepath.Join(dir, earlierDir, s.Scenario), []byte(m.Plan.Scenario))
}

// earlierScenario names the file in earlier/ that keeps a plan's scenario.
func earlierScenario(p *Plan) string {
	sum := sha256.Sum256([]byte(p.Scenario))
	return fmt.Sprintf("%x.yaml", sum[:4])
}

// checkNotLess refuses to build from fewer runs than the folder's tables have, unless
// they are all that the plan needs. Under one plan, that holds for each point.
func checkNotLess(dir string, m *manifest, c *contents) error {
	if len(c.unfinished) == 0 {
		return nil
	}
	byPoint, before := tabledRuns(dir)
	now, _ := c.data.Progress()
	if now < before {
		return c.tooFew(dir, fmt.Sprintf("its tables were built from %s, and it has %d of the %d that it needs now",
			input.Plural(before, "run"), now, now+len(c.unfinished)))
	}
	for p, had := range byPoint {
		if m.Standing == nil && len(byPoint) == c.data.Len() && c.data.Finished(p) < had {
			return c.tooFew(dir, fmt.Sprintf("its tables were built from %s of %s, and it has %d now",
				input.Plural(had, "run"), input.Printable(c.data.Describe(p, c.data.Varied())), c.data.Finished(p)))
		}
	}
	return nil
}

// tooFew words a refusal to build, with the first few runs that have no result.
func (c *contents) tooFew(dir, why string) error {
	const mostNamed = 5
	var named string
	for _, run := range c.unfinished[:min(len(c.unfinished), mostNamed)] {
		named += "\n  " + input.Printable(run)
	}
	if more := len(c.unfinished) - mostNamed; more > 0 {
		named += fmt.Sprintf("\n  … and %d more", more)
	}
	return fmt.Errorf("%s: %w, since %s:%s\nBring back its %s/ or run the scenario again. "+
		"`cdnlab report` with --force builds from the runs that there are", dir, ErrTooFewRuns, why, named, runsDir)
}

// tabledRuns counts the runs that the folder's tables were built from, as those tables
// say themselves, and so also for a folder of an earlier release.
func tabledRuns(dir string) (byPoint []int, total int) {
	if rows := readRows(filepath.Join(dir, summaryFile)); len(rows) > 0 {
		column := slices.Index(rows[0], "finished_runs")
		for _, row := range rows[1:] {
			if column >= 0 {
				n, _ := strconv.Atoi(row[column]) // an edited cell counts for none
				byPoint, total = append(byPoint, n), total+n
			}
		}
	}
	total = max(total, len(readRows(filepath.Join(dir, runsFile)))-1)
	return byPoint, total
}

// readRows returns the rows of a CSV file, up to any fault.
func readRows(path string) (rows [][]string) {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	for in := csv.NewReader(file); ; {
		row, err := in.Read()
		if err != nil {
			return rows
		}
		rows = append(rows, row)
	}
}

// settle ends a build that wrote the named tables. It removes the others that are ours.
func (m *manifest) settle(dir string, written []string) error {
	ours := m.Plan.tableFiles()
	if m.Standing != nil {
		ours = append(ours, m.Standing.Tables...)
	}
	stale := slices.DeleteFunc(ours, func(name string) bool { return slices.Contains(written, name) })
	if err := atomicfile.Remove(dir, stale...); err != nil {
		return err
	}
	m.Standing = nil
	return m.update(dir)
}
