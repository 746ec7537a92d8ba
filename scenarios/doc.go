// Package scenarios reads a scenario, expands its sweep into runs, and runs
// them into a results folder.
//
// [Load] reads a file or a bundled scenario and checks its keys.
// [Scenario.Check] also reads every input file and estimates the work, and
// [Scenario.Run] does the same and then makes the runs that its folder lacks.
// The keys are described in docs/reference/keys.md.
//
// Every random choice comes from a stream named for its purpose and derived
// from the seed and the repeat alone. Points of a sweep therefore see the same
// topology, site and requests wherever their settings allow, and no result
// depends on the number of workers.
package scenarios
