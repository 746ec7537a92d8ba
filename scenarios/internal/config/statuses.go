package config

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Statuses are HTTP statuses, in order. They are written as a list, or as the command line
// takes them: 200,206,304.
type Statuses struct{ Codes []int }

// Parse implements [keys.Value].
func (v *Statuses) Parse(n *keys.Node) error {
	items := n.Items
	if n.Kind != keys.ListNode {
		items = []*keys.Node{n}
	}
	var texts []string
	for _, item := range items {
		text, err := item.Scalar()
		if err != nil {
			return errors.New("give a list of statuses, such as [200, 206, 304]")
		}
		texts = append(texts, text)
	}
	codes, err := units.ParseStatuses(strings.Join(texts, ","))
	v.Codes = slices.Compact(slices.Sorted(slices.Values(codes)))
	return err
}

func (v *Statuses) String() string {
	var texts []string
	for _, code := range v.Codes {
		texts = append(texts, strconv.Itoa(code))
	}
	return fmt.Sprintf("[%s]", strings.Join(texts, ", "))
}

// JSONSchema implements [keys.Value].
func (*Statuses) JSONSchema() *keys.JSONSchema { return keys.OneOrListSchema() }

// HasParts reports whether a request may be for less than its whole object.
func (v *Statuses) HasParts() bool {
	return slices.ContainsFunc(v.Codes, func(code int) bool { return code != 200 })
}
