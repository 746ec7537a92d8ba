package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// A comparison is a ranking of methods, to be put into words.
type comparison struct {
	data     *dataset.Dataset
	settings []ranking.Setting
	outcomes []ranking.Outcome
}

// winner says which method is best, where, and how surely. It needs an outcome.
func (c comparison) winner() string {
	won := c.where(func(o ranking.Outcome) bool { return o.Clear })
	slight := c.where(func(o ranking.Outcome) bool { return o.Negligible })
	led := c.where(func(o ranking.Outcome) bool { return !o.Tied && !o.Negligible })
	tested := c.where(func(o ranking.Outcome) bool { return o.Tested })
	switch {
	case len(led) == 0 && len(slight) > 0:
		return c.tooClose(slight)
	case len(led) == 0:
		first := c.outcomes[0]
		return fmt.Sprintf("There is no winner: %s ties with %s for %s%s.",
			c.method(first.Leader), c.method(first.Second), c.best(), c.tiesElsewhere(first))
	case len(tested) == 0:
		return c.leaders(led) + ", but it takes more repeats to tell that from chance."
	case len(won) == 0:
		return "There is no clear winner: " + c.leaders(led) + ", but within the noise between repeats."
	case len(won) == c.ranked():
		return c.leaders(won) + c.margin(won) + "."
	}
	rest := "the rest"
	if c.ranked() < len(c.settings) {
		rest = "the others compared"
	}
	switch {
	case len(won) < len(led) || len(c.outcomes) < c.ranked():
	case len(slight) > 0:
		return c.leaders(won) + "; in " + rest + " any lead is too small to matter."
	case c.data.Exact:
		return c.leaders(won) + "; " + rest + " are ties."
	}
	return c.leaders(won) + "; in " + rest + " there is no clear winner."
}

// ranked counts the settings whose methods have been compared.
func (c comparison) ranked() int {
	n := 0
	for _, s := range c.settings {
		if s.Ranked {
			n++
		}
	}
	return n
}

// tooClose says that the best two methods differ by too little to matter.
func (c comparison) tooClose(slight []ranking.Outcome) string {
	var names []string
	most, untested := 0.0, ""
	for _, o := range slight {
		names, most = append(names, c.method(o.Leader), c.method(o.Second)), max(most, o.Lead)
		if !o.Tested {
			untested = ", though it takes more repeats to be sure"
		}
	}
	pair, by := "the best two", format.Percent(most)+"%"
	names = format.Distinct(names)
	if len(names) == 2 && len(slight) == len(c.outcomes) {
		pair = format.List(names)
	}
	if len(c.outcomes) > 1 {
		by = "at most " + by
	}
	return fmt.Sprintf("The difference in %s between %s is too small to matter (%s)%s.",
		format.InSentence(c.data.Headline.Label), pair, by, untested)
}

// losers names the methods that are clearly beaten where none clearly wins, with a
// space in front: " Clearly behind: c and d in every setting; e in 2 of 3 settings."
func (c comparison) losers() string {
	const mostNamed = 6
	open := c.where(func(o ranking.Outcome) bool { return !o.Clear })
	var points []int
	for _, o := range open {
		points = append(points, o.Losers...)
	}
	groups := sweep.GroupBy(points, c.method)
	if len(groups) == 0 {
		return ""
	}
	slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })
	var parts, names []string
	for i, group := range groups[:min(len(groups), mostNamed)] {
		names = append(names, c.method(group[0]))
		if i+1 < min(len(groups), mostNamed) && len(groups[i+1]) == len(group) {
			continue
		}
		where := c.inSettings(len(group))
		if len(open) < len(c.outcomes) {
			where = " in " + input.Plural(len(group), "setting")
		}
		parts, names = append(parts, format.List(names)+where), nil
	}
	if len(groups) > mostNamed {
		parts = append(parts, "and "+input.Plural(len(groups)-mostNamed, "other"))
	}
	lead := " Clearly behind: "
	if len(open) < len(c.outcomes) {
		lead = " Clearly behind where none wins: "
	}
	return lead + strings.Join(parts, "; ") + "."
}

