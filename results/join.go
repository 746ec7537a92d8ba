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

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
	"github.com/cdnlab/cdnlab/results/report"
)

// joinTables writes those of the named tables that any run attached, and returns
// their names. One with a damaged part is left out, with a warning.
func joinTables(dir string, names []string, c *contents) (written, warnings []string, err error) {
	if err := atomicfile.Remove(dir, names...); err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		parts := slices.DeleteFunc(slices.Clone(c.attachments), func(a attachment) bool {
			return a.name != name
		})
		if len(parts) == 0 {
			continue
		}
		err := atomicfile.Stream(filepath.Join(dir, name), func(w io.Writer) error {
			return join(w, dir, c.data.Sweep, parts)
		})
		if damage, ok := errors.AsType[damagedPart](err); ok {
			warnings = append(warnings,
				fmt.Sprintf("%s is not written: %v; run the scenario again into a new folder.", name, damage))
			continue
		} else if err != nil {
			return nil, nil, err
		}
		written = append(written, name)
	}
	return written, warnings, nil
}

// A damagedPart is an attached table that cannot be joined.
type damagedPart struct {
	path  string
	cause error
}

func (d damagedPart) Error() string { return fmt.Sprintf("%s: %v", d.path, d.cause) }

// A joiner appends tables to one another, holding one row at a time.
type joiner struct {
	out     *csv.Writer
	lead    []string // the header of the columns that go in front
	columns []string // the header of the first table
}

func join(w io.Writer, dir string, s *sweep.Sweep, parts []attachment) error {
	j := joiner{out: csv.NewWriter(w), lead: safeCells(s.Header("repeat"))}
	for _, a := range parts {
		if err := j.append(dir, a.path, safeCells(s.Row(a.point, strconv.Itoa(a.repeat)))); err != nil {
			return err
		}
	}
	j.out.Flush()
	return j.out.Error()
}

// safeCells makes cells safe for a spreadsheet.
func safeCells(cells []string) []string {
	for i, text := range cells {
		cells[i] = report.Cell(text)
	}
	return cells
}

func (j *joiner) append(dir, path string, lead []string) error {
	file, err := os.Open(filepath.Join(dir, path))
	if err != nil {
		return damagedPart{path, errors.Unwrap(err)}
	}
	defer file.Close()
	in := csv.NewReader(file)
	header, err := in.Read()
	switch {
	case err != nil:
		return damagedPart{path, fmt.Errorf("no header: %w", err)}
	case j.columns == nil:
		j.columns = header
		err = j.out.Write(slices.Concat(j.lead, safeCells(slices.Clone(header))))
	case !slices.Equal(header, j.columns):
		return damagedPart{path, errors.New("its columns differ from those of the other runs")}
	}
	in.ReuseRecord = true
	for row := lead; err == nil; err = j.out.Write(row) {
		cells, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damagedPart{path, err}
		}
		row = append(row[:len(lead)], safeCells(cells)...)
	}
	return err
}
