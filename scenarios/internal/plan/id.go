package plan

import (
	"crypto/sha256"
	"encoding/hex"
	"iter"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// RunID names a run by everything that can change its outcome.
func (s *Scenario) RunID(in *inputs.Builder) string { return idUnder(in, s.correctionsOf(in.Point)) }

// correctionsOf returns those that can affect the runs of a point.
func (s *Scenario) correctionsOf(p *config.Point) (affecting []Correction) {
	for _, c := range s.Corrections {
		if c.Affects(p) {
			affecting = append(affecting, c)
		}
	}
	return affecting
}

func idUnder(in *inputs.Builder, applied []Correction) string {
	id := in.Fingerprint()
	for _, c := range applied {
		sum := sha256.Sum256([]byte(id + " " + c.Name))
		id = hex.EncodeToString(sum[:12])
	}
	if methods := in.Shared.Methods; methods.UsedBy(in.Point) {
		version := sha256.Sum256([]byte(methods.Version))
		id += "-" + hex.EncodeToString(version[:6])
	}
	return id
}

// EarlierIDs yields what a run was called before some corrections, the latest first,
// with the corrections that a run of that ID lacks.
func (s *Scenario) EarlierIDs(in *inputs.Builder) iter.Seq2[string, []Correction] {
	return func(yield func(string, []Correction) bool) {
		affecting := s.correctionsOf(in.Point)
		for known := range slices.Backward(affecting) {
			if !yield(idUnder(in, affecting[:known]), affecting[known:]) {
				return
			}
		}
	}
}

// Supersedes reports whether the scenario's plan has every run of an earlier plan,
// some of them under a corrected ID. It is then the same scenario, wherever its file
// has moved.
func (s *Scenario) Supersedes(shared *inputs.Shared, plan, earlier *results.Plan) bool {
	lacking := map[string]bool{}
	for _, point := range earlier.Points {
		for _, id := range point.Runs {
			lacking[id] = true
		}
	}
	for _, point := range plan.Points {
		for _, id := range point.Runs {
			delete(lacking, id)
		}
	}
	for p := 0; p < len(plan.Points) && len(lacking) > 0; p++ {
		for repeat := range plan.Points[p].Runs {
			for id := range s.EarlierIDs(shared.Builder(s.Points[p], repeat)) {
				delete(lacking, id)
			}
		}
	}
	return len(lacking) == 0
}
