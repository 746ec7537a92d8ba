package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// An Output names something that a run yields: "column hit_ratio", "curve response",
// "network map" or "table links.csv".
type Output string

func columnOutput(name string) Output  { return Output("column " + name) }
func curveOutput(name string) Output   { return Output("curve " + name) }
func networkOutput(name string) Output { return Output("network " + name) }
func tableOutput(name string) Output   { return Output("table " + name) }

// Outputs lists all that the plan takes from its runs, each once.
func (p *Plan) Outputs() []Output {
	all := convertAll(p.Metrics, func(m Metric) Output { return columnOutput(m.Name) })
	for _, f := range p.Figures {
		for _, o := range f.outputs() {
			if !slices.Contains(all, o) {
				all = append(all, o)
			}
		}
	}
	return append(all, convertAll(p.Tables, tableOutput)...)
}

func (f Figure) outputs() []Output {
	drawn := convertAll(f.Metrics, columnOutput)
	for _, m := range slices.Concat(f.Timeline, f.Columns) {
		drawn = append(drawn, curveOutput(m.Name))
	}
	if f.Curve != "" {
		drawn = append(drawn, curveOutput(f.Curve))
	}
	if f.Network != "" {
		drawn = append(drawn, networkOutput(f.Network))
	}
	return drawn
}

// drawsRepeat reports whether the figure takes anything from a repeat.
func (f Figure) drawsRepeat(repeat int) bool {
	return repeat == 0 || f.Network == "" && len(f.Columns) == 0
}

func (r *Run) has(o Output) (has bool) {
	switch kind, name, _ := strings.Cut(string(o), " "); kind {
	case "column":
		has = stats.Defined(r.value(name))
	case "curve":
		_, has = r.Curves[name]
	case "network":
		_, has = r.Networks[name]
	case "table":
		has = slices.Contains(r.Files, name)
	}
	return has
}

// A Lack is an output that a run does not have because its build did not know of it.
type Lack struct {
	Output Output
	// NeededBy names what cannot do without it, such as "a claim", or is empty. A run
	// that lacks what is needed is [Outdated].
	NeededBy string
}

// Lacks returns what a finished run of the given repeat lacks of the plan's outputs.
func (p *Plan) Lacks(run *Run, repeat int) (lacks []Lack) {
	for _, o := range p.Added {
		if run.has(o) || slices.Contains(run.Undefined, o) {
			continue
		}
		// A curve or a network that no figure draws is missed nowhere.
		user := p.userOf(o, repeat)
		if kind, _, _ := strings.Cut(string(o), " "); user != "" || kind == "column" || kind == "table" {
			lacks = append(lacks, Lack{o, user})
		}
	}
	return lacks
}

// userOf names the first thing that needs an output of a repeat, or returns "".
func (p *Plan) userOf(o Output, repeat int) string {
	switch {
	case o == columnOutput(p.Headline) && p.Precision > 0:
		return "the precision"
	case o == columnOutput(p.Headline) || o == columnOutput(p.Caveat):
		return "the ranking"
	case slices.ContainsFunc(p.Claims, func(c Claim) bool {
		return c.Inapplicable == "" && o == columnOutput(c.Metric)
	}):
		return "a claim"
	}
	for _, f := range p.Figures {
		tallies := p.Sites != "" && f.Network == p.Sites
		if (tallies || f.drawsRepeat(repeat)) && slices.Contains(f.outputs(), o) {
			return "the figure " + f.Name
		}
	}
	return ""
}

// outdated says why a finished run is to be made again, or returns "".
func outdated(lacks []Lack) string {
	for _, l := range lacks {
		if l.NeededBy != "" {
			return fmt.Sprintf("made by a cdnlab without the %s, which %s needs", l.Output, l.NeededBy)
		}
	}
	return ""
}

// refreshAdvice is the way to get all that this build would give.
const refreshAdvice = "Running the scenario with --refresh makes them again."

// lackWarnings tell of the outputs that runs lack, given how many lack each.
func lackWarnings(added []Output, lacking map[Output]int) (warnings []string) {
	together := map[int][]string{}
	var counts []int
	for _, o := range added {
		if n := lacking[o]; n > 0 {
			if together[n] == nil {
				counts = append(counts, n)
			}
			together[n] = append(together[n], "the "+string(o))
		}
	}
	for _, n := range counts {
		warnings = append(warnings, fmt.Sprintf("An earlier cdnlab made %s without %s. "+
			"What such runs lack stays empty, and so does its mean at their points. %s",
			input.Plural(n, "run"), strings.Join(together[n], ", "), refreshAdvice))
	}
	return warnings
}

// lackedColumns names the columns that a run's build did not know of.
func (p *Plan) lackedColumns(run *Run) (names []string) {
	for _, l := range p.Lacks(run, 0) {
		if name, ok := strings.CutPrefix(string(l.Output), "column "); ok {
			names = append(names, name)
		}
	}
	return names
}
