package results

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/tables"
	"github.com/cdnlab/cdnlab/results/report"
)

// The CSV files that Build derives, apart from those that it joins.
const (
	summaryFile     = "summary.csv"
	runsFile        = "runs.csv"
	differencesFile = "differences.csv"
	sitesFile       = "sites.csv"
	filesFile       = "files.csv"
	claimsFile      = "claims.csv"
)

// A dataTable is a CSV file that is made from the dataset alone.
type dataTable struct {
	file  string
	about string // its line in the report's list of files
	build func(*dataset.Dataset) report.Table
	// wanted reports whether a plan has the table. If it is nil, every plan has.
	wanted func(*Plan) bool
}

// dataTables are in the order in which the report lists them. A table that is
// listed here is written, is removed with its plan, and has its name reserved.
var dataTables = []dataTable{
	{file: summaryFile, about: "a row for each point", build: tables.Summary},
	{file: runsFile, about: "a row for each run", build: tables.Runs},
	{
		file: differencesFile, about: "each point's paired differences from the baseline",
		build: tables.Differences, wanted: func(p *Plan) bool { return p.baseline() != nil },
	},
	{
		file: sitesFile, about: "the sites that each point chose, and in how many repeats",
		build: tables.Sites, wanted: func(p *Plan) bool { return p.Sites != "" },
	},
}

func (t dataTable) in(p *Plan) bool { return t.wanted == nil || t.wanted(p) }

// reservedTables returns the names that the tables of runs cannot have.
func (p *Plan) reservedTables() []string {
	names := []string{filesFile, claimsFile}
	for _, t := range dataTables {
		// A plan that counts no sites may attach a table of that name.
		if t.file != sitesFile || t.in(p) {
			names = append(names, t.file)
		}
	}
	return names
}

// tableFiles names every table that Build may write for a valid plan.
func (p *Plan) tableFiles() []string {
	names := append(slices.Clone(p.Tables), filesFile)
	if len(p.Claims) > 0 {
		names = append(names, claimsFile)
	}
	for _, t := range dataTables {
		if t.in(p) {
			names = append(names, t.file)
		}
	}
	return names
}

// writtenTables is what the report has to say of the folder's CSV files.
type writtenTables struct {
	files    []string
	lines    []string // on each file
	warnings []string
	claims   report.Table // empty if the plan has none
}

func (w *writtenTables) write(dir, file, about string, t report.Table) error {
	w.files = append(w.files, file)
	w.lines = append(w.lines, file+": "+about+".")
	return atomicfile.Write(filepath.Join(dir, file), t.CSV())
}

// writeTables writes the folder's CSV files.
func writeTables(dir string, plan *Plan, c *contents) (*writtenTables, error) {
	w := new(writtenTables)
	for _, t := range dataTables {
		if !t.in(plan) {
			continue
		}
		if err := w.write(dir, t.file, t.about, tables.WithNumbers(c.data, t.build(c.data))); err != nil {
			return nil, err
		}
	}
	joined, warnings, err := joinTables(dir, plan.Tables, c)
	if err != nil {
		return nil, err
	}
	w.files, w.warnings = append(w.files, joined...), warnings
	if len(joined) > 0 {
		w.lines = append(w.lines, strings.Join(joined, ", ")+
			": the details of every run, with its swept keys and repeat in front.")
	}
	if files := filesTable(c, plan.Tables); len(files.Rows) > 0 {
		about := "which run each further file in " + runsDir + "/ belongs to"
		if err := w.write(dir, filesFile, about, tables.WithNumbers(c.data, files)); err != nil {
			return nil, err
		}
	}
	if len(plan.Claims) == 0 {
		return w, nil
	}
	w.claims = tables.Claims(c.data, convertAll(plan.Claims, Claim.internal))
	return w, w.write(dir, claimsFile, "the verdict on each claim", w.claims)
}
