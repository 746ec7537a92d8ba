package netmodel

import (
	"math/bits"
	"slices"
)

// A step of a route is the index of a link or, as the last, the complement of the
// index of an end. The routes of all connections lie in one array of steps, which
// is small enough to stay in the cache.
type step int32

// A routeBlock is the part of the network's steps that holds a connection's two routes.
type routeBlock struct {
	start uint32
	class int // it has 2^class steps
}

// destination returns the end at which the route of a step arrives.
func (n *packetNetwork) destination(at uint32) *end {
	for n.steps[at] >= 0 {
		at++
	}
	return n.ends[^n.steps[at]]
}

// route lays the steps of c, one way and back over the same links. Earlier routes
// stay for the packets in flight, until c is released.
func (n *packetNetwork) route(c *conn) {
	client, server := &c.ends[Client], &c.ends[Server]
	n.scratch = n.path(n.scratch[:0], client.host, server.host)
	links := len(n.scratch)
	block := n.takeRouteBlock(2 * (links + 1))
	c.routeBlocks = append(c.routeBlocks, block)
	both := append(append(n.steps[block.start:block.start], n.scratch...), ^server.index)
	for _, l := range slices.Backward(n.scratch) {
		both = append(both, l^1)
	}
	both = append(both, ^client.index)
	client.first, client.next = both[0], block.start+1
	server.first, server.next = both[links+1], block.start+uint32(links)+2
}

func (n *packetNetwork) takeRouteBlock(steps int) routeBlock {
	class := bits.Len(uint(steps - 1))
	if spare := n.spareSteps[class]; len(spare) > 0 {
		n.spareSteps[class] = spare[:len(spare)-1]
		return routeBlock{spare[len(spare)-1], class}
	}
	start := uint32(len(n.steps))
	n.steps = append(n.steps, make([]step, 1<<class)...)
	return routeBlock{start, class}
}

func (n *packetNetwork) releaseRoutes(c *conn) {
	for _, block := range c.routeBlocks {
		n.spareSteps[block.class] = append(n.spareSteps[block.class], block.start)
	}
	c.routeBlocks = c.routeBlocks[:0]
}
