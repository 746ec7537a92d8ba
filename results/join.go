package results

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
	"github.com/cdnlab/cdnlab/results/report"
)

// joinTables writes those of the named tables that any run attached, and returns
// their names. One with a damaged part is left out, with a warning.
func joinTables(dir string, names []string, c *contents) (written, warnings []string, err error) {
	for _, name := range names {
		parts := slices.DeleteFunc(slices.Clone(c.attachments), func(a attachment) bool {
			return a.name != name
		})
		if len(parts) == 0 {
			continue
		}
		var j joiner
		err := atomicfile.Stream(filepath.Join(dir, name), func(w io.Writer) error {
			return j.join(w, dir, c.data.Sweep, parts)
		})
		if damage, ok := errors.AsType[damagedPart](err); ok {
			warnings = append(warnings,
				fmt.Sprintf("%s is not written: %v; run the scenario again into a new folder.", name, damage))
			continue
		} else if err != nil {
			return nil, nil, err
		}
		written = append(written, name)
		if j.narrow > 0 {
			warnings = append(warnings, fmt.Sprintf("In %s, the rows of %s have empty cells under %s. "+
				"An earlier cdnlab may have made those runs. %s", name, input.Plural(j.narrow, "run"),
				input.Printable(strings.Join(j.lacked, ", ")), refreshAdvice))
		}
	}
	return written, warnings, nil
}

// A damagedPart is an attached table that cannot be joined.
type damagedPart struct {
	path  string
	cause error
}

func (d damagedPart) Error() string { return fmt.Sprintf("%s: %v", d.path, d.cause) }

// A joiner appends tables to one another, holding one row at a time. It matches their
// columns by name, since a later build may have added some.
type joiner struct {
	out     *csv.Writer
	columns []string // of all the tables, those of the widest first
	narrow  int      // how many tables lack any of them
	lacked  []string // which
}

func (j *joiner) join(w io.Writer, dir string, s *sweep.Sweep, parts []attachment) error {
	var headers [][]string
	for _, a := range parts {
		err := readPart(dir, a.path, func(header []string, _ *csv.Reader) error {
			if !slices.ContainsFunc(headers, func(h []string) bool { return slices.Equal(h, header) }) {
				headers = append(headers, header)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	slices.SortStableFunc(headers, func(a, b []string) int { return len(b) - len(a) })
	for _, header := range headers {
		j.places(header)
	}
	j.out = csv.NewWriter(w)
	if err := j.out.Write(safeCells(slices.Concat(s.Header("repeat"), j.columns, s.NumberHeader()))); err != nil {
		return err
	}
	for _, a := range parts {
		lead := s.Row(a.point, strconv.Itoa(a.repeat))
		tail := s.NumberCells(lead)
		if err := j.append(dir, a.path, safeCells(lead), tail); err != nil {
			return err
		}
	}
	j.out.Flush()
	return j.out.Error()
}

// places returns where each column of a header goes, and adds those that are new.
func (j *joiner) places(header []string) (places []int) {
	for _, name := range header {
		at := 0
		for at < len(j.columns) && (j.columns[at] != name || slices.Contains(places, at)) {
			at++
		}
		if at == len(j.columns) {
			j.columns = append(j.columns, name)
		}
		places = append(places, at)
	}
	return places
}

// safeCells makes cells safe for a spreadsheet.
func safeCells(cells []string) []string {
	for i, text := range cells {
		cells[i] = report.Cell(text)
	}
	return cells
}

// readPart hands use the header of an attached table, and a reader of its rows.
func readPart(dir, path string, use func(header []string, rows *csv.Reader) error) error {
	file, err := os.Open(filepath.Join(dir, path))
	if err != nil {
		return damagedPart{path, errors.Unwrap(err)}
	}
	defer file.Close()
	rows := csv.NewReader(file)
	header, err := rows.Read()
	if err != nil {
		return damagedPart{path, fmt.Errorf("no header: %w", err)}
	}
	rows.ReuseRecord = true
	return use(header, rows)
}

func (j *joiner) append(dir, path string, lead, tail []string) error {
	return readPart(dir, path, func(header []string, rows *csv.Reader) error {
		places := j.places(header)
		if len(header) < len(j.columns) {
			j.narrow++
			for _, name := range j.columns {
				if !slices.Contains(header, name) && !slices.Contains(j.lacked, name) {
					j.lacked = append(j.lacked, name)
				}
			}
		}
		row := slices.Concat(lead, make([]string, len(j.columns)), tail)
		for {
			cells, err := rows.Read()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return damagedPart{path, err}
			}
			for i, text := range cells {
				row[len(lead)+places[i]] = report.Cell(text)
			}
			if err := j.out.Write(row); err != nil {
				return err
			}
		}
	})
}
