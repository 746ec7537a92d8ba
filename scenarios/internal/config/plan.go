package config

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Plan is the section of the dimensioning study.
type Plan struct {
	Method       string        `key:"method" default:"exact" choices:"analytic|approximate|exact|ilp" label:"Method" doc:"The ring formula; the design rules; our own search, for any graph; or an integer program, solved by CBC or HiGHS."`
	Alpha        float64       `key:"alpha" default:"50" range:"0..1e15" label:"Price of storage α" doc:"Cost of storing a byte, where carrying it over one link for one request costs 1."`
	Capacity     PlanLimit     `key:"capacity" default:"none" label:"Storage per node" doc:"Most storage at each node: a number of bytes, which on a unit site is of objects; a size; or a share of the site."`
	LinkCapacity PlanLimit     `key:"link_capacity" default:"none" label:"Link capacity" doc:"Most load on each link, each way, over the whole workload: a number of bytes, which on a unit site is of requests; a size; or a share of all bytes requested."`
	MaxHops      int           `key:"max_hops" default:"0" range:"0..1000000" label:"Hop limit" doc:"Most links between a request's router and the copy that serves it. 0 is no limit."`
	MaxDelay     keys.Duration `key:"max_delay" default:"0" range:"0..1h" label:"Delay limit" doc:"Most one-way delay over those links. 0 is no limit."`
	Failures     int           `key:"failures" default:"0" range:"0..1000000" label:"Failures to survive" doc:"Nodes that may fail with a copy of every object left."`
	Solver       string        `key:"solver" default:"any" choices:"any|cbc|highs" when:"method=ilp" label:"Solver" doc:"The solver to look for on the PATH."`
	TimeLimit    keys.Duration `key:"time_limit" default:"1min" range:"1ms..30d" when:"method=ilp" label:"Time limit" doc:"How long the solver may take. One that is stopped gives its best plan and its gap, which then depend on the machine."`
	Demand       PlanDemand    `key:"demand"`
	Judge        JudgedDemand  `key:"judge"`
}

// PlanDemand says where the requests that a plan is made for come from.
type PlanDemand struct {
	File      keys.FilePath `key:"file" label:"Demand" doc:"A node's name on each line, then optionally its number of clients, to use in place of at."`
	At        string        `key:"at" default:"all" choices:"all|leaves" when:"file=" label:"Demand at" doc:"The nodes that share the requests evenly. With topology.generate.splits the default is leaves."`
	BusyShare keys.Share    `key:"busy_share" default:"0" range:"0..100%" label:"Busy node's share" doc:"Share of the requests that one busy node makes, while the others share the rest. With 0 there is no such node."`
	BusyNode  string        `key:"busy_node" label:"Busy node" doc:"That node's name; by default the first that has demand."`
}

// JudgedDemand is how the demand that a plan meets differs from that which it
// was made for.
type JudgedDemand struct {
	File      keys.FilePath `key:"file" label:"Judged demand" doc:"Judges the plan as if plan.demand.file were this. Any key of plan.judge adds the judged columns."`
	BusyShare keys.Share    `key:"busy_share" range:"0..100%" label:"Busy node's share, as judged" doc:"Judges the plan as if plan.demand.busy_share were this."`
	BusyNode  string        `key:"busy_node" label:"Busy node, as judged" doc:"Judges the plan as if plan.demand.busy_node were this."`
	Exponent  float64       `key:"exponent" range:"0..10" when:"workload.generate.model=zipf" label:"Zipf exponent, as judged" doc:"Judges the plan as if workload.generate.exponent were this."`
}

func defaultDemandAt(s *Settings) string {
	if g := s.Topology.Generate; s.Topology.File == "" && g.Model == "ring" && len(g.Splits) > 0 &&
		!s.Topology.Core {
		return "leaves"
	}
	return "all"
}

// A PlanLimit is none, an amount in bytes, or a share of some whole.
type PlanLimit struct {
	Limited, relative bool
	value             float64
}

// Parse implements [keys.Value].
func (v *PlanLimit) Parse(n *keys.Node) error {
	text, err := n.Scalar()
	if err != nil || text == "none" {
		return err
	}
	v.Limited, v.relative = true, strings.HasSuffix(text, "%")
	if v.relative {
		v.value, err = units.ParseShare(text)
	} else if v.value, err = units.ParseNumber(text); err != nil {
		var size int64
		size, err = units.ParseSize(text)
		v.value = float64(size)
	}
	if err != nil || v.value < 0 || v.value > math.MaxInt64 || v.relative && v.value > 1 {
		return errors.New(input.Quote(text) +
			" is no limit that can be read; give a number such as 5, a size such as 20MB, " +
			"a share up to 100%, or none")
	}
	return nil
}

func (v *PlanLimit) String() string {
	switch {
	case !v.Limited:
		return "none"
	case v.relative:
		return units.FormatPercent(v.value)
	}
	return strconv.FormatFloat(v.value, 'f', -1, 64)
}

// Each returns the limit for each of count things, or nil if there is none.
func (v *PlanLimit) Each(count int, whole float64) []float64 {
	switch {
	case !v.Limited:
		return nil
	case v.relative:
		return slices.Repeat([]float64{v.value * whole}, count)
	}
	return slices.Repeat([]float64{v.value}, count)
}

// JSONSchema implements [keys.Value].
func (*PlanLimit) JSONSchema() *keys.JSONSchema {
	return &keys.JSONSchema{Type: []string{"number", "string"}, Examples: []any{"none"}}
}

// Plotted implements [keys.Plottable].
func (v *PlanLimit) Plotted() (float64, string, bool) {
	if v.relative {
		return v.value * 100, "%", true
	}
	return v.value, "", v.Limited
}
