// Package inputs turns the settings of a run into its topology, site and requests,
// and the routers of its origins, surrogates and clients.
//
// Each thing is drawn from a random stream of its own, derived from the seed and the
// repeat alone. The points of a sweep therefore see the same inputs wherever their
// settings allow, and [Shared] builds the costly ones once for all of them.
package inputs
