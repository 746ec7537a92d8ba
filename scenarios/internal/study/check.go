package study

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/cost"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// CheckQuickly calls build with the settings of a run, but with quick ways of siting
// surrogates and clients, unless another setting depends on where they are. That
// finds what is wrong with the run at little cost. It first refuses a way of siting
// that the topology is too large for.
func CheckQuickly[T any](
	in *inputs.Builder, size *cost.Scale, build func(*inputs.Builder) (T, error),
) (T, error) {
	if err := cost.CheckSiting(in, size); err != nil {
		var none T
		return none, err
	}
	p := *in.Point
	if p.CDN.Placement != config.FromFile && !p.Failures.ByName() {
		if cost.Searches(p.CDN.Siting) {
			p.CDN.Siting = "max-fanout"
		}
		if p.Clients.ByAffinity() {
			p.Clients.Placement = "random"
		}
	}
	quick := in.Shared.Builder(&p, in.Repeat)
	built, err := build(quick)
	for _, warning := range quick.Warnings() {
		in.Warnf("%s", warning)
	}
	return built, err
}
