// Package playback plays constant-rate streams over a graph whose surrogates
// each decide for themselves what to store (Wauters et al. 2006, §6–7).
//
// The units are the paper's: an object takes one slot of storage, and a stream
// one unit of each link that it crosses. docs/reference/streaming.md lists our readings
// of what the paper leaves open.
//
// A request costs two searches, each as far as the nearest copy. Memory follows
// the live streams and the objects that each surrogate has seen.
package playback
