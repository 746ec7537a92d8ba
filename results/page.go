package results

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/answer"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/figures"
	"github.com/cdnlab/cdnlab/results/internal/ranking"
	"github.com/cdnlab/cdnlab/results/internal/tables"
	"github.com/cdnlab/cdnlab/results/report"
)

// These keep the report of a large sweep quick to open.
const (
	maxPageRows  = 1000
	maxFullCells = 12_000 // of the table of every metric
)

// newPage returns the report, but for its warnings.
func newPage(plan *Plan, c *contents, written *writtenTables, charts []figures.Chart) report.Page {
	page := report.Page{
		Title:  cmp.Or(plan.Title, plan.Study, "Results"),
		Answer: answer.Of(c.data), Basis: basis(c.data),
		Assumptions: c.assumptions, Unfinished: c.unfinished, Files: written.lines,
		Command: plan.repeatCommand(), Scenario: plan.Scenario,
	}
	addTables(&page, c.data)
	if len(written.claims.Rows) > 0 {
		page.Claims = written.claims
		page.Claims.Header = []string{"Claim", "Stated", "Measured", "Verdict"}
	}
	addFigures(&page, c.data, charts)
	page.Links = slices.Concat(page.Links, written.files, []string{scenarioFile, plotsDir + "/", runsDir + "/"})
	page.Files = append(slices.Clip(page.Files),
		plotsDir+"/: each figure, with its data.", scenarioFile+": the scenario, with every default filled in.")
	for _, in := range plan.Inputs {
		page.Inputs = append(page.Inputs, fmt.Sprintf("%s, SHA-256 %s", in.Path, in.SHA256))
	}
	return page
}

// addFigures gives the page its figures, and links to their files. One with no value but 0
// is only mentioned, unless it shows the headline.
func addFigures(page *report.Page, d *dataset.Dataset, charts []figures.Chart) {
	var blank []string
	for _, chart := range charts {
		f, stem := chart.Figure, plotsDir+"/"+chart.Name
		files := []string{stem + ".png", stem + ".svg", stem + ".pdf", stem + ".csv"}
		page.Links = append(page.Links, files...)
		f.Caption += " Files: " + strings.Join(files, ", ") + "."
		leads := len(page.Figures) == 0 || page.Figures[0].Title == f.Title
		switch {
		case chart.Blank && f.Panels[0].YLabel != d.Headline.Heading():
			blank = append(blank, files[0])
		case !leads && (f.Stacked || len(f.Networks) > 0):
			// Maps and breakdowns explain the results, so they follow the table.
			page.Details = append(page.Details, f)
		default:
			page.Figures = append(page.Figures, f)
		}
	}
	if blank != nil {
		page.TableNote += " Not shown here, with no value but 0: " + strings.Join(blank, ", ") + "."
	}
}

// baselineNote says how to take differences from another value, if there is one.
func baselineNote(d *dataset.Dataset) string {
	if d.Baseline == nil || len(d.Keys[d.Baseline.Key].Values) < 2 {
		return ""
	}
	key := d.Keys[d.Baseline.Key]
	choice := key.Name + "=" + key.Values[(d.Baseline.Value+1)%len(key.Values)]
	if !plainWord.MatchString(choice) {
		choice = key.Name + "=VALUE"
	}
	return " To change the baseline, go to the folder of this report and give, say, " +
		"“cdnlab run " + scenarioFile + " -o . --set baseline=" + choice + "”; the runs are reused."
}

// plainWord matches what needs no quotes in a shell or in YAML.
var plainWord = regexp.MustCompile(`^[\w.=%/-]+$`)

// basis says what the answer rests on.
func basis(d *dataset.Dataset) string {
	finished, _ := d.Progress()
	text := fmt.Sprintf("%s of %s.", input.Plural(finished, "run"), input.Plural(d.Len(), "point"))
	if ranking.Applies(d) && d.MostRepeats > 1 && !d.Exact {
		text += " A winner is clear when its paired difference from every rival" +
			" has a 95% confidence interval that excludes zero."
	}
	return text
}

// addTables gives the page its tables, and the note on how to read them.
func addTables(page *report.Page, d *dataset.Dataset) {
	points := tables.RankedPoints(d)
	points = points[:min(len(points), maxPageRows)]
	page.Table, page.TableNote = tables.Compared(d, points), tables.Note(d)+baselineNote(d)
	if len(points) < d.Len() {
		page.TableNote += fmt.Sprintf(" These are the first %s; %s has every point.",
			input.Plural(len(points), "row"), summaryFile)
	}
	switch {
	case len(tables.BriefColumns(d)) == len(tables.AllColumns(d)):
	case d.Len() == 1:
		page.FullTable = tables.OnePoint(d)
	case len(d.Columns)*d.Len() <= maxFullCells:
		page.FullTable = tables.WithProgress(d, points, tables.Rounded(d, points, tables.AllColumns(d)))
	default:
		page.TableNote += fmt.Sprintf(" The other metrics are in %s.", summaryFile)
	}
}
