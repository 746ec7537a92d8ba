package fields

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// Guess gives roles to columns that have no names, by their values alone. That is too
// little to read a log by, and enough to suggest to its user.
func Guess(rows []input.Row) Layout {
	var names []string
	if len(rows) > 0 {
		names = slices.Repeat([]string{Unnamed}, len(rows[0]))
	}
	f, _ := new(Choices).search(names, rows) // nothing is chosen, so nothing is chosen wrongly
	if !f.Has(Time) {
		f.byValues(Time, func(c *column) bool { return c.index == 0 && c.clearly(clock.Spells) })
	}
	if f.Has(Time) && f.columns[f.Column[Time]].mostly(func(value []byte) bool { return len(value) > 2 && value[2] == ':' }) {
		f.byValues(Date, func(c *column) bool { return !c.mostly(isNumber) && c.clearly(clock.Spells) })
	}
	if f.Has(Object) {
		f.byValues(Size, func(c *column) bool {
			repeats, steady := Steadiness(f.rows, f.Column[Object], c.index)
			return c.clearly(digits.All) && c.distinct(same) > 1 && 2*steady >= repeats
		})
	}
	return f.Layout
}

// Pairs writes the columns of some roles as a user would choose them, leaving out the
// roles that have none.
func (l *Layout) Pairs(of ...Role) string {
	var pairs []string
	for _, r := range of {
		if l.Has(r) {
			pairs = append(pairs, r.String()+"="+strconv.Itoa(l.Column[r]+1))
		}
	}
	return strings.Join(pairs, ",")
}
