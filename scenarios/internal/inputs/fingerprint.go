package inputs

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// modelVersion is part of every run's ID. It stays as it is: raising it would
// remake every run of every user, where a correction remakes only some.
const modelVersion = 2

// Fingerprint identifies the seed, the repeat and the settings of the run that
// lie within the given sections, or all of them if none is given. A file stands in
// it by its checksum.
func (in *Builder) Fingerprint(sections ...string) string {
	return in.hash(func(path string) bool { return sections == nil || keys.WithinAny(path, sections) })
}

// FingerprintWithout is the fingerprint of all settings but those within the sections.
func (in *Builder) FingerprintWithout(sections ...string) string {
	return in.hash(func(path string) bool { return !keys.WithinAny(path, sections) })
}

// RoutesKey is the same for all runs that have the same routes. Those of a file
// are the same in every repeat.
func (in *Builder) RoutesKey() string {
	if in.Topology.File != "" {
		in = in.Shared.Builder(in.Point, 0)
	}
	return in.Fingerprint("topology", "network.link_rate", "network.link_delay", "network.routing")
}

// BoundKey is the same in the runs that share a bound.
func (in *Builder) BoundKey() string {
	return in.FingerprintWithout("cdn.placement", "cdn.placement_file", "cdn.costs")
}

func (in *Builder) hash(counts func(path string) bool) string {
	hash := sha256.New()
	fmt.Fprintf(hash, "model %d seed %d repeat %d\n", modelVersion, in.Seed, in.Repeat)
	for _, s := range in.Resolved {
		if !s.Key.EntersID(s.Text) || !counts(s.Key.Path) {
			continue
		}
		if s.Key.IsPath() {
			s.Text = in.Shared.Files.checksums[s.Text]
		}
		fmt.Fprintf(hash, "%s %q\n", s.Key.Path, s.Text)
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}
