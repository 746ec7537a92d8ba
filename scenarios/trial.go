package scenarios

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/webgraph"
)

// sharedValues is how many topologies, and how many sites, are kept for other
// runs. Runs start repeat by repeat, so a few are enough.
const sharedValues = 8

// shared holds what the runs of a scenario have in common.
type shared struct {
	options    Options
	methods    string // stands for the user's own methods in the IDs of runs
	files      inputFiles
	routes     memo[*topology.Routes]
	sites      memo[*webgraph.Site]
	references memo[float64] // what methods are measured against
}

func newShared(options Options) *shared {
	s := &shared{options: options, methods: cmp.Or(options.MethodsVersion, rand.Text())}
	s.routes.limit, s.sites.limit = sharedValues, sharedValues
	return s
}

// A trial is one repeat of one point: all that a study needs to make a run.
type trial struct {
	*point
	repeat   int
	shared   *shared
	warnings []string
	folder   *results.Folder // set while it runs
	files    []string
}

func (t *trial) streams() sim.Streams { return sim.Streams{Seed: uint64(t.Seed), Repeat: t.repeat} }

func (t *trial) warnf(format string, args ...any) {
	t.warnings = append(t.warnings, fmt.Sprintf(format, args...))
}

// attach writes a file of the run's own into the results folder, if there is one.
func (t *trial) attach(name string, write func(io.Writer) error) error {
	if t.folder == nil {
		return write(io.Discard)
	}
	t.files = append(t.files, name)
	return t.folder.Attach(t.id(), name, write)
}

func (t *trial) attachTable(name string, table report.Table) error {
	return t.attach(name, func(w io.Writer) error {
		_, err := w.Write(table.CSV())
		return err
	})
}

// fingerprint identifies the seed, the repeat and the settings of the run that
// lie within the given keys, or all of them if none is given. A file stands in
// it by its checksum.
func (t *trial) fingerprint(keys ...string) string {
	return t.hash(func(path string) bool { return keys == nil || withinAny(path, keys) })
}

// fingerprintWithout is the fingerprint of all settings but those within the keys.
func (t *trial) fingerprintWithout(keys ...string) string {
	return t.hash(func(path string) bool { return !withinAny(path, keys) })
}

// routesKey is the same for all runs that have the same routes. Those of a file
// are the same in every repeat.
func (t *trial) routesKey() string {
	if t.Topology.File != "" {
		t = &trial{point: t.point, shared: t.shared}
	}
	return t.fingerprint("topology", "network.link_rate", "network.link_delay", "network.routing")
}

func withinAny(path string, keys []string) bool {
	return slices.ContainsFunc(keys, func(k string) bool { return within(path, k) })
}

func (t *trial) hash(counts func(path string) bool) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "model %d seed %d repeat %d\n", modelVersion, t.Seed, t.repeat)
	for _, s := range t.resolved {
		if !s.key.entersID(s.text) || !counts(s.key.path) {
			continue
		}
		if s.key.isPath() {
			s.text = t.shared.files.checksums[s.text]
		}
		fmt.Fprintf(hash, "%s %q\n", s.key.path, s.text)
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}

// usesOwn reports whether a point may call a method that the options add.
func (p *point) usesOwn(o Options) bool {
	_, placement := o.Placements[p.CDN.Placement]
	_, siting := o.Sitings[p.CDN.Siting]
	_, cache := o.Caches[p.CDN.Cache]
	return placement || siting || cache || len(o.Caches) > 0 && p.CDN.SurrogateFile != ""
}

// name describes a point by its swept keys.
func (p *point) name(axes []axis) string {
	parts := make([]string, len(axes))
	for i, a := range axes {
		parts[i] = a.key + "=" + a.labels[p.choices[i]]
	}
	return strings.Join(parts, " ")
}
