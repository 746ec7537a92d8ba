package results

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/tables"
)

// Build writes summary.csv, runs.csv, the plan's tables, plots/ and report.html
// in a results folder, from its plan and its runs alone. Failed or missing runs
// are not an error: they are listed in the summary and the report.
func Build(dir string) (*Summary, error) {
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	plan, c := m.Plan, readContents(dir, m.Plan)
	removeLeftovers(dir, c)
	written, err := writeTables(dir, plan, c)
	if err != nil {
		return nil, err
	}
	charts, undrawn := chartsOf(c.data, plan.Figures)
	page := newPage(plan, c, written, charts)
	page.Warnings = slices.Concat(c.warnings, written.warnings,
		undefinedHeadlines(c.data), imprecisePoints(plan, c.data), undrawn)
	m.Timings.Reported, m.Timings.RunSeconds = time.Now().UTC(), c.elapsed.Seconds()

	var html []byte
	var htmlErr error
	var drawing sync.WaitGroup
	drawing.Go(func() { html, htmlErr = page.HTML() })
	err = replacePlots(dir, m, charts)
	drawing.Wait()
	if err := cmp.Or(err, htmlErr); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, reportFile)
	if err := atomicfile.Write(path, html); err != nil {
		return nil, err
	}
	return &Summary{
		Report: path, Unfinished: c.unfinished, Missing: c.missing, Warnings: page.Warnings,
		table: tables.Ranked(c.data), claims: page.Claims, answer: page.Answer,
	}, nil
}

// undefinedHeadlines warns if the headline's means leave out runs that finished.
func undefinedHeadlines(d *dataset.Dataset) []string {
	n, _ := d.Progress()
	for p := range d.Len() {
		n -= d.Headline.At(p).N
	}
	if n == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s is undefined in %s, which its means leave out.",
		d.Headline.Name, format.Plural(n, "finished run"))}
}
