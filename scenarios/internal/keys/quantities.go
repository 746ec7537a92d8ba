package keys

import (
	"github.com/cdnlab/cdnlab/internal/units"
)

// A ByteSize is a number of bytes, written as 10MB or 1.5GiB.
type ByteSize int64

// Parse implements [Value].
func (v *ByteSize) Parse(n *Node) error { return ParseScalar(n, (*int64)(v), units.ParseSize) }

func (v *ByteSize) String() string { return units.FormatSize(int64(*v)) }

// JSONSchema implements [Value].
func (*ByteSize) JSONSchema() *JSONSchema { return QuantitySchema() }

// Plotted implements [Plottable].
func (v *ByteSize) Plotted() (float64, string, bool) { return float64(*v) / 1e6, "MB", true }

// A BitRate is a rate in bit/s, written as 100Mbit/s or 12MB/s.
type BitRate int64

// Parse implements [Value].
func (v *BitRate) Parse(n *Node) error { return ParseScalar(n, (*int64)(v), units.ParseRate) }

func (v *BitRate) String() string { return units.FormatRate(int64(*v)) }

// JSONSchema implements [Value].
func (*BitRate) JSONSchema() *JSONSchema { return QuantitySchema() }

// Plotted implements [Plottable].
func (v *BitRate) Plotted() (float64, string, bool) { return float64(*v) / 1e6, "Mbit/s", true }

// A Duration is a span in nanoseconds, written as 2ms or 10min.
type Duration int64

// Parse implements [Value].
func (v *Duration) Parse(n *Node) error { return ParseScalar(n, (*int64)(v), units.ParseDuration) }

func (v *Duration) String() string { return units.FormatDuration(int64(*v)) }

// JSONSchema implements [Value].
func (*Duration) JSONSchema() *JSONSchema { return QuantitySchema() }

// Plotted implements [Plottable].
func (v *Duration) Plotted() (float64, string, bool) { return float64(*v) / 1e9, "s", true }

// A Share is a part of 1, written as 0.1 or 10%.
type Share float64

// Parse implements [Value].
func (v *Share) Parse(n *Node) error { return ParseScalar(n, (*float64)(v), units.ParseShare) }

func (v *Share) String() string { return units.FormatPercent(float64(*v)) }

// JSONSchema implements [Value].
func (*Share) JSONSchema() *JSONSchema {
	return &JSONSchema{Type: []string{"number", "string"}, Pattern: numeral}
}

// Plotted implements [Plottable].
func (v *Share) Plotted() (float64, string, bool) { return float64(*v) * 100, "%", true }
