// Package claims tests statements about a metric against a dataset, and says in
// words what was claimed and what was measured.
package claims

import (
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/sweep"
)

// A Claim is a statement about a metric. The type results.Claim explains its
// fields, and a plan checks them.
type Claim struct {
	Text         string
	Metric       string
	Kind         Kind
	Key          string
	Values       []string
	Between      [2]float64
	Where        []sweep.Key
	Pooled       bool
	Inapplicable string
}

// A Kind is the form of a claim.
type Kind string

// These are the values of results.ClaimKind.
const (
	Order Kind = "order"
	Ratio Kind = "ratio"
	Value Kind = "value"
	Rises Kind = "rises"
	Falls Kind = "falls"
)

// IsTrend reports whether a claim of this kind follows a key through all its values.
func (k Kind) IsTrend() bool { return k == Rises || k == Falls }

// Stated puts a claim's test in a line, with the names of columns.
func Stated(d *dataset.Dataset, c Claim) string {
	end := format.Cell
	if column := d.Column(c.Metric); c.Kind == Value && column != nil && column.BaseUnit == format.Ratio {
		end = func(x float64) string { return strconv.FormatFloat(100*x, 'g', 12, 64) + "%" }
	}
	between := " is " + format.Range(end(c.Between[0]), end(c.Between[1]))
	text := c.Metric
	switch c.Kind {
	case Order:
		text += " by " + c.Key + ": " + strings.Join(c.Values, " < ")
	case Ratio:
		text += " by " + c.Key + ": " + strings.Join(c.Values, " / ") + between
	case Value:
		text += between
	default:
		text += " " + string(c.Kind) + " with " + c.Key
	}
	conjunction := ", where "
	for _, k := range c.Where {
		text += conjunction + k.Name + " is " + strings.Join(k.Values, " or ")
		conjunction = " and "
	}
	if c.Pooled {
		text += ", pooled"
	}
	return text
}
