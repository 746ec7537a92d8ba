package results

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/report"
)

// maxPrintedRows keeps the terminal's table on one screen.
const maxPrintedRows = 20

// A Summary is what [Build] found in a results folder.
type Summary struct {
	// Report is the path of report.html.
	Report string
	// Unfinished names each run that failed or is missing, with the reason.
	// The missing come last. If there are any, the result is partial.
	Unfinished []string
	// Missing counts those of them that have not been run.
	Missing int
	// Warnings are those of the runs, each once, and those of Build.
	Warnings []string
	// Notes tell of what is no cause for doubt, such as runs of an earlier release.
	Notes []string

	table  report.Table
	claims report.Table
	answer string
}

// Print writes a short ranked table, any verdicts and the answer, for a
// terminal. The report's path, warnings and unfinished runs are left to the caller.
func (s *Summary) Print(w io.Writer) error {
	rows := append([][]string{s.table.Header}, s.table.Rows[:min(len(s.table.Rows), maxPrintedRows)]...)
	widths := make([]int, len(s.table.Header))
	for _, row := range rows {
		for i, text := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	var b strings.Builder
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, text := range row {
			width := widths[i]
			if i < s.table.Labels {
				width = -width // flush left
			}
			cells[i] = fmt.Sprintf("%*s", width, input.Printable(text))
		}
		fmt.Fprintln(&b, strings.Join(cells, "  "))
	}
	if more := len(s.table.Rows) - maxPrintedRows; more > 0 {
		fmt.Fprintf(&b, "… and %s in %s\n", input.Plural(more, "more row"), summaryFile)
	}
	_, err := fmt.Fprintf(w, "%s\n%s%s\n", b.String(), printClaims(s.claims), input.Printable(s.answer))
	return err
}

// printClaims lists each claim under its verdict, for a terminal.
func printClaims(t report.Table) string {
	var b strings.Builder
	for _, row := range t.Rows {
		fmt.Fprintf(&b, "%-7s  %s\n%9s%s\n", row[3], input.Printable(row[0]), "", input.Printable(row[2]))
	}
	if b.Len() > 0 {
		b.WriteString("\n")
	}
	return b.String()
}
