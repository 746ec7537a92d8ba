package results

import (
	"cmp"
	"fmt"

	"github.com/cdnlab/cdnlab/results/internal/answer"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/figures"
	"github.com/cdnlab/cdnlab/results/internal/format"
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
	for _, chart := range charts {
		f := chart.Figure
		f.Caption += fmt.Sprintf(" Files: %s/%s.png, .svg, .pdf and .csv.", plotsDir, chart.Name)
		// Maps and breakdowns explain the results, so they follow the table.
		if f.Stacked || len(f.Networks) > 0 {
			page.Details = append(page.Details, f)
		} else {
			page.Figures = append(page.Figures, f)
		}
	}
	for _, in := range plan.Inputs {
		page.Inputs = append(page.Inputs, fmt.Sprintf("%s, SHA-256 %s", in.Path, in.SHA256))
	}
	return page
}

// basis says what the answer rests on.
func basis(d *dataset.Dataset) string {
	finished, _ := d.Progress()
	text := fmt.Sprintf("%s of %s.", format.Plural(finished, "run"), format.Plural(d.Len(), "point"))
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
	page.Table, page.TableNote = tables.Compared(d, points), tables.Note(d)
	if len(points) < d.Len() {
		page.TableNote += fmt.Sprintf(" These are the first %s; %s has every point.",
			format.Plural(len(points), "row"), summaryFile)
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
