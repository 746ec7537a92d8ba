package scenarios

import (
	"encoding/json"

	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// Schema returns the JSON Schema (draft 7) of a scenario, for editors. It knows
// every key and the built-in choices. [Load] checks more: units, the ranges of
// quantities, and how keys bear on each other.
func Schema() []byte {
	text, _ := json.MarshalIndent(plan.BuiltInSchema().Document(), "", " ") // it holds nothing that JSON cannot
	return append(text, '\n')
}
