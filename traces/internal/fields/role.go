// Package fields finds which of a log's fields is what: by the names that vendors use,
// checked against the values in a sample of its rows.
package fields

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// Hint says how a user chooses columns.
const Hint = "--columns time=NAME,object=NAME,size=NAME; workload.columns in a scenario"

// A Role is what a column or field can mean.
type Role int

// The roles, in the order in which columns are found for them.
const (
	Date Role = iota
	Time
	Object
	Query
	Total // the whole object's bytes, of which a reply may have a part
	Size  // the reply's bytes
	RangeEnd
	Method
	Status
	Client
	Host
	Cache // whether it was a hit
	Site  // that served it
	Taken
	Country
	City
	Latitude
	Longitude
	Count // of requests that the row stands for
	// Peer is the client's stand-in on the rows that lack a forwarded address. Users do
	// not choose it.
	Peer
	roles
)

var roleNames = []string{
	"date", "time", "object", "query", "total_size", "size", "range_end", "method", "status",
	"client", "host", "cache", "site", "taken", "country", "city", "lat", "lon", "count", "peer",
}

func (r Role) String() string { return roleNames[r] }

// Choices are the columns that the user chose.
type Choices struct {
	columns [roles]string
	ignores [roles]bool
}

// ParseChoices reads pairs such as "time=ts,object=3,host=none".
func ParseChoices(text string) (c Choices, err error) {
	known := roleNames[:Peer]
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		name, column, _ := strings.Cut(item, "=")
		r := Role(slices.IndexFunc(known, func(role string) bool { return Fold(role) == Fold(name) }))
		switch column = strings.TrimSpace(column); {
		case column == "":
			return c, fmt.Errorf("columns: %s names no column; write pairs such as time=ts,object=3",
				input.Quote(item))
		case r < 0:
			return c, fmt.Errorf("columns: %w", input.Unknown("role", strings.TrimSpace(name), known))
		case c.columns[r] != "" || c.ignores[r]:
			return c, fmt.Errorf("columns: %s is chosen twice; keep one", r)
		case column == "none":
			c.ignores[r] = true
		default:
			c.columns[r] = column
		}
	}
	return c, nil
}

// Ignores reports whether the user wants no column for a role.
func (c *Choices) Ignores(r Role) bool { return c.ignores[r] }

// Chose reports whether the user named a column for a role.
func (c *Choices) Chose(r Role) bool { return c.columns[r] != "" }

// ChoseNumber reports whether the user gave a role's column by its number.
func (c *Choices) ChoseNumber(r Role) bool { return c.Chose(r) && digits.All([]byte(c.columns[r])) }

// NeedNames reports whether the choices make no sense for fixed columns, of which only
// the client, the host and what follows them among the roles can be ignored.
func (c Choices) NeedNames() bool {
	clear(c.ignores[Client:])
	return c != Choices{}
}

// Untimed reports whether the user has said that the rows have no times.
func (c *Choices) Untimed() bool { return c.ignores[Time] && !c.Chose(Date) }
