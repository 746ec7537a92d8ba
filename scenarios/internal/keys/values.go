package keys

import (
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/cdnlab/cdnlab/internal/units"
)

// A Value is a type of key that reads itself. The other types that a key may have
// are int, int64, float64, bool and string.
type Value interface {
	Parse(n *Node) error
	// String writes the value in the one form that all equal values share.
	String() string
	// JSONSchema describes what may be written for it.
	JSONSchema() *JSONSchema
}

// A Varied value has several forms, such as a count or a list. Conditions on its
// key compare with the name of its form.
type Varied interface{ Form() string }

// A Plottable value may have a place on a plot's axis.
type Plottable interface {
	Plotted() (number float64, unit string, ok bool)
}

// Plotted returns the place on a plot's axis of a value of the key, if it has one.
func (k *Key) Plotted(n *Node) (number float64, unit string, ok bool) {
	value := k.blank()
	if _, err := parseInto(value, n); err != nil {
		return 0, "", false
	}
	switch v := value.(type) {
	case *int, *int64, *float64:
		return magnitude(v), "", true
	case Plottable:
		return v.Plotted()
	}
	return 0, "", false
}

// magnitude returns the number that a pointer points to.
func magnitude(number any) float64 {
	return reflect.ValueOf(number).Elem().Convert(reflect.TypeFor[float64]()).Float()
}

// parseInto reads n into what to points to, and returns its canonical text.
func parseInto(to any, n *Node) (string, error) {
	var err error
	switch to := to.(type) {
	case Value:
		err = to.Parse(n)
		return to.String(), err
	case *int:
		err = ParseScalar(n, to, ParseInt)
	case *int64:
		err = ParseScalar(n, to, units.ParseInteger)
	case *float64:
		err = ParseScalar(n, to, units.ParseNumber)
	case *bool:
		err = ParseScalar(n, to, ParseBool)
	case *string:
		*to, err = n.Scalar()
	}
	return fmt.Sprint(reflect.ValueOf(to).Elem().Interface()), err
}

// ParseScalar reads the single value n into *to.
func ParseScalar[T any](n *Node, to *T, parse func(string) (T, error)) error {
	text, err := n.Scalar()
	if err == nil {
		*to, err = parse(text)
	}
	return err
}

// ParseInt reads a whole number. One too large for an int becomes the largest.
func ParseInt(text string) (int, error) {
	n, err := units.ParseInteger(text)
	return int(min(max(n, math.MinInt), math.MaxInt)), err
}

// ParseBool reads true or false, as YAML and spreadsheets write them.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%q is neither true nor false; write one of them", text)
}
