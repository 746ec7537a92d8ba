package fields

import (
	"bytes"
	"slices"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// findObject prefers paths to anything else, and what repeats to what does not, since an
// id that never repeats is the request's and not the object's.
func (f *finder) findObject() bool {
	v := &vocabularies[Object]
	isPaths := func(c *column) bool { return c.mostly(isPath) && !c.isConstant() }
	recurs := func(c *column) bool { return c.repeats() && !c.isConstant() }
	credible := func(c *column) bool { return slices.Contains(sureObjects, c.spellings[0]) || isPaths(c) || recurs(c) }
	isLogFile := func(value []byte) bool { return bytes.HasSuffix(value, []byte(".log")) }
	notLogFiles := func(c *column) bool { return filled(c) && !c.mostly(isLogFile) }
	return f.byName(Object, v.usual, func(c *column) bool { return credible(c) && !c.mostly(isLogFile) }) ||
		f.byWord(Object, func(c *column) bool { return c.mostly(isPath) && notLogFiles(c) }) ||
		f.byValues(Object, func(c *column) bool { return c.isFilled() && c.clearly(isPath) && isPaths(c) && notLogFiles(c) }) ||
		f.byName(Object, v.usual, notLogFiles) ||
		f.byName(Object, v.loose, recurs) || f.byWord(Object, recurs) ||
		f.byValues(Object, f.keepsItsSize) ||
		f.byName(Object, v.loose, func(c *column) bool { return !isRowNumbers(c) || len(f.columns) <= 3 }) ||
		f.byName(Object, v.usual, f.isUnsampled)
}

// keepsItsSize reports whether the values of a column repeat, each with a size of its own.
func (f *finder) keepsItsSize(c *column) bool {
	sized := *f
	if !sized.Has(Size) && !sized.find(Size) || sized.Column[Size] == c.index || c.hasWord("bytes") {
		return false
	}
	sizes := f.columns[sized.Column[Size]]
	repeats, steady := Steadiness(f.rows, c.index, sizes.index)
	return repeats >= 2 && 10*steady >= 9*repeats && sizes.distinct(same) >= 3 && !c.mostly(HasAddress)
}

func isRowNumbers(c *column) bool {
	for i := 1; i < len(c.values); i++ {
		before := digits.Value(c.values[i-1], 1<<53)
		if before < 0 || digits.Value(c.values[i], 1<<53) != before+1 {
			return false
		}
	}
	return len(c.values) > fewRows
}

// preferWholeURL moves the object to a column that has the same paths, with the queries that
// they lack.
func (f *finder) preferWholeURL() bool {
	for c := range f.free {
		if !c.hasWord(vocabularies[Object].never) && f.completes(c, f.Column[Object]) {
			f.Column[Object] = c.index
		}
	}
	return true
}

func (f *finder) completes(c *column, paths int) (adds bool) {
	for _, row := range f.rows {
		path, whole := Cell(row, paths), Cell(row, c.index)
		before, after, holds := bytes.Cut(whole, path)
		if string(path) == "/" && bytes.Contains(whole, []byte("://")) {
			continue // which the scheme has too
		}
		if !holds || len(before) > 0 && !bytes.HasPrefix(before, []byte("http")) || len(after) > 0 && after[0] != '?' {
			return false
		}
		adds = adds || len(path) > 0 && len(after) > 1
	}
	return adds
}
