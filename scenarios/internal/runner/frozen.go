package runner

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/cdnlab/cdnlab/results"
)

// What a submission freezes for its tasks.
const (
	frozenScenario = "scenario.yaml"
	frozenInputs   = "inputs.json"
)

// Freeze returns the files that [RunTask] needs in a submission's folder, by name.
func Freeze(runs *results.Plan) (map[string][]byte, error) {
	listed, err := json.Marshal(runs.Inputs)
	return map[string][]byte{frozenScenario: []byte(runs.Scenario), frozenInputs: listed}, err
}

// readFrozenInputs returns the input files that a submission lists, which must exist.
func readFrozenInputs(submission string) (frozen []results.Input, err error) {
	path := filepath.Join(submission, frozenInputs)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &frozen); err != nil {
		return nil, fmt.Errorf("%s: damaged: %w; submit again", path, err)
	}
	for _, file := range frozen {
		if _, err := os.Stat(file.Path); err != nil {
			return nil, fmt.Errorf(
				"%w; an input must stay where it was at submission, and the nodes must see it", err)
		}
	}
	return frozen, nil
}

// matchInputs demands that the files which the scenario reads now be those of the submission.
func matchInputs(frozen, files []results.Input) error {
	for _, file := range files {
		if !slices.Contains(frozen, file) {
			return fmt.Errorf("%s has changed since the sweep was submitted; submit again, "+
				"with the file as it was or as it is", file.Path)
		}
	}
	return nil
}
