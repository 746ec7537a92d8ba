package runner

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/cdnlab/cdnlab/internal/input"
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

// watchedInputs are a submission's input files, which must stay as they were.
type watchedInputs struct {
	frozen []results.Input
	mu     sync.Mutex
	seen   []fs.FileInfo // of each, from before its checksum was last taken
}

// watchInputs starts to watch the input files that a submission lists.
func watchInputs(submission string) (*watchedInputs, error) {
	w, path := &watchedInputs{}, filepath.Join(submission, frozenInputs)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &w.frozen); err != nil {
		return nil, fmt.Errorf("%s: damaged: %w; submit again", path, err)
	}
	for _, file := range w.frozen {
		info, err := os.Stat(file.Path)
		if err != nil {
			return nil, fmt.Errorf(
				"%w; an input must stay where it was at submission, and the nodes must see it", err)
		}
		w.seen = append(w.seen, info)
	}
	return w, nil
}

// match demands that the files which the scenario reads now be those of the submission.
func (w *watchedInputs) match(files []results.Input) error {
	for _, file := range files {
		if !slices.Contains(w.frozen, file) {
			return changedInput(file.Path)
		}
	}
	return nil
}

// verify reads again only the files whose size or time has changed.
func (w *watchedInputs) verify() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	for i, file := range w.frozen {
		info, err := os.Stat(file.Path)
		if err != nil {
			return changedInput(file.Path)
		}
		if seen := w.seen[i]; os.SameFile(info, seen) && info.Size() == seen.Size() &&
			info.ModTime().Equal(seen.ModTime()) {
			continue
		}
		if sum, err := input.Checksum(file.Path); err != nil || sum != file.SHA256 {
			return changedInput(file.Path)
		}
		w.seen[i] = info
	}
	return nil
}

func changedInput(path string) error {
	return fmt.Errorf("%s has changed since the sweep was submitted; submit again, "+
		"with the file as it was or as it is", path)
}
