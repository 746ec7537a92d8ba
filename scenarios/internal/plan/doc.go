// Package plan reads a scenario, and lists what it asks for: the points of its sweep,
// the ID of each run, the figures and the claims. It also checks each point and
// estimates the work. It makes no run.
package plan
