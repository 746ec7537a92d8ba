// Package sizefile reads files that give the sizes of objects, for a site or for
// a log. A row is an object's name and its size, or a size alone. A title and a
// header may come first, and the header may put the columns in any order.
package sizefile

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/input"
)

// escaped matches the start of a name such as %7Eann, which is no comment.
var escaped = regexp.MustCompile(`^%([0-9A-F]{2}|[0-9][a-f]|[a-f][0-9]|[a-f]{2}%)`)

// A Reader gives the rows of a file of sizes. The text's Err and Errorf tell of
// its faults and its place. Results depend on how it reads a file, so a change to
// that is a correction of the runs that name one.
type Reader struct {
	table            *input.Table
	header           input.Row // or nil
	objectAt, sizeAt int       // columns; objectAt is -1 if the sizes have no names
	unit             int64     // the bytes that a bare 1 stands for
}

// NewReader passes over any title and header, and learns the columns from them.
func NewReader(text *input.Text) *Reader {
	r := &Reader{table: input.NewTableExcept(text, "#%", escaped.Match), sizeAt: 1, unit: 1}
	if r.readHeader() {
		return r
	}
	r.skipTitle()
	if rows := r.table.Ahead(1); len(rows) == 1 && len(rows[0]) == 1 {
		r.objectAt, r.sizeAt = -1, 0
	}
	return r
}

// isFirstRow reports whether a row is an object and a size, or a size alone. So that a
// fault is not taken for a title, the size may be a bad one, as in "7 -1" or "7 NaN".
func isFirstRow(row input.Row) bool {
	_, sizeErr := parseSize(row.Field(min(1, len(row)-1)), '.', 1)
	_, numberErr := strconv.ParseFloat(string(row.Field(1)), 64)
	number := bytes.TrimRight(row.Field(1), " BKMGTbikmgt")
	return sizeErr == nil || numberErr == nil || input.Row{number}.IsNumber(0)
}

// isObject reports whether a row has a size in any column but the first of several, in
// which a title may have a year.
func isObject(row input.Row) bool {
	for i := range max(len(row)-1, 1) {
		if isFirstRow(row[i:]) {
			return true
		}
	}
	return false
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
func (r *Reader) Object() []byte {
	row := r.table.Row()
	if r.objectAt > r.sizeAt && len(row) > len(r.header) && r.unitFollows() {
		return row.Field(r.objectAt + 1)
	}
	return row.Field(r.objectAt)
}

// unitFollows reports whether the field after the size is its unit, as in "a 2 kB".
func (r *Reader) unitFollows() bool {
	row, at := r.table.Row(), r.sizeAt+1
	if at >= len(row) || len(row[at]) > len("KiB") || headerUnits[string(bytes.ToLower(row[at]))] == 0 {
		return false
	}
	return len(row) > len(r.header) || r.header.Column("unit", "units") == at
}

// Size returns the size in the row, in whole bytes. Its error has no place.
func (r *Reader) Size() (int64, error) {
	row := r.table.Row()
	size := row.Field(r.sizeAt)
	if r.unitFollows() {
		size = slices.Concat(size, row[r.sizeAt+1])
	}
	return parseSize(size, r.table.Decimal, r.unit)
}
