package results

import (
	"slices"
)

// A Plan lists the runs of a study and says how to show them.
type Plan struct {
	Title string `json:"title"`
	Study string `json:"study"`
	// Source is the scenario's absolute path or its bundled name. [Create] knows
	// an edited scenario by it.
	Source string `json:"source,omitempty"`
	// Scenario is the resolved scenario, saved as scenario.yaml.
	Scenario string `json:"scenario"`
	// Command is the shell command that repeats the study. The report gives
	// `cdnlab run` a folder of its own, if the command names none.
	Command string  `json:"command"`
	Inputs  []Input `json:"inputs,omitempty"`
	// Keys are the swept keys. A study without a sweep has none, and one point.
	Keys []Key `json:"keys,omitempty"`
	// Points and Metrics are the rows and columns of summary.csv, in order.
	Points  []Point  `json:"points"`
	Metrics []Metric `json:"metrics"`
	// Headline names the metric by which points are ranked.
	Headline string `json:"headline"`
	// Caveat names a metric, such as aborted requests, that can flatter the
	// headline. Wherever it is not zero it stands beside the headline's mean,
	// with its share of the metric "requests" if the plan has that.
	Caveat  string   `json:"caveat,omitempty"`
	Figures []Figure `json:"figures,omitempty"`
	// Tables names CSV files that runs attach: "links.csv". [Build] joins each
	// into one file of that name, with the swept keys and the repeat in front.
	Tables []string `json:"tables,omitempty"`
	// Sites, if not empty, names a network of the runs in which the nodes that have a size
	// are chosen sites. They are counted by name over the repeats that have the network,
	// for sites.csv and for any figure that draws it.
	Sites string `json:"sites,omitempty"`
	// Added lists the outputs that a run may lack, since earlier builds did not know of
	// them. Any other that a run does not have is undefined in it.
	Added []Output `json:"added,omitempty"`
	// Baseline is what differences are taken from. By default it is origin-only,
	// or else random, or else the first of the methods compared.
	Baseline Baseline `json:"baseline,omitzero"`
	// Claims are judged in claims.csv and the report.
	Claims []Claim `json:"claims,omitempty"`
	// Exact says that nothing in a run is random, so that one repeat decides.
	Exact bool `json:"exact,omitempty"`
	// Warnings are about the scenario as a whole, and so belong to no run.
	Warnings []string `json:"warnings,omitempty"`
	// Precision, if not 0, is the share of its mean within which the headline's
	// 95% interval should lie. Each point's Runs are then the most that it may
	// take, and LeastRepeats the fewest; see [Plan.Needed].
	Precision    float64 `json:"precision,omitempty"`
	LeastRepeats int     `json:"least_repeats,omitempty"`
}

// A Baseline is the value of a swept key with which its other values are compared.
type Baseline struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

// An Input is a file that the runs read.
type Input struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// A Key is a swept setting.
type Key struct {
	Name  string `json:"name"`            // column header: "cdn.storage"
	Label string `json:"label,omitempty"` // for readers: "Storage per surrogate"; Name if empty
	// Values are as the user wrote them: "5%", "10%".
	Values []string `json:"values"`
	// Numbers places each value on an axis: 5, 10. It is nil unless all values
	// are numbers of one Unit, which the axis shows as it is: "% of site".
	Numbers []float64 `json:"numbers,omitempty"`
	Unit    string    `json:"unit,omitempty"`
	// Named says that the Values are names that the user gave to the values.
	Named bool `json:"named,omitempty"`
	// ByUnit is for a key that has no Numbers, though some of its values are numbers.
	// For each of their units it has those Values, with their Numbers and the Unit.
	ByUnit []Key `json:"by_unit,omitempty"`
}

// A Point is one combination of swept values.
type Point struct {
	// Values holds, for each key of the plan, an index into its Values.
	Values []int `json:"values"`
	// Runs holds a run ID for each repeat; equal repeats of different points are
	// compared as pairs. An ID is a file name made of letters, digits, '-', '_'
	// and '.'. It must change with anything that changes the run's outcome, since
	// a run saved under an earlier plan is taken for the same run.
	Runs []string `json:"runs"`
	// Seconds is the estimated CPU time of one run.
	Seconds float64 `json:"estimated_s,omitempty"`
}

// A Direction says which values of a metric are better.
type Direction string

// A metric with an empty Direction is neither good nor bad, and is not ranked.
const (
	Lower  Direction = "lower"
	Higher Direction = "higher"
)

// Units that figures and tables rescale for reading. Any other unit is shown as
// it is, and summary.csv and runs.csv never rescale.
const (
	Seconds = "s"     // shown in s, ms or µs
	Bytes   = "bytes" // shown in kB, MB, GB or TB
	Ratio   = "ratio" // a share of 1, shown in per cent
)

// PerSecond is the unit of a rate of events. In a timeline, such a curve is 0 after its
// last point, so a repeat that has ended still counts in the mean.
const PerSecond = "per s"

// A Metric describes a number that each run measures.
type Metric struct {
	Name   string    `json:"name"`            // column header: "mean_response_s"
	Label  string    `json:"label,omitempty"` // for readers: "Mean response time"; Name if empty
	Unit   string    `json:"unit,omitempty"`
	Better Direction `json:"better,omitempty"`
	// Brief adds the metric to the terminal's table, beside the headline.
	Brief bool `json:"brief,omitempty"`
	// Beside names a metric that must not be read without this one. The report's full
	// table has this one right after it. The first that names the headline also stands
	// beside that in figures, wherever the caveat is not zero.
	Beside string `json:"beside,omitempty"`
	// Signed says that the metric can be negative, and Unbounded that a [Ratio] can
	// pass 1. Otherwise a claim's range needs no test at 0, or at 1.
	Signed    bool `json:"signed,omitempty"`
	Unbounded bool `json:"unbounded,omitempty"`
}

// metric returns the index of the named metric, or -1.
func (p *Plan) metric(name string) int {
	return slices.IndexFunc(p.Metrics, func(m Metric) bool { return m.Name == name })
}

// key returns the index of the named key, or -1.
func (p *Plan) key(name string) int {
	return slices.IndexFunc(p.Keys, func(k Key) bool { return k.Name == name })
}

func (p *Plan) mostRepeats() int {
	most := 0
	for _, point := range p.Points {
		most = max(most, len(point.Runs))
	}
	return most
}
