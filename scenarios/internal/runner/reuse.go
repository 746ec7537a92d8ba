package runner

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
)

// whyRemade says why a sound run is not reused, or returns "" if it is.
func (r *runner) whyRemade(run *results.Run, repeat int) string {
	lacks := r.plan.Lacks(run, repeat)
	for _, l := range lacks {
		if l.NeededBy != "" {
			return fmt.Sprintf("for the %s, which %s needs and an earlier cdnlab did not have",
				l.Output, l.NeededBy)
		}
	}
	if r.Refresh && (lacks != nil || !run.Build.IsRunning()) {
		return "with this build, for --refresh"
	}
	return ""
}

// noteRemade says why runs are made again under the IDs that they have.
func (r *runner) noteRemade(pending []slot) {
	counts := map[string]int{}
	for _, s := range pending {
		if why := r.remade[r.id(s)]; why != "" {
			counts[why]++
		}
	}
	for _, why := range slices.Sorted(maps.Keys(counts)) {
		r.Note(fmt.Sprintf("Making %s again %s.", input.Plural(counts[why], "run"), why))
	}
}

// noteOtherBuilds is for a shard, which has no report to tell of the runs that it reused.
func (r *runner) noteOtherBuilds(own []slot) {
	counts := map[string]int{}
	for _, s := range own {
		if run := r.lookUp(s); run != nil && !r.tried[r.id(s)] && !run.Build.IsRunning() {
			counts[run.Build.String()]++
		}
	}
	for _, build := range slices.Sorted(maps.Keys(counts)) {
		r.Note(fmt.Sprintf("Reused %s of %s. Any column that it did not have stays empty; "+
			"--refresh makes such runs again.", input.Plural(counts[build], "run"), build))
	}
}

// noteCorrections says why runs that an earlier version left in the folder are made again.
func (r *runner) noteCorrections(pending []slot) {
	remade := map[string]int{}
	for _, s := range pending {
		for id, lacks := range r.scenario.EarlierIDs(r.builder(s)) {
			if r.folder.Finished(id) != nil {
				for _, c := range lacks {
					remade[c.Name]++
				}
				break
			}
		}
	}
	for _, c := range r.scenario.Corrections {
		if count := remade[c.Name]; count > 0 {
			r.Note(fmt.Sprintf("Making %s again for the correction %s: %s",
				input.Plural(count, "run"), c.Name, c.Why))
		}
	}
}
