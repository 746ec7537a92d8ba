package plan

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// A Scenario is a study with its settings and its sweep. Get one from [Load].
type Scenario struct {
	Source  string // as given to Load
	Study   study.Study
	Points  []*config.Point
	Methods inputs.Methods
	// Corrections are those of this build.
	Corrections []Correction

	origin  string   // the file's absolute path, or the bundled name
	sets    []string // the assignments that it was loaded with
	axes    []axis
	figures figureList
	claims  []claim
}

// Options change a scenario as it is loaded.
type Options struct {
	// Set holds assignments such as "cdn.storage=5%", applied in order.
	Set     []string
	Methods inputs.Methods
	// Bundled, if set, returns the text of the bundled scenario of that name.
	Bundled func(name string) (string, error)
}

// Load reads the scenario in a YAML or JSON file or, if there is no such file, the
// bundled one of that name. It checks every key at every point of the sweep, but
// opens none of the files that they name.
func Load(nameOrPath string, options Options) (*Scenario, error) {
	schema, err := schemaWith(options.Methods)
	if err != nil {
		return nil, err
	}
	workDir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	root, origin, err := read(nameOrPath, workDir, options.Bundled)
	if err != nil {
		return nil, err
	}
	d, err := newDraft(root)
	if err != nil {
		return nil, err
	}
	if err := d.setAll(options.Set, workDir); err != nil {
		return nil, err
	}
	points, err := d.expand(schema)
	if err != nil {
		return nil, err
	}
	claims, err := parseClaims(d.claims(), schema, d.axes)
	if err == nil {
		err = checkClaimedMetrics(claims, points, root, schema)
	}
	if err != nil {
		return nil, err
	}
	s := &Scenario{
		Source: nameOrPath, Study: studyOf(points), Points: points, Methods: options.Methods,
		Corrections: corrections, origin: origin, sets: options.Set, axes: d.axes, claims: claims,
	}
	s.markSwept()
	if err := s.chooseFigures(func() offer { return writtenOffer(root, schema) }); err != nil {
		return nil, err
	}
	return s, nil
}

// read parses a scenario, and also returns its file's absolute path or its bundled name.
func read(nameOrPath, workDir string, bundled func(string) (string, error)) (*keys.Node, string, error) {
	start := keys.Place{Source: nameOrPath, Line: 1, Column: 1, Dir: workDir}
	if info, err := os.Stat(nameOrPath); bundled != nil && (err != nil || info.IsDir()) {
		text, unknown := bundled(nameOrPath)
		if unknown == nil {
			root, err := keys.ParseYAML(text, start)
			return root, nameOrPath, err
		}
		if err != nil && !strings.ContainsAny(nameOrPath, `./\`) {
			return nil, "", fmt.Errorf("%s: no such file, and %w", nameOrPath, unknown)
		}
	}
	text, err := input.ReadAll(nameOrPath, keys.MaxScenarioBytes)
	if err != nil {
		return nil, "", err
	}
	path := start.Absolute(nameOrPath)
	start.Dir = filepath.Dir(path)
	root, err := keys.ParseYAML(string(text), start)
	return root, path, err
}

// Name returns the bundled name, or the file's name without folder and extension.
func (s *Scenario) Name() string {
	base := filepath.Base(s.Source)
	if stem := strings.TrimSuffix(base, filepath.Ext(base)); strings.Trim(stem, ".") != "" {
		return stem
	}
	return base
}

func (s *Scenario) title() string {
	if title := s.Points[0].Title; title != "" {
		return title
	}
	return s.Name()
}

// PointName describes a point by its swept keys.
func (s *Scenario) PointName(p *config.Point) string {
	parts := make([]string, len(s.axes))
	for i, a := range s.axes {
		parts[i] = a.key + "=" + a.labels[p.Choices[i]]
	}
	return strings.Join(parts, " ")
}

// UsesOwnMethods reports whether any point may call a method of the user's own.
func (s *Scenario) UsesOwnMethods() bool { return slices.ContainsFunc(s.Points, s.Methods.UsedBy) }

// Open takes the checksums of the scenario's files, and returns what its runs
// share. The caller must Close that.
func (s *Scenario) Open() (*inputs.Shared, error) {
	if len(s.Points) == 0 {
		return nil, errors.New("the scenario is empty; get one from Load")
	}
	shared := inputs.NewShared(s.Methods)
	for _, p := range s.Points {
		if err := shared.Files.Register(p); err != nil {
			shared.Close()
			return nil, err
		}
	}
	return shared, nil
}

// markSwept tells each point of the sweep around it. Values that are not numbers of
// one unit are taken to rise as they are written.
func (s *Scenario) markSwept() {
	places := map[string]keys.Place{}
	for i, a := range s.axes {
		places[a.key] = a.at
		greatest := len(a.values) - 1
		if numbers := a.describe().Numbers; numbers != nil {
			greatest = slices.Index(numbers, slices.Max(numbers))
		}
		for _, p := range s.Points {
			p.SweptAt = places
			if p.Choices[i] != greatest {
				p.Exceeded = append(p.Exceeded, a.key)
			}
		}
	}
}
