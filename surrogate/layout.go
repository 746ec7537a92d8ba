package surrogate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/surrogate/internal/directory"
)

// A Layout says where a CDN's hosts are and what objects it serves. Each host
// hangs on a router by an access link of its own.
type Layout struct {
	Routes     *topology.Routes
	Surrogates []int   // the router of each surrogate
	Origins    []int   // the router of each origin
	Clients    []int32 // the router of each client

	ClientAccess, ServerAccess, OriginAccess netmodel.Access

	Sizes  []int64 // by object
	Origin []int   // by object, an index into Origins
}

// servers returns the routers of the surrogates, then of the origins. A server's
// index here is its node in a placement problem.
func (l *Layout) servers() []int { return slices.Concat(l.Surrogates, l.Origins) }

func (l *Layout) access(server int) netmodel.Access {
	if server < len(l.Surrogates) {
		return l.ServerAccess
	}
	return l.OriginAccess
}

func (l *Layout) validate() error {
	switch {
	case l.Routes == nil:
		return errors.New("the layout has no routes; set Routes")
	case len(l.Origin) != len(l.Sizes):
		return fmt.Errorf("the layout has %d sizes but %d origins of objects; "+
			"give one of each per object", len(l.Sizes), len(l.Origin))
	}
	for k, o := range l.Origin {
		if o < 0 || o >= len(l.Origins) {
			return fmt.Errorf("object %d has origin %d, but the layout has %d origins",
				k, o, len(l.Origins))
		}
		if l.Sizes[k] < 0 {
			return fmt.Errorf("object %d has the negative size %d", k, l.Sizes[k])
		}
	}
	if err := checkRouters("server", l.servers(), l.Routes.Graph()); err != nil {
		return err
	}
	return checkRouters("client", l.Clients, l.Routes.Graph())
}

func checkRouters[T int | int32](kind string, routers []T, g *topology.Graph) error {
	for i, router := range routers {
		if router < 0 || int(router) >= g.Nodes() {
			return fmt.Errorf("%s %d is at router %d, but the graph has %d nodes",
				kind, i, router, g.Nodes())
		}
	}
	return nil
}

// Homes returns the index of each client's nearest surrogate. Those that are equally near
// share the clients, as they do in a run that redirects to the nearest.
func (l *Layout) Homes() ([]int32, error) {
	if err := l.validate(); err != nil {
		return nil, err
	}
	nearest := l.Routes.EquallyNear(l.Surrogates)
	homes := make([]int32, len(l.Clients))
	for c, router := range l.Clients {
		homes[c] = int32(directory.Preferred(c, nearest[router]))
		if homes[c] < 0 {
			return nil, fmt.Errorf("client %d at router %s reaches no surrogate; "+
				"use a connected graph with at least one", c, l.Routes.Graph().Name(int(router)))
		}
	}
	return homes, nil
}
