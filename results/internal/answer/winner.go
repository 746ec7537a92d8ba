package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// A comparison is a ranking of methods, to be put into words.
type comparison struct {
	data     *dataset.Dataset
	settings [][]int
	outcomes []ranking.Outcome // at least one
}

// winner says which method is best, where, and how surely.
func (c comparison) winner() string {
	won := c.where(func(o ranking.Outcome) bool { return o.Clear })
	led := c.where(func(o ranking.Outcome) bool { return !o.Tied })
	tested := c.where(func(o ranking.Outcome) bool { return o.Tested })
	switch {
	case len(led) == 0:
		first := c.outcomes[0]
		return fmt.Sprintf("There is no winner: %s ties with %s for %s%s.",
			c.method(first.Leader), c.method(first.Second), c.best(), c.tiesElsewhere(first))
	case len(tested) == 0:
		return c.leaders(led) + ", but it takes more repeats to tell that from chance."
	case len(won) == 0:
		return "There is no clear winner: " + c.leaders(led) + ", but within the noise between repeats."
	case len(won) < len(c.settings) && c.data.Exact && len(c.outcomes) == len(c.settings):
		return c.leaders(won) + "; the rest are ties."
	case len(won) < len(c.settings):
		return c.leaders(won) + "; in the rest there is no clear winner."
	}
	return c.leaders(won) + c.margin(won) + "."
}

// where returns the outcomes that meet a condition.
func (c comparison) where(keep func(ranking.Outcome) bool) []ranking.Outcome {
	return slices.DeleteFunc(slices.Clone(c.outcomes), func(o ranking.Outcome) bool { return !keep(o) })
}

// method names a point among the others of its setting. A list or a mapping says
// little without its key.
func (c comparison) method(point int) string {
	key := c.data.MethodKey()
	text := c.data.ShortText(point, key)
	if strings.IndexAny(c.data.Text(point, key), "[{") == 0 {
		return c.data.Keys[key].Label + " " + text
	}
	return text
}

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
	for _, rivals := range c.settings {
		for _, p := range rivals {
			if slices.Contains(pair, c.method(p)) && !ranking.Tied(c.data, p, rivals[0]) {
				setting := c.data.Describe(tie.Leader, c.data.Varied(c.data.MethodKey()))
				return " (" + setting + "), and no setting has a single leader"
			}
		}
	}
	return " in every setting"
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
	text := c.method(groups[0][0]) + " gives " + c.best()
	switch n := len(groups[0]); {
	case len(c.settings) == 1:
		return text
	case n == len(c.settings):
		return text + " in every setting"
	default:
		text += fmt.Sprintf(" in %d of %d settings", n, len(c.settings))
	}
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
			text += fmt.Sprintf(" in %s that it leads", format.Plural(len(group), "setting"))
		}
		text += ", which may flatter it."
	}
	return text + d.CaveatSentence(d.Points(), c.method)
}