// uncompared counts the settings that have no ranking, with a space in front.
func (c comparison) uncompared() string {
	n, state := len(c.settings)-c.ranked(), "not compared"
	if finished, planned := c.data.Progress(); finished < planned {
		state = "not yet compared"
	}
	switch {
	case n == 0:
		return ""
	case len(c.settings) == 1:
		return " The methods are " + state + ", for lack of shared repeats."
	case n == len(c.settings):
		return fmt.Sprintf(" The methods are %s in any of the %s, for lack of shared repeats.",
			state, input.Plural(n, "setting"))
	}
	verb := "are"
	if n == 1 {
		verb = "is"
	}
	return fmt.Sprintf(" Of the %s, %d %s %s, for lack of shared repeats.",
		input.Plural(len(c.settings), "setting"), n, verb, state)
}

// inSettings says in how many settings something is so, with a space in front.
func (c comparison) inSettings(n int) string {
	switch {
	case len(c.settings) == 1:
		return ""
	case n == len(c.settings):
		return " in every setting"
	}
	return fmt.Sprintf(" in %d of %d settings", n, len(c.settings))
}

// where returns the outcomes that meet a condition.
func (c comparison) where(keep func(ranking.Outcome) bool) []ranking.Outcome {
	return slices.DeleteFunc(slices.Clone(c.outcomes), func(o ranking.Outcome) bool { return !keep(o) })
}

// method names a point among the others of its setting.
func (c comparison) method(point int) string { return c.data.Name(point, c.data.MethodKey()) }

// best says what a winner achieves: "the lowest mean response time".
func (c comparison) best() string {
	name := format.InSentence(c.data.Headline.Label)
	if c.data.Headline.Sign < 0 {
		return "the highest " + name
	}
	return "the lowest " + name
}

// tiesElsewhere says whether the two methods of a tie share the lead in the other
// settings too.
func (c comparison) tiesElsewhere(tie ranking.Outcome) string {
	if len(c.settings) == 1 {
		return ""
	}
	pair := []string{c.method(tie.Leader), c.method(tie.Second)}
	for _, s := range c.settings {
		for _, p := range s.Points {
			if s.Ranked && slices.Contains(pair, c.method(p)) && !ranking.Tied(c.data, p, s.Points[0]) {
				setting := c.data.Describe(tie.Leader, c.data.Varied(c.data.MethodKey()))
				return " (" + setting + "), and no setting has a single leader"
			}
		}
	}
	return c.inSettings(c.ranked())
}

// leaders says who leads how many settings: "a gives the lowest cost in 3 of 4
// settings, and b in 1".
func (c comparison) leaders(outcomes []ranking.Outcome) string {
	points := make([]int, len(outcomes))
	for i, o := range outcomes {
		points[i] = o.Leader
	}
	groups := sweep.GroupBy(points, c.method)
	slices.SortStableFunc(groups, func(a, b []int) int { return len(b) - len(a) })
	text := c.method(groups[0][0]) + " gives " + c.best() + c.inSettings(len(groups[0]))
	for _, group := range groups[1:] {
		text += fmt.Sprintf(", and %s in %d", c.method(group[0]), len(group))
	}
	return text
}

// margin says by how much the leaders lead: ", 4.1% to 12% below lat-cdn".
func (c comparison) margin(outcomes []ranking.Outcome) string {
	least, most, second := math.Inf(1), 0.0, c.method(outcomes[0].Second)
	for _, o := range outcomes {
		least, most = min(least, o.Lead), max(most, o.Lead)
		if c.method(o.Second) != second {
			second = "the next best"
		}
	}
	if !stats.Defined(100 * most) {
		return ""
	}
	side := "below"
	if c.data.Headline.Sign < 0 {
		side = "above"
	}
	span := format.Range(format.Percent(least)+"%", format.Percent(most)+"%")
	return fmt.Sprintf(", %s %s %s", span, side, second)
}

// caveat names each leader that has more of the caveat than a rival, and then
// says how much every method has. It is empty unless the caveat applies.
func (c comparison) caveat() string {
	d := c.data
	if !d.CaveatApplies(d.Points()) {
		return ""
	}
	text := ""
	for _, group := range sweep.GroupBy(ranking.Flattered(d, c.settings), c.method) {
		text += fmt.Sprintf(" But %s has more %s than a rival",
			c.method(group[0]), format.InSentence(d.Caveat.Label))
		if len(c.settings) > 1 {
			text += fmt.Sprintf(" in %s that it leads", input.Plural(len(group), "setting"))
		}
		text += ", which may flatter it."
	}
	return text + d.CaveatSentence(d.Points(), c.method)
}
