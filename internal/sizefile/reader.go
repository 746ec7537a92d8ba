// Package sizefile reads files that give the sizes of objects, for a site or for
// a log. A row is an object's name and its size, or a size alone. A title and a
// header may come first, and the header may put the columns in any order.
package sizefile

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A Dialect settles the few files that can be read in two ways. Results depend on
// it, so a change here is a correction of the runs that read such a file.
//
// For a site, a line that starts with % is a comment, and a bare number is bytes
// whatever unit the header names.
//
// For a log, such a line is an object if it has a size, and the header's unit
// counts. If the second column has only bare numbers, then they are the sizes:
// the header's names and all further columns are ignored, even the kB of "a 2 kB",
// and any rows above them are a title, even "a 2MB".
type Dialect int

// These are the two uses of a file of sizes.
const (
	ForSite Dialect = iota
	ForLog
)

// sampleRows is how many rows show what the second column holds.
const sampleRows = 200

// These are the names by which a header gives the columns.
var (
	objectColumns = []string{"object", "id", "name", "url", "page", "node", "label", "path"}
	sizeColumns   = []string{"size", "bytes", "size bytes"}
)

// A Reader gives the rows of a file of sizes. The text's Err and Errorf tell of
// its faults and its place.
type Reader struct {
	table            *input.Table
	objectAt, sizeAt int   // columns; objectAt is -1 if the sizes have no names
	unit             int64 // the bytes that a bare 1 stands for
	spacedUnits      bool  // a size's unit may be in the next field, as in "a 2 kB"
}

// NewReader passes over any title and header, and learns the columns from them.
func NewReader(text *input.Text, dialect Dialect) *Reader {
	comments := "#%"
	if dialect == ForLog {
		comments = "#" // a target such as %7Eann starts with %
	}
	r := &Reader{table: input.NewTable(text, comments), sizeAt: 1, unit: 1}
	isFirstRow := hasSize
	if dialect == ForLog {
		isFirstRow = func(row input.Row) bool { return hasSize(row) || hasBadSize(row) }
	}
	if dialect == ForLog && numbersComeSecond(r.table) {
		isFirstRow = hasNumber
	} else {
		header := r.table.Header(objectColumns, sizeColumns)
		r.spacedUnits = r.table.Separator == input.Blanks
		if header != nil {
			r.objectAt, r.sizeAt = header.Column(objectColumns...), header.Column(sizeColumns...)
			return r
		}
	}
	if r.table.SkipTitle(isFirstRow) > 0 && dialect == ForLog {
		r.unit = columnUnit(r.table.Row().Field(1))
	}
	if rows := r.table.Ahead(1); len(rows) == 1 && len(rows[0]) == 1 {
		r.objectAt, r.sizeAt = -1, 0
	}
	return r
}

func hasNumber(row input.Row) bool { return row.IsNumber(1) }

// hasSize reports whether a row is an object and a size, or a size alone.
func hasSize(row input.Row) bool {
	_, err := parseSize(row.Field(min(1, len(row)-1)), '.', 1)
	return err == nil
}

// hasBadSize reports whether a row is data rather than a title, although its
// number is no size, as in "7 -1" or "7 NaN".
func hasBadSize(row input.Row) bool {
	_, err := strconv.ParseFloat(string(row.Field(1)), 64)
	return err == nil || hasNumber(row)
}

// numbersComeSecond reports whether, below any title, the first rows all have a
// bare number in their second column.
func numbersComeSecond(table *input.Table) bool {
	rows := table.Ahead(sampleRows)
	first := slices.IndexFunc(rows, func(row input.Row) bool { return row.IsNumber(0) || hasNumber(row) })
	lacksNumber := func(row input.Row) bool { return !hasNumber(row) }
	return first >= 0 && !slices.ContainsFunc(rows[first:], lacksNumber)
}

// Named reports whether the rows name their objects. If not, each is a size alone.
func (r *Reader) Named() bool { return r.objectAt >= 0 }

// Scan moves to the next row. It returns false at the end or on an error.
func (r *Reader) Scan() bool {
	for r.table.Scan() {
		if !r.atComment() {
			return true
		}
	}
	return false
}

// atComment reports whether the line starts with % and gives no size.
func (r *Reader) atComment() bool {
	if !bytes.HasPrefix(bytes.TrimLeft(r.table.Bytes(), " \t"), []byte("%")) {
		return false
	}
	_, err := r.Size()
	return err != nil && !input.IsAmbiguous(err)
}

// Fields counts the fields of the row.
func (r *Reader) Fields() int { return len(r.table.Row()) }

// Object returns the name in the row, which is valid until the next Scan.
func (r *Reader) Object() []byte { return r.table.Row().Field(r.objectAt) }

// Size returns the size in the row, in whole bytes. Its error has no place.
func (r *Reader) Size() (int64, error) {
	row := r.table.Row()
	size, next := row.Field(r.sizeAt), row.Field(r.sizeAt+1)
	if r.spacedUnits && bytes.HasSuffix(next, []byte("B")) {
		size = slices.Concat(size, next)
	}
	return parseSize(size, r.table.Decimal, r.unit)
}
