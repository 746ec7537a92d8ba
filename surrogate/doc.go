// Package surrogate is the running CDN: clients, surrogates and origins that
// exchange objects over a netmodel.Network.
//
// A [Layout] says where everything is. [Layout.Costs] gives a placement method
// its distances, and [Run] plays requests against the placement, reporting
// an [Outcome] for each request and the [Totals] of each server. [Config.Watch]
// hears of each [Event] on the way. Package routing decides which server is asked.
package surrogate
