package plan

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
)

// A Correction is a change that makes the same settings give another result. Its
// name enters the IDs of the runs that it can affect, so that only those are made
// again when a sweep is resumed.
type Correction struct {
	Name string
	// Why tells a user what was wrong, in a sentence.
	Why string
	// Affects must hold for every point whose result may have changed.
	Affects func(*config.Point) bool
}

// corrections are in the order in which they were made. Once released, an entry
// never changes, or the runs that it affects would be renamed again.
var corrections []Correction
