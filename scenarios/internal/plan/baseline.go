package plan

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
)

// baseline finds the swept value that the key baseline names. One that names none
// is set aside with a warning, not refused, since any --set may pin its key.
func (s *Scenario) baseline() (b results.Baseline, warnings []string) {
	first := s.Points[0]
	if first.Baseline == "" {
		return b, nil
	}
	var found []results.Baseline
	var known, spellings []string
	for _, a := range s.axes {
		for _, label := range a.labels {
			full := a.key + "=" + label
			if first.Baseline == label || first.Baseline == full {
				found = append(found, results.Baseline{Key: a.key, Value: label})
				spellings = append(spellings, full)
			}
			if strings.Contains(first.Baseline, "=") {
				label = full
			}
			known = append(known, label)
		}
	}
	var cause error
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		cause = fmt.Errorf("several keys take that value; write %s", strings.Join(spellings, " or "))
	case len(known) == 0:
		cause = errors.New("nothing is swept, so there is nothing to compare")
	default:
		cause = input.Unknown("swept value", first.Baseline, known)
	}
	return b, []string{first.Errorf("baseline", "set aside: %v", cause).Error()}
}
