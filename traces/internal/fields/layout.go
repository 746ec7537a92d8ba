package fields

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A Layout says which column has each role.
type Layout struct {
	Names  []string
	Column [roles]int   // -1 for none
	Unit   [roles]int64 // bytes or a clock.Unit; 0 if the name has none
	Found  int          // roles that have a column
	// Named is whether the time and the object were found by their names, or chosen.
	Named bool
	// GetCode is the method's value for a GET, if a legend in its name gives one.
	GetCode string
	// OnlyHits is whether the cache's column is empty for a miss.
	OnlyHits bool
}

// Has reports whether a role has a column.
func (l *Layout) Has(r Role) bool { return l.Column[r] >= 0 }

// Taken lists the name of the column of each role that has one.
func (l *Layout) Taken() map[string]string {
	taken := map[string]string{}
	for r, i := range l.Column[:Peer] {
		if i >= 0 {
			taken[roleNames[r]] = l.Names[i]
		}
	}
	return taken
}

// A Lack is the error for a layout without a time or an object.
type Lack struct {
	Role  Role
	Names []string
}

func (l *Lack) Error() string {
	way := "choose the columns by name or number (" + Hint + ")"
	if l.Role == Time {
		way += "; time=none takes the rows as a second apart"
	}
	return "no " + l.Role.String() + " is found among the fields " + Numbered(l.Names) + "; " + way
}

// Numbered lists fields for a message, each after the number by which to choose it.
func Numbered[Text string | []byte](fields []Text) string {
	const most = 40
	var items []string
	for i, field := range fields[:min(len(fields), most)] {
		items = append(items, fmt.Sprintf("%d=%s", i+1, input.Quote(string(field))))
	}
	if len(fields) > most {
		items = append(items, fmt.Sprintf("and %d more", len(fields)-most))
	}
	return strings.Join(items, " ")
}

// Find gives the chosen columns their roles, and then the others. The rows are a sample of
// the values, and without them only the usual names count.
func (c *Choices) Find(names []string, rows []input.Row) (Layout, error) {
	f, err := c.search(names, rows)
	switch {
	case err != nil:
	case !f.Has(Time) && !f.Has(Date) && !c.Untimed():
		err = &Lack{Time, names}
	case !f.Has(Object):
		err = &Lack{Object, names}
	}
	return f.Layout, err
}

// MostRows is how many rows of a sample are looked at.
const MostRows = 200

func (c *Choices) search(names []string, rows []input.Row) (*finder, error) {
	f := &finder{Layout: Layout{Names: names, Named: true}, rows: rows[:min(len(rows), MostRows)], ignoresQuery: c.ignores[Query]}
	for r := range f.Column {
		f.Column[r] = -1
	}
	for r, chosen := range c.columns {
		if chosen == "" {
			continue
		}
		if err := f.choose(Role(r), chosen); err != nil {
			return f, err
		}
	}
	for i, name := range names {
		f.columns = append(f.columns, newColumn(i, name, f.rows))
		f.deepest = max(f.deepest, len(f.columns[i].spellings))
	}
	for r := range Peer {
		if !f.Has(r) && !c.ignores[r] {
			f.find(r)
		}
	}
	f.complete(c)
	return f, nil
}

func (l *Layout) choose(r Role, chosen string) error {
	i := slices.Index(l.Names, chosen)
	if i < 0 {
		i = slices.IndexFunc(l.Names, func(name string) bool { return Fold(name) == Fold(chosen) })
	}
	if n, err := strconv.Atoi(chosen); err == nil {
		if n < 1 || n > len(l.Names) {
			return fmt.Errorf("there is no column %d for the %s; choose from %s", n, r, Numbered(l.Names))
		}
		i = n - 1
	}
	if i < 0 {
		return input.Unknown("column", chosen, l.Names[:min(len(l.Names), 100)])
	}
	l.Column[r], l.Unit[r] = i, unitEnding(r, l.Names[i])
	return nil
}

// getLegend finds the 1 in a name such as "op [Put:0, Get:1]".
var getLegend = regexp.MustCompile(`(?i)\bget\s*[:=]\s*(\w+)`)

// complete settles what depends on several roles.
func (f *finder) complete(c *Choices) {
	if !f.Has(Size) && !c.ignores[Size] {
		f.Column[Size], f.Unit[Size], f.Column[Total] = f.Column[Total], f.Unit[Total], -1
	}
	if !f.Has(Latitude) || !f.Has(Longitude) { // "lat" alone is a latency
		f.Column[Latitude], f.Column[Longitude] = -1, -1
	}
	if f.Has(Method) {
		if legend := getLegend.FindStringSubmatch(f.Names[f.Column[Method]]); legend != nil {
			f.GetCode = legend[1]
		}
	}
	if f.Has(Cache) {
		hits := f.columns[f.Column[Cache]]
		f.OnlyHits = hits.atLeast(1, func(value []byte) bool { return string(value) == "true" })
	}
	if f.Has(Taken) && f.Unit[Taken] == 0 {
		f.Unit[Taken] = f.unitOfTaken(f.columns[f.Column[Taken]], true)
	}
	for _, i := range f.Column {
		if i >= 0 {
			f.Found++
		}
	}
}
