package results

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
)

// contents is what a folder holds of a plan's runs.
type contents struct {
	data        *dataset.Dataset
	finished    []string // the IDs of the runs that have a result
	attachments []attachment
	elapsed     time.Duration // summed over the finished runs

	// unfinished names each run that has no result, with the reason. Those that
	// have not been run come last, and missing counts them.
	unfinished []string
	missing    int

	// programs counts the finished runs by their build, and lacking by what they lack.
	programs map[Program]int
	lacking  map[Output]int

	// warnings and assumptions are those of the plan and its runs, each once.
	warnings, assumptions []string
}

// readContents reads the runs that a valid plan needs.
func readContents(dir string, plan *Plan) *contents {
	c := &contents{
		warnings: slices.Clone(plan.Warnings), programs: map[Program]int{}, lacking: map[Output]int{},
	}
	names, runs := plan.sweep(), make([][]*Run, len(plan.Points))
	var missing []string
	curves := newCurveAverager(plan)
	for p, found := range plan.find(dir, curves.take) {
		for repeat, f := range found {
			runs[p] = append(runs[p], f.run)
			switch f.state {
			case Done:
				c.add(p, repeat, f.run)
				for _, l := range f.lacks {
					c.lacking[l.Output]++
					if name, ok := strings.CutPrefix(string(l.Output), "curve "); ok {
						curves.means[p].Drop(name)
					}
				}
			case Missing:
				missing = append(missing, fmt.Sprintf("%s: %v", names.RunName(p, repeat), f))
			default:
				c.unfinished = append(c.unfinished, fmt.Sprintf("%s: %v", names.RunName(p, repeat), f))
			}
		}
	}
	c.unfinished, c.missing = append(c.unfinished, missing...), len(missing)
	c.warnings, c.assumptions = format.Distinct(c.warnings), format.Distinct(c.assumptions)
	c.data = plan.dataset(runs)
	c.data.Curves = curves.means
	return c
}

func (c *contents) add(point, repeat int, run *Run) {
	c.finished = append(c.finished, run.ID)
	c.elapsed += run.Elapsed
	c.programs[run.Build]++
	c.warnings = append(c.warnings, run.Warnings...)
	c.assumptions = append(c.assumptions, run.Assumptions...)
	for _, name := range run.Files {
		c.attachments = append(c.attachments, attachment{point, repeat, name, attachedPath(run.ID, name)})
	}
}

// removeLeftovers removes what killed writers left of derived files, and of runs
// that have since finished. The parts of other runs stay, since a shard may be
// writing them.
func removeLeftovers(dir string, c *contents) {
	whole := map[string]bool{}
	for _, id := range c.finished {
		whole[id+".json"] = true
	}
	for _, a := range c.attachments {
		whole[filepath.Base(a.path)] = true
	}
	all := func(string) bool { return true }
	atomicfile.RemoveParts(dir, all)
	atomicfile.RemoveParts(filepath.Join(dir, plotsDir), all)
	atomicfile.RemoveParts(filepath.Join(dir, runsDir), func(name string) bool { return whole[name] })
}
