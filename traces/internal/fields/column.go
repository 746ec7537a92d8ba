package fields

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A column is a field's name, and its values in a sample of rows.
type column struct {
	index     int
	name      string
	spellings []string
	words     []string
	rows      []input.Row
	values    [][]byte // those that are not empty
}

func newColumn(index int, name string, rows []input.Row) *column {
	c := &column{index: index, name: name, spellings: spellingsOf(name), words: wordsOf(name), rows: rows}
	for _, row := range rows {
		if value := Cell(row, index); len(value) > 0 {
			c.values = append(c.values, value)
		}
	}
	return c
}

// Cell returns a field of a row, or nothing for the dash that logs write for none.
func Cell(row input.Row, i int) []byte {
	if cell := row.Field(i); len(cell) != 1 || cell[0] != '-' {
		return cell
	}
	return nil
}

func (c *column) isUnnamed() bool { return strings.HasPrefix(c.name, Unnamed) }

// hasWord reports whether c's name has one of some words, which have blanks between them.
func (c *column) hasWord(words string) bool {
	return slices.ContainsFunc(c.words, func(word string) bool {
		return strings.Contains(words, word) && strings.Contains(" "+words+" ", " "+word+" ")
	})
}

// atLeast reports whether c has values, and a share of them pass a test.
func (c *column) atLeast(share float64, passes func([]byte) bool) bool {
	mayFail := int((1 - share) * float64(len(c.values)))
	for _, value := range c.values {
		if !passes(value) {
			if mayFail--; mayFail < 0 {
				return false
			}
		}
	}
	return len(c.values) > 0
}

func (c *column) mostly(passes func([]byte) bool) bool { return c.atLeast(0.5, passes) }

// clearly allows for the odd line of a scanner or a fault.
func (c *column) clearly(passes func([]byte) bool) bool { return c.atLeast(0.85, passes) }

func (c *column) has(passes func([]byte) bool) bool { return slices.ContainsFunc(c.values, passes) }

// isFilled reports whether nearly every row has a value.
func (c *column) isFilled() bool { return len(c.values) > 0 && 10*len(c.values) >= 9*len(c.rows) }

// distinct counts the different values, each as key gives it.
func (c *column) distinct(key func([]byte) []byte) int {
	seen := map[string]bool{}
	for _, value := range c.values {
		seen[string(key(value))] = true
	}
	return len(seen)
}

func same(value []byte) []byte { return value }

// fewRows are too few to show whether values repeat.
const fewRows = 4

func (c *column) repeats() bool { return c.distinct(same) < len(c.values) }

func (c *column) isConstant() bool { return len(c.values) > fewRows && c.distinct(same) == 1 }

// Steadiness counts the rows whose key has been seen before, and those of them whose value
// is what it was then. An object's size is steady.
func Steadiness(rows []input.Row, key, value int) (repeats, steady int) {
	latest := map[string]string{}
	for _, row := range rows {
		k, v := string(row.Field(key)), string(row.Field(value))
		if before, seen := latest[k]; seen {
			repeats++
			if before == v {
				steady++
			}
		}
		latest[k] = v
	}
	return repeats, steady
}
