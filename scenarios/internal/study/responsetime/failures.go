package responsetime

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate"
)

// failureBands returns the failures as bands for a timeline.
func failureBands(failures config.Failures) (events []results.Event) {
	for _, f := range failures {
		label := f.Kind + " " + f.Subject(strings.TrimSpace) + " down"
		events = append(events, results.Event{
			Label: label, Start: sim.Time(f.Start).Seconds(), End: sim.Time(f.End).Seconds(),
		})
	}
	return events
}

// findFailures finds what fails in a layout.
func findFailures(in *inputs.Builder, layout *surrogate.Layout) (failures []surrogate.Failure, err error) {
	for _, f := range in.Failures {
		indices, err := findFailing(f, layout)
		if err != nil {
			return nil, f.At.Errorf("failures", "%v%s", err, inRepeat(in))
		}
		for _, i := range indices {
			failures = append(failures, surrogate.Failure{
				Link: f.Kind == "link", Index: i, Start: sim.Time(f.Start), End: sim.Time(f.End),
			})
		}
	}
	return failures, nil
}

// inRepeat explains a fault that the first repeat does not have.
func inRepeat(in *inputs.Builder) string {
	if in.Repeat == 0 {
		return ""
	}
	return fmt.Sprintf(" (in repeat %d: each repeat draws its own generated topology and sites, "+
		"so use files and lists of nodes, or one repeat)", in.Repeat)
}

// findFailing returns the index of the link, or of each server. With no CDN, the failure
// of a surrogate has none.
func findFailing(f config.Failure, layout *surrogate.Layout) ([]int, error) {
	graph, surrogates := layout.Routes.Graph(), len(layout.Surrogates)
	var routers []int
	for _, name := range f.Nodes {
		router, ok := graph.Find(name)
		if !ok {
			return nil, fmt.Errorf("the topology has no node %s; its names run from %q to %q",
				input.Quote(name), graph.Name(0), graph.Name(graph.Nodes()-1))
		}
		routers = append(routers, router)
	}
	switch {
	case f.Kind == "link":
		return findLink(graph, routers[0], routers[1])
	case f.Kind == "node":
		return serversAt(layout, routers[0])
	case f.Kind == "origin":
		return numbered(f, len(layout.Origins), surrogates)
	case surrogates == 0:
		return nil, nil
	}
	return numbered(f, surrogates, 0)
}

func numbered(f config.Failure, count, first int) ([]int, error) {
	if f.Index < 0 || f.Index >= count {
		return nil, fmt.Errorf(
			"there is no %s %d; they are numbered from 0 to %d, or name the router with node", f.Kind,
			f.Index, count-1)
	}
	return []int{first + f.Index}, nil
}

func findLink(graph *topology.Graph, a, b int) ([]int, error) {
	i := slices.IndexFunc(graph.Links(), func(l topology.Link) bool {
		return l.A == a && l.B == b || l.A == b && l.B == a
	})
	if i < 0 {
		return nil, fmt.Errorf("no link joins nodes %q and %q; name two neighbours",
			graph.Name(a), graph.Name(b))
	}
	return []int{i}, nil
}

func serversAt(layout *surrogate.Layout, router int) (servers []int, err error) {
	for i, at := range slices.Concat(layout.Surrogates, layout.Origins) {
		if at == router {
			servers = append(servers, i)
		}
	}
	if servers == nil && len(layout.Surrogates) > 0 {
		err = fmt.Errorf("no surrogate or origin is at node %q; name a node that has one, or a link",
			layout.Routes.Graph().Name(router))
	}
	return servers, err
}
