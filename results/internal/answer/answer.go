// Package answer states the finding of a study in a sentence or two, which lead
// the report and end the terminal's summary. It claims no more than the paired
// differences support.
package answer

import (
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/claims"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// Of returns the answer that a dataset gives, and says so if it lacks runs.
func Of(d *dataset.Dataset) string {
	switch finished, planned := d.Progress(); {
	case finished == 0:
		return "No run finished, so there is no answer."
	case finished < planned:
		return fmt.Sprintf("Partial, from %d of %d runs. %s", finished, planned, finding(d))
	}
	return finding(d)
}

// finding names a winner if methods can be ranked, and else gives the headline's range.
func finding(d *dataset.Dataset) string {
	if !ranking.Applies(d) {
		return extent(d)
	}
	settings := ranking.Settings(d)
	c := comparison{d, settings, ranking.Outcomes(d, settings)}
	if len(c.outcomes) == 0 {
		return extent(d) + c.uncompared()
	}
	return c.winner() + c.losers() + c.uncompared() + c.caveat()
}

// extent gives the headline's range. It names the points at the two ends only if
// every point can be compared with them.
func extent(d *dataset.Dataset) string {
	points, name := d.Headline.Measured(d.Points()), format.InSentence(d.Headline.Label)
	switch len(points) {
	case 0:
		return fmt.Sprintf("The %s is undefined in every run.", name)
	case 1:
		return fmt.Sprintf("The %s is %s.", name, headlineAt(d, points[0]))
	}
	d.Headline.SortByMean(points)
	low, high := points[0], points[len(points)-1]
	const ranges = "The %s ranges from %s to %s."
	if len(d.Varied()) == 1 && ranking.Comparable(d, d.Points()) {
		return fmt.Sprintf(ranges, name, headlineAt(d, low), headlineAt(d, high)) + flat(d, low, high)
	}
	return fmt.Sprintf(ranges, name, d.Headline.MeanText(low), d.Headline.MeanText(high)) +
		trends(d) + d.CaveatSentence(points, func(int) string { return "" })
}

// flat says so if the ends of the headline's range differ by too little to matter.
func flat(d *dataset.Dataset, low, high int) string {
	difference, share := stats.Change(d.Headline.Samples(high), d.Headline.Samples(low))
	if ranking.StandingOf(d, difference, share) != ranking.Negligible {
		return ""
	}
	return " The difference is too small to matter."
}

// headlineAt gives a point's headline, with its swept keys and any caveat:
// "12 ms (Storage: 5%; aborted requests: 3)".
func headlineAt(d *dataset.Dataset, point int) string {
	var notes []string
	if len(d.Varied()) > 0 {
		notes = append(notes, d.Describe(point, d.Varied()))
	}
	if d.CaveatApplies(d.Points()) && d.Caveat.At(point).N > 0 {
		notes = append(notes, format.InSentence(d.Caveat.Label)+": "+d.CaveatText(point))
	}
	if notes == nil {
		return d.Headline.Text(point)
	}
	return d.Headline.Text(point) + " (" + strings.Join(notes, "; ") + ")"
}

// trends names the numeric keys with which the headline clearly rises or falls,
// on average over the other keys.
func trends(d *dataset.Dataset) string {
	var clauses []string
	for _, kind := range []claims.Kind{claims.Rises, claims.Falls} {
		var keys []string
		for _, k := range d.Varied() {
			key := d.Keys[k]
			trend := claims.Claim{Metric: d.Headline.Name, Kind: kind, Key: key.Name, Pooled: true}
			if key.Numeric() && claims.Holds(d, trend) {
				keys = append(keys, format.InSentence(key.Label))
			}
		}
		if keys != nil {
			clauses = append(clauses, string(kind)+" with "+strings.Join(keys, " and "))
		}
	}
	if clauses == nil {
		return ""
	}
	return " On average it " + strings.Join(clauses, ", and ") + "."
}
