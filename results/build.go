package results

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/tables"
)

// Build writes summary.csv, runs.csv, the plan's tables, plots/ and report.html
// in a results folder, from its plan and its runs alone. Failed or missing runs
// are not an error: they are listed in the summary and the report. But if the
// folder's tables were built from more runs than are left, Build changes nothing,
// and its error wraps [ErrTooFewRuns].
func Build(dir string) (*Summary, error) {
	return buildIf(dir, func(m *manifest, c *contents) error { return checkNotLess(dir, m, c) })
}

// Build is like [Build], but refuses a folder that has since been given another plan.
func (p *Plan) Build(dir string) (*Summary, error) {
	return buildIf(dir, func(m *manifest, c *contents) error {
		return cmp.Or(p.checkIs(m.Plan, dir), checkNotLess(dir, m, c))
	})
}

// Rebuild is like [Build], but also refuses a folder with no finished run. With
// force it builds from whatever runs there are.
func Rebuild(dir string, force bool) (*Summary, error) {
	return buildIf(dir, func(m *manifest, c *contents) error {
		switch {
		case force:
			return nil
		case len(c.finished) == 0:
			return c.tooFew(dir, "it has no finished run")
		}
		return checkNotLess(dir, m, c)
	})
}

// buildIf builds a folder, unless check refuses what it holds.
func buildIf(dir string, check func(*manifest, *contents) error) (*Summary, error) {
	unlock, err := atomicfile.LockFolder(dir)
	if err != nil {
		return nil, err
	}
	defer unlock()
	m, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	plan, c := m.Plan, readContents(dir, m.Plan)
	if err := check(m, c); err != nil {
		return nil, err
	}
	removeLeftovers(dir, c)
	written, err := writeTables(dir, plan, c)
	if err != nil {
		return nil, err
	}
	charts, undrawn := chartsOf(c.data, plan.Figures)
	page := newPage(plan, c, written, charts)
	page.Warnings = slices.Concat(c.warnings, written.warnings,
		undefinedHeadlines(c.data), idleKeys(plan, c.data), imprecisePoints(plan, c.data), undrawn)
	page.Warnings = append(page.Warnings, lackWarnings(plan.Added, c.lacking)...)
	var notes []string
	if programs, mix := describePrograms(c.programs); mix {
		page.Warnings = append(page.Warnings, programs)
	} else if programs != "" {
		notes, page.Assumptions = []string{programs}, append(page.Assumptions, programs)
	}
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
	if err := m.settle(dir, written.files); err != nil {
		return nil, err
	}
	return &Summary{
		Notes:  notes,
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
		d.Headline.Name, input.Plural(n, "finished run"))}
}
