package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/internal/version"
)

const (
	formatName    = "cdnlab-results"
	formatVersion = 1
)

var errNotResults = errors.New("not a results folder")

// manifest is the content of manifest.json.
type manifest struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Build   buildInfo `json:"build"`
	Timings timings   `json:"timings"`
	// Plots lists the files in plots/ that are ours to replace or remove.
	Plots []string `json:"plots,omitempty"`
	// Standing is set while the tables, plots and report are those of an earlier plan.
	Standing *standing `json:"standing,omitempty"`
	Plan     *Plan     `json:"plan"`
}

type buildInfo struct {
	Version  string `json:"version"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
}

type timings struct {
	Started    time.Time `json:"started"`
	Reported   time.Time `json:"reported,omitzero"`
	RunSeconds float64   `json:"run_seconds"` // summed over the finished runs
}

func newManifest(plan *Plan) *manifest {
	build := buildInfo{Version: version.String(), Go: runtime.Version(), Platform: version.Platform}
	return &manifest{Format: formatName, Version: formatVersion, Build: build, Timings: timings{Started: time.Now().UTC()}, Plan: plan}
}

func readManifest(dir string) (*manifest, error) {
	path := filepath.Join(dir, manifestFile)
	data, err := atomicfile.Read(path)
	if info, statErr := os.Stat(dir); err != nil && statErr == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s: %w, but a file; give the folder that a run wrote", dir, errNotResults)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if _, statErr := os.Stat(dir); err != nil && errors.Is(statErr, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w, since there is no such folder; give the folder that a run wrote",
			dir, errNotResults)
	}
	var m manifest
	err = json.Unmarshal(data, &m)
	if m.Format != formatName && err != nil && data != nil && seemsOurs(dir, data) {
		return nil, damagedManifest(dir, err)
	}
	if m.Format != formatName {
		return nil, fmt.Errorf("%s: %w, since it has no %s written by cdnlab; give the folder that a run wrote%s", dir, errNotResults, manifestFile, salvage(dir))
	}
	if m.Version != formatVersion {
		return nil, fmt.Errorf("%s: format version %d, but this cdnlab reads version %d; use the cdnlab that wrote it, or another folder", path, m.Version, formatVersion)
	}
	if err == nil {
		err = m.validate()
	}
	if err != nil {
		return nil, damagedManifest(dir, err)
	}
	return &m, nil
}

// seemsOurs reports whether a manifest that is not JSON was once written by cdnlab.
func seemsOurs(dir string, data []byte) bool {
	return bytes.Contains(data, []byte(strconv.Quote(formatName))) || salvage(dir) != ""
}

func damagedManifest(dir string, cause error) error {
	return fmt.Errorf("%s: damaged: %w; run the scenario again into a new folder%s",
		filepath.Join(dir, manifestFile), cause, salvage(dir))
}

func (m *manifest) validate() error {
	names := m.Plots
	if s := m.Standing; s != nil {
		names = slices.Concat(names, s.Tables, []string{cmp.Or(s.Scenario, scenarioFile)})
	}
	for _, name := range names {
		if !filepath.IsLocal(name) || name != filepath.Base(name) {
			return fmt.Errorf("%q is not a plain file name", name)
		}
	}
	return m.Plan.validate()
}

func (m *manifest) write(dir string) error {
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return fmt.Errorf("%s: the keys' numbers must be finite: %w", dir, err)
	}
	return atomicfile.Write(filepath.Join(dir, manifestFile), append(data, '\n'))
}

// update writes a manifest that was read from dir, unless another plan has come since.
func (m *manifest) update(dir string) error {
	if err := m.Plan.CheckFolder(dir); err != nil {
		return err
	}
	return m.write(dir)
}
