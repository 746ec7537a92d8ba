package tables

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/internal/stats"
	"github.com/cdnlab/cdnlab/results/report"
)

// Rounded has a row for each of the points, with its swept keys and its
// estimates of the columns, in their readers' units. The methods' key comes last.
func Rounded(d *dataset.Dataset, points []int, columns []*dataset.Column) report.Table {
	keys := d.Varied()
	if method := d.MethodKey(); method >= 0 {
		keys = append(d.Varied(method), method)
	}
	t := report.Table{Labels: len(keys), Numbers: map[int]map[string]float64{}}
	for i, k := range keys {
		t.Header, t.Numbers[i] = append(t.Header, d.Keys[k].Label), map[string]float64{}
		for v, number := range d.Keys[k].Numbers {
			t.Numbers[i][d.Keys[k].Values[v]] = number
		}
	}
	for _, c := range columns {
		t.Header = append(t.Header, c.Heading())
	}
	for _, p := range points {
		var row []string
		for _, k := range keys {
			row = append(row, d.ShortText(p, k))
		}
		for _, c := range columns {
			row = append(row, c.Unit.Number(c.At(p)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// Ranked has the brief columns of every point. The rivals of each setting stand
// together, best first if they can be ranked.
func Ranked(d *dataset.Dataset) report.Table {
	points := RankedPoints(d)
	return WithProgress(d, points, Rounded(d, points, BriefColumns(d)))
}

// RankedPoints returns the points in the order of the rows of [Ranked].
func RankedPoints(d *dataset.Dataset) (points []int) {
	for _, s := range ranking.Settings(d) {
		points = append(points, s.Points...)
	}
	return points
}

// OnePoint has a row for each column of a study without a sweep.
func OnePoint(d *dataset.Dataset) report.Table {
	t := report.Table{Header: []string{"Metric", "Value"}, Labels: 1}
	for _, c := range AllColumns(d) {
		t.Rows = append(t.Rows, []string{c.Heading(), c.Unit.Number(c.At(0))})
	}
	return t
}

// leadingColumns returns the headline, and what explains it if the caveat applies.
func leadingColumns(d *dataset.Dataset) []*dataset.Column {
	return d.WithCaveat([]*dataset.Column{d.Headline}, d.Points(), d.BesideHeadline(), d.Caveat, d.CaveatShare)
}

// BriefColumns returns the headline, its caveat and the other brief columns.
func BriefColumns(d *dataset.Dataset) []*dataset.Column {
	columns := leadingColumns(d)
	for _, c := range d.Columns {
		if c.Brief && !slices.Contains(columns, c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// AllColumns returns the [BriefColumns], and then the rest.
func AllColumns(d *dataset.Dataset) []*dataset.Column {
	columns := BriefColumns(d)
	for _, c := range d.Columns {
		if slices.Contains(columns, c) {
			continue
		}
		at := slices.IndexFunc(columns, func(other *dataset.Column) bool { return other.Name == c.Beside })
		if at < 0 {
			at = len(columns) - 1
		}
		columns = slices.Insert(columns, at+1, c)
	}
	return columns
}

// Compared has the brief columns of the points. If there is a baseline, each
// point's difference from it follows the headline and its caveat.
func Compared(d *dataset.Dataset, points []int) report.Table {
	t := Rounded(d, points, BriefColumns(d))
	if d.Baseline == nil {
		return WithProgress(d, points, t)
	}
	symbol := d.Headline.Unit.Symbol
	if symbol == "%" {
		symbol = "points"
	}
	at, bases := t.Labels+len(leadingColumns(d)), d.BasePoints(d.Baseline)
	t.Header = slices.Insert(t.Header, at,
		format.Heading("Difference", symbol), "Difference (%)", "Against baseline")
	for row, p := range points {
		t.Rows[row] = slices.Insert(t.Rows[row], at, againstBase(d, p, bases[p])...)
	}
	return WithProgress(d, points, t)
}

// againstBase returns three cells: the difference of a point's headline from that
// of its base point, the same in per cent, and a word on it.
func againstBase(d *dataset.Dataset, point, base int) []string {
	switch {
	case base == point && d.Headline.At(point).N == 0:
		return []string{format.NoValue, format.NoValue, "baseline"}
	case base == point:
		return []string{"0", "0", "baseline"}
	case base < 0:
		return []string{format.NoValue, format.NoValue, format.NoValue}
	}
	difference, share := stats.Change(d.Headline.Samples(point), d.Headline.Samples(base))
	percent := format.NoValue
	if share == 0 {
		percent = "0"
	} else if stats.Defined(share) {
		percent = signed(format.Percent(share), share)
	}
	standing := cmp.Or(string(ranking.StandingOf(d, difference, share)), format.NoValue)
	return []string{signed(d.Headline.Unit.Number(difference), difference.Mean), percent, standing}
}

// signed puts a plus before the text of a positive number.
func signed(text string, x float64) string {
	if x > 0 && !strings.HasPrefix(text, "+") {
		return "+" + text
	}
	return text
}

// Note tells readers how to read the table that [Compared] makes.
func Note(d *dataset.Dataset) string {
	note := "Means ± 95% confidence intervals (Student’s t) over the repeats."
	if d.Exact {
		note = "Nothing here is random, so the values are exact."
	} else if d.MostRepeats == 1 {
		note = "One repeat of each point; confidence intervals take at least two."
	}
	if !evenlyRun(d) && d.MostRepeats > 1 {
		note += " Rows with different runs have means over different repeats, so compare them with care."
	}
	switch {
	case ranks(d) != nil:
		note += " Methods are ranked on the repeats that they share. A setting in which some" +
			" share none has no ranks, and its rows are in the order of the sweep."
	case ranking.Applies(d) && !evenlyRun(d):
		note += " Within each setting the best comes first, judged on the repeats that they share."
	case ranking.Applies(d):
		note += " Within each setting the best comes first."
	}
	if d.Baseline == nil {
		return note
	}
	key := d.Keys[d.Baseline.Key]
	note += fmt.Sprintf(" Differences are in %s, from the baseline (%s: %s) at the same setting",
		format.InSentence(d.Headline.Label), key.Label, d.ShortValue(d.Baseline.Key, d.Baseline.Value))
	if !d.Exact && d.MostRepeats > 1 {
		note += ", paired repeat by repeat; one whose interval includes zero is unclear"
	}
	return note + fmt.Sprintf(". One of less than %g%% is negligible.", 100*stats.Negligible)
}
