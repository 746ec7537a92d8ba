// Package routing decides which server a client asks, and where a surrogate's miss
// goes. A [Strategy] makes both decisions over a read-only [View] of the CDN, and
// knows nothing of connections or packets. The paths between routers are the
// subject of package topology.
//
// [Lookup] returns the built-in strategies:
//
//	              a client asks                  a miss goes first to
//	nearest       the nearest surrogate          the nearest peer
//	random        any surrogate                  any peer
//	least-loaded  the surrogate with least load  the peer with least load
//
// All three pass over surrogates that are out of reach or known to have failed, and
// send a client to the origin if none is left. A miss goes only to peers that claim
// the object, and to the origin after them. Surrogates that are equally good share
// the clients, and peers that are equally good share the objects.
//
// To add a strategy, implement [Strategy], and give it to surrogate.Config or to
// scenarios.Options.
package routing
