package scenarios

import (
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/cdnlab/cdnlab/results"
)

// modelVersion is part of every run's ID. It stays as it is: raising it would
// remake every run of every user, where a correction remakes only some.
const modelVersion = 2

// A correction is a change that makes the same settings give another result.
type correction struct {
	name string
	// why tells a user what was wrong, in a sentence.
	why string
	// affects must hold for every point whose result may have changed.
	affects func(*point) bool
}

// corrections are in the order in which they were made. Once released, an entry
// never changes, or the runs that it affects would be renamed again.
var corrections []correction

// id names the run by everything that can change its outcome.
func (t *trial) id() string { return t.idUnder(t.corrections()) }

// corrections returns those that can affect the run.
func (t *trial) corrections() (affecting []correction) {
	for _, c := range corrections {
		if c.affects(t.point) {
			affecting = append(affecting, c)
		}
	}
	return affecting
}

func (t *trial) idUnder(applied []correction) string {
	id := t.fingerprint()
	for _, c := range applied {
		sum := sha256.Sum256([]byte(id + " " + c.name))
		id = hex.EncodeToString(sum[:12])
	}
	if t.usesOwn(t.shared.options) {
		version := sha256.Sum256([]byte(t.shared.methods))
		id += "-" + hex.EncodeToString(version[:6])
	}
	return id
}

// An earlierID is what a run was called before some corrections.
type earlierID struct {
	id    string
	lacks []correction
}

// earlierIDs lists the run's earlier IDs, the latest first.
func (t *trial) earlierIDs() (ids []earlierID) {
	affecting := t.corrections()
	for known := len(affecting) - 1; known >= 0; known-- {
		ids = append(ids, earlierID{t.idUnder(affecting[:known]), affecting[known:]})
	}
	return ids
}

// supersedes reports whether the plan has every run that the folder dir lists,
// some of them under a corrected ID. It is then the same scenario, wherever its
// file has moved.
func (s *Scenario) supersedes(dir string, common *shared, plan *results.Plan) bool {
	earlier, err := results.ReadPlan(dir)
	if err != nil {
		return false
	}
	known := map[string]bool{}
	for p, point := range plan.Points {
		for repeat, id := range point.Runs {
			known[id] = true
			for _, earlier := range (&trial{point: s.points[p], repeat: repeat, shared: common}).earlierIDs() {
				known[earlier.id] = true
			}
		}
	}
	return !slices.ContainsFunc(earlier.Points, func(p results.Point) bool {
		return slices.ContainsFunc(p.Runs, func(id string) bool { return !known[id] })
	})
}
