package input

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

// sampleLines is how many lines show a table's separator and decimal mark.
const sampleLines = 200

// A Row is the fields of one line.
type Row [][]byte

// Field returns field i, or nothing if i is negative or past the last.
func (r Row) Field(i int) []byte {
	if i < 0 || i >= len(r) {
		return nil
	}
	return r[i]
}

// Column returns the place in a header of the first of the names that it has,
// or -1. Only letters and digits count, in any case: "Client IP" is client_ip.
func (r Row) Column(names ...string) int {
	for _, name := range names {
		if i := slices.IndexFunc(r, func(field []byte) bool { return fold(string(field)) == fold(name) }); i >= 0 {
			return i
		}
	}
	return -1
}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// IsNumber reports whether field i looks like a number, if perhaps an ambiguous one.
func (r Row) IsNumber(i int) bool { return isNumber(r.Field(i)) }

// Clone returns a copy that outlives the next Scan.
func (r Row) Clone() Row {
	clone := make(Row, len(r))
	for i, field := range r {
		clone[i] = bytes.Clone(field)
	}
	return clone
}

// A Table reads text row by row, with no allocation per row. It passes over
// comments, empty rows (also ";;;") and Excel's "sep=" line. A field cannot
// span lines.
type Table struct {
	*Text
	// NewTable decides these from the first lines. A reader that knows better
	// may set them before it scans.
	Separator Separator
	Decimal   Decimal

	comments string
	except   func(line []byte) bool
	row      Row
}

// NewTable reads the rest of text as a table. A line that starts with one of
// the ASCII characters in comments is a comment.
func NewTable(text *Text, comments string) *Table { return NewTableExcept(text, comments, nil) }

// NewTableExcept is like NewTable, but a line for which except holds is never a comment.
func NewTableExcept(text *Text, comments string, except func(line []byte) bool) *Table {
	t := &Table{Text: text, comments: comments, except: except}
	if first := text.Peek(1); len(first) == 1 {
		line := bytes.Trim(first[0], `" `)
		if len(line) >= 5 && bytes.EqualFold(line[:4], []byte("sep=")) && strings.IndexByte(",;\t|", line[4]) >= 0 {
			t.Separator = Separator(line[4])
			text.Scan()
		}
	}
	if t.Separator == 0 {
		t.Separator = DetectSeparator(slices.DeleteFunc(text.Peek(sampleLines), t.ignores))
	}
	t.Decimal = detectDecimal(t.Ahead(sampleLines))
	return t
}

func (t *Table) ignores(line []byte) bool {
	for i, c := range line {
		if !isBlank(c) && c != ',' && c != ';' && c != '"' && c != 0x1a { // DOS ends a file with 0x1a
			return strings.IndexByte(t.comments, c) >= 0 && len(bytes.Trim(line[:i], " \t")) == 0 &&
				(t.except == nil || !t.except(line[i:]))
		}
	}
	return true
}

// split returns no fields for a line that is not a row.
func (t *Table) split(row Row, line []byte) Row {
	if t.ignores(line) {
		return row[:0]
	}
	return t.Separator.Split(row, line)
}

// Scan moves to the next row. It returns false at the end or on an error.
func (t *Table) Scan() bool {
	for t.Text.Scan() {
		if t.row = t.split(t.row, t.Bytes()); len(t.row) > 0 {
			return true
		}
	}
	t.row = t.row[:0]
	return false
}

// Row returns the current row, which is valid until the next Scan or Ahead.
func (t *Table) Row() Row { return t.row }

// Ahead returns up to n of the rows to come, without moving to them. They are
// valid until the next Scan.
func (t *Table) Ahead(n int) []Row {
	var rows []Row
	for _, line := range t.Peek(64 << 10) {
		if len(rows) == n {
			break
		}
		if row := t.split(nil, line); len(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

// SkipTitle passes over up to ten rows, so that the next is the first that is
// wanted, and returns how many. If none is wanted, it stays and returns -1.
func (t *Table) SkipTitle(wanted func(Row) bool) int {
	skipped := slices.IndexFunc(t.Ahead(maxTitleRows+1), wanted)
	for range skipped {
		t.Scan()
	}
	return skipped
}

// Header moves to the header, below any title, and returns a copy. The header
// is the first row that has one of each list of names, and it settles the
// separator. If there is none, the table stays as it is and Header returns nil.
func (t *Table) Header(required ...[]string) Row {
	isHeader := func(row Row) bool {
		return !slices.ContainsFunc(required, func(names []string) bool { return row.Column(names...) < 0 })
	}
	guess := t.Separator
	for _, t.Separator = range []Separator{guess, '\t', ';', ','} {
		if t.SkipTitle(isHeader) >= 0 && t.Scan() {
			header := t.row.Clone()
			if t.Separator != guess {
				t.Decimal = detectDecimal(t.Ahead(sampleLines))
			}
			t.row = append(t.row[:0], header...)
			return header
		}
	}
	t.Separator = guess
	return nil
}

// Float reads field i of the current row. Its error has no place; see Errorf.
func (t *Table) Float(i int) (float64, error) { return t.Decimal.Float(t.row.Field(i)) }

// Int is Float for a whole number.
func (t *Table) Int(i int) (int64, error) { return t.Decimal.Int(t.row.Field(i)) }
