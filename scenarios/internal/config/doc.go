// Package config declares the keys of a scenario, with a file for each section.
// Package keys explains the tags. Which keys a study uses is said by that study.
//
// The order of the fields is the order of the keys in a run's ID, so fields are
// never reordered. A new key may go anywhere, and needs the tag frozen.
package config
