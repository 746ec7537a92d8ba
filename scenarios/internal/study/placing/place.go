package placing

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/limits"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/webgraph"
)

// An Instance is a placement problem whose first nodes are the surrogates.
type Instance struct {
	Problem *placement.Problem
	Routers []string // the name of each surrogate's router
	Site    *webgraph.Site
	Pinned  map[Replica]bool // where a placement file says
}

// A Replica is one surrogate's copy of an object.
type Replica struct{ Surrogate, Object int }

// Bytes returns the size of some objects together.
func (instance *Instance) Bytes(objects []int) (total int64) {
	for _, k := range objects {
		total += instance.Problem.Size[k]
	}
	return total
}

// Storage returns the bytes that each surrogate can store.
func Storage(in *inputs.Builder, site *webgraph.Site) int64 {
	storage := in.CDN.Storage.Bytes(site.Bytes())
	if in.CDN.SurrogateFile == "" &&
		!slices.ContainsFunc(site.Sizes(), func(size int64) bool { return 0 < size && size <= storage }) {
		in.WarnAtf("cdn.storage", "%s is too small for any object, so the origin serves every byte",
			&in.CDN.Storage)
	}
	return storage
}

// Place returns the objects stored at each node, and saves them if asked to.
func Place(in *inputs.Builder, instance *Instance, files study.Files) (stored placement.Placement, err error) {
	if in.CDN.Placement == config.FromFile {
		stored, err = ReadFile(in, instance)
	} else {
		stored, err = solve(in, instance.Problem)
	}
	if err == nil && in.CDN.SavePlacement {
		err = study.Table{Name: "placement.csv", Table: instance.table(stored)}.WriteInto(files)
	}
	return stored, err
}

func solve(in *inputs.Builder, problem *placement.Problem) (placement.Placement, error) {
	_, own := in.Shared.Methods.Placements[in.CDN.Placement]
	if in.CDN.Placement == config.OriginOnly && !own {
		return make(placement.Placement, len(problem.Capacity)), nil
	}
	chosen, err := in.Shared.Methods.Placement(in.CDN.Placement)
	if err != nil {
		return nil, err
	}
	stored, err := chosen.Place(problem, in.Streams().Stream("placement"))
	if own && err == nil {
		_, err = problem.Cost(stored) // refuses a placement that overfills a surrogate
	}
	if err != nil {
		return nil, fmt.Errorf("placement %s: %w", in.CDN.Placement, err)
	}
	return stored, nil
}

// CheckSize refuses what a problem of this size is too large for.
func CheckSize(in *inputs.Builder, nodes, objects int, byNode bool) error {
	if err := limits.Pairs("the refined method", nodes, objects); err != nil && in.CDN.Placement == "refined" {
		return in.Errorf("cdn.placement", "%v", err)
	}
	if err := limits.Pairs("the lower bound", nodes, objects); err != nil && in.CDN.Bound {
		return in.Errorf("cdn.bound", "%v", err)
	}
	if byNode {
		return in.CheckLocalDemand(nodes, objects)
	}
	return nil
}
