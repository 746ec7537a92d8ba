package inputs

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A CSVRow gives its cells by the names in the header, in any letter case.
type CSVRow struct {
	header, cells input.Row
	columns       map[string]int // those looked up so far
}

func (r CSVRow) column(name string) int {
	i, known := r.columns[name]
	if !known {
		i = r.header.Column(name)
		r.columns[name] = i
	}
	return i
}

// Has reports whether the file has a column.
func (r CSVRow) Has(column string) bool { return r.column(column) >= 0 }

// Cell returns "" for a column that the file lacks.
func (r CSVRow) Cell(column string) string {
	return string(bytes.TrimSpace(r.cells.Field(r.column(column))))
}

// ReadCSV calls visit for each row of the file that a key names. The header must
// have one of each list of required columns.
func (in *Builder) ReadCSV(
	key string, path keys.FilePath, required [][]string, visit func(CSVRow) error,
) error {
	if err := visitRows(string(path), required, visit); err != nil {
		return in.Errorf(key, "%v", err)
	}
	return nil
}

func visitRows(path string, required [][]string, visit func(CSVRow) error) error {
	text, err := input.Open(path)
	if err != nil {
		return err
	}
	defer text.Close()
	table := input.NewTable(text, "")
	row := CSVRow{header: table.Header(required...), columns: map[string]int{}}
	if row.header == nil {
		return noHeader(table, required)
	}
	for _, names := range required {
		if i := row.header.Column(names...); row.header[i+1:].Column(string(row.header[i])) >= 0 {
			return table.Errorf("the column %s is there twice; keep one", input.Quote(string(row.header[i])))
		}
	}
	for table.Scan() {
		row.cells = table.Row()
		if len(row.cells) > len(row.header) {
			return table.Errorf("wrong number of fields: %d, under a header of %d; "+
				"put double quotes round a field that holds %s",
				len(row.cells), len(row.header), table.Separator)
		}
		err := visit(row)
		lacks := func(names []string) bool { return row.header.Column(names...) >= len(row.cells) }
		if err != nil && slices.ContainsFunc(required, lacks) {
			return table.Errorf("wrong number of fields: %d, under a header of %d; fill in the row",
				len(row.cells), len(row.header))
		} else if err != nil {
			return table.Errorf("%v", err)
		}
	}
	return table.Err()
}

func noHeader(table *input.Table, required [][]string) error {
	if !table.Scan() && table.Err() != nil {
		return table.Err()
	}
	var wanted []string
	for _, names := range required {
		if table.Row().Column(names...) < 0 {
			wanted = append(wanted, "the column "+strings.Join(names, " or "))
		}
	}
	return &input.Error{
		Path: table.Name(), Line: max(table.Line(), 1),
		Msg: "expected a header with " + strings.Join(wanted, ", and "),
	}
}

// Names finds things of one kind by name.
type Names struct {
	kind   string
	Number map[string]int
	first  string
}

// NumberNames returns the names of so many things, which are numbered from 0.
func NumberNames(kind string, count int, name func(int) string) Names {
	n := Names{kind, make(map[string]int, count), name(0)}
	for i := range count {
		n.Number[name(i)] = i
	}
	for i := range count {
		if written := report.Cell(name(i)); written != name(i) {
			if _, taken := n.Number[written]; !taken {
				n.Number[written] = i
			}
		}
	}
	return n
}

// Find also knows a name behind the apostrophe that keeps it from being a formula,
// and a whole number that a spreadsheet wrote as 7.0.
func (n Names) Find(name string) (int, error) {
	for _, spelling := range []string{name, strings.TrimPrefix(name, "'")} {
		if i, ok := n.Number[spelling]; ok {
			return i, nil
		}
	}
	if whole, err := input.Decimal(0).Int([]byte(name)); err == nil && strings.ContainsAny(name, ".,E") {
		if i, ok := n.Number[strconv.FormatInt(whole, 10)]; ok {
			return i, nil
		}
	}
	return 0, fmt.Errorf("there is no %s %s; this run has %s, the first being %s",
		n.kind, input.Quote(name), input.Count(len(n.Number)), input.Quote(n.first))
}
