package sizefile

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/cdnlab/cdnlab/internal/input"
)

// headerRows is how many rows may hold a title, the header and the first object.
const headerRows = 12

// objectColumns are the names by which a header gives the column of objects.
var objectColumns = []string{
	"object", "id", "name", "url", "page", "node", "label", "path", "object id", "file", "uri", "key",
}

// headerUnits are [ColumnUnits], and the other ways in which a header may spell them.
var headerUnits = func() map[string]int64 {
	all := map[string]int64{
		"tb": 1e12, "tib": 1 << 40, "kbytes": 1e3, "mbytes": 1e6, "gbytes": 1e9,
		"kilobytes": 1e3, "megabytes": 1e6, "gigabytes": 1e9,
	}
	maps.Copy(all, ColumnUnits)
	return all
}()

// words returns the runs of letters and digits in a field, in lower case.
func words(field []byte) []string {
	return strings.FieldsFunc(strings.ToLower(string(field)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}

// columnUnit returns the bytes in the unit that a column's name ends in, or 0.
func columnUnit(name []byte) int64 {
	w := words(name)
	if len(w) == 0 {
		return 0
	}
	return headerUnits[strings.TrimPrefix(w[len(w)-1], "size")]
}

// sizeColumn returns the place of the sizes in a header, or -1. A plain name such as
// "size (kB)" goes before one such as "file size" or "bytes sent".
func sizeColumn(header input.Row) int {
	best, bestRank := -1, 0
	for i, name := range header {
		w, rank := words(name), 0
		switch {
		case len(w) == 0:
		case w[0] == "size" && (len(w) == 1 || columnUnit(name) > 0),
			len(w) == 1 && strings.HasPrefix(w[0], "size") && columnUnit(name) > 0:
			rank = 3
		case len(w) == 1 && w[0] != "b" && columnUnit(name) > 0:
			rank = 2
		case slices.Contains(w, "size") || slices.Contains(w, "sizes") || w[0] == "filesize":
			rank = 1
		}
		if rank > bestRank {
			best, bestRank = i, rank
		}
	}
	return best
}

// joinUnits undoes the split of "size (kB)" or "size in kB" at its blanks.
func joinUnits(header input.Row) (joined input.Row) {
	for _, field := range header.Clone() {
		w, last := words(field), len(joined)-1
		if last >= 0 && len(w) == 1 && (w[0] == "in" || headerUnits[w[0]] > 0) &&
			(sizeColumn(joined[last:]) == 0 || field[0] == '(' || field[0] == '[') {
			joined[last] = slices.Concat(joined[last], []byte(" "), field)
		} else {
			joined = append(joined, field)
		}
	}
	return joined
}

// readHeader moves to the header, if a row above the objects names the column of sizes,
// and learns the columns from it. A title may mislead the guess of the separator.
func (r *Reader) readHeader() bool {
	t, guess := r.table, r.table.Separator
	for _, separator := range []input.Separator{guess, '\t', ';', ','} {
		t.Separator = separator
		rows := t.Ahead(headerRows)
		for i := 0; i+1 < len(rows); i++ {
			if isObject(rows[i]) || !r.takeHeader(rows[i], rows[i+1], separator == guess) {
				continue
			}
			var names [][]string
			for _, name := range rows[i] {
				names = append(names, []string{string(name)})
			}
			t.Separator = guess
			return t.Header(names...) != nil
		}
	}
	t.Separator = guess
	return false
}

// takeHeader learns the columns from a row, unless it is no header of the next.
func (r *Reader) takeHeader(header, next input.Row, guessed bool) bool {
	blanks := r.table.Separator == input.Blanks
	if blanks {
		header = joinUnits(header)
	}
	objectAt, sizeAt := header.Column(objectColumns...), sizeColumn(header)
	switch {
	case sizeAt < 0:
		return false
	case objectAt >= 0:
		if blanks && len(next) <= max(objectAt, sizeAt) { // a title, as in "Size of each object"
			return false
		}
	case !guessed || len(next) != len(header) || !isFirstRow(next[sizeAt:sizeAt+1]) || blanks && sizeAt == 0 && len(header) > 1:
		return false
	case len(header) > 1: // the first column that is left
		objectAt = max(1-sizeAt, 0)
	}
	r.objectAt, r.sizeAt, r.header = objectAt, sizeAt, header.Clone()
	r.unit = max(1, columnUnit(header[sizeAt]))
	return true
}

// skipTitle passes over any rows above the objects. The last may give the unit of the
// sizes, as "thing,weight (kB)" and "Sizes in kB" do.
func (r *Reader) skipTitle() {
	if r.table.SkipTitle(isFirstRow) <= 0 {
		return
	}
	title := r.table.Row()
	if r.table.Separator == input.Blanks {
		title = joinUnits(title)
	}
	unit := columnUnit(title.Field(min(1, len(title)-1)))
	if at := sizeColumn(title); unit == 0 && at >= 0 && !title.IsNumber(at-1) { // not "A site of 5 GB"
		unit = columnUnit(title[at])
	}
	r.unit = max(1, unit)
}
