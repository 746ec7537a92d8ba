package config

import (
	"errors"
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Topology is the graph of routers and links.
type Topology struct {
	File           keys.FilePath     `key:"file" excludes:"generate" label:"Topology" doc:"A topology in any of the formats of docs/reference/formats.md, to use in place of generate. Only its largest component is used."`
	Format         string            `key:"format" choices:"@topology" when:"file" doc:"The file's format; by default it is recognised from the content."`
	DelayPerLength keys.Duration     `key:"delay_per_length" default:"0" range:"0..1min" when:"file" label:"Delay per unit of length" doc:"Delay for each unit of a link's length, where the file gives lengths with no unit, as Inet and GT-ITM do. With 0, such links take network.link_delay."`
	Override       string            `key:"override" default:"none" frozen:"none" choices:"none|rates|delays|both" when:"file" label:"Overridden in the file" doc:"Whether network.link_rate, network.link_delay or both replace what the file gives for its links, so that they can be swept."`
	Generate       TopologyGenerator `key:"generate" when:"file=" label:"Topology"`
	Core           bool              `key:"core" default:"false" label:"Core only" doc:"Whether to remove routers with one link until there are none."`
}

// A TopologyGenerator makes a graph where there is no file.
type TopologyGenerator struct {
	Model        string        `key:"model" default:"waxman" choices:"waxman|random|power-law|transit-stub|two-level|ring" kind:"model" label:"Topology" doc:"Waxman's geometric graph; uniformly random links; an AS-like graph with hubs and many leaves; stub ASes on transit ASes; power-law ASes with routers inside; or a ring, with or without access trees."`
	Nodes        int           `key:"nodes" default:"1008" range:"2..1000000" label:"Routers" doc:"Number of routers. Those of a ring's access trees come on top."`
	Splits       Splits        `key:"splits" when:"model=ring" label:"Splits" doc:"An access tree under each router of the ring: the children of each router, level by level from the ring outwards, as in [4, 4]."`
	MeanDegree   float64       `key:"mean_degree" default:"4" range:"0.01..1000" when:"model!=ring" label:"Mean degree" doc:"Mean links per router. Joining the components of waxman or random adds a few."`
	Reach        float64       `key:"reach" default:"0.2" range:"0.01..100" when:"model=waxman" doc:"Length, as a share of the map's diagonal, over which the chance of a link falls by a factor of e."`
	DelayAcross  keys.Duration `key:"delay_across" default:"0" range:"0..1min" when:"model=waxman" label:"Delay across the map" doc:"Delay along the map's diagonal, of which each link gets its share by length. With 0, links take network.link_delay."`
	TransitNodes int           `key:"transit_nodes" default:"4" range:"1..1000000" when:"model=transit-stub" label:"Routers per transit AS" doc:"Routers in a transit AS."`
	Stubs        int           `key:"stubs" default:"3" range:"1..1000000" when:"model=transit-stub" label:"Stubs per transit router" doc:"Stub ASes on each transit router."`
	StubNodes    int           `key:"stub_nodes" default:"8" range:"1..1000000" when:"model=transit-stub" label:"Routers per stub AS" doc:"Mean routers in a stub AS, as nearly as nodes allows."`
	ASes         int           `key:"ases" range:"2..1000000" when:"model=two-level" label:"ASes" doc:"Number of ASes; by default one for every 20 routers."`
}

// Splits is a list of counts, which a flag writes with commas: "4,4".
type Splits []int

// Parse implements [keys.Value].
func (v *Splits) Parse(n *keys.Node) error {
	errForm := errors.New("give a count of 1 or more for each level, such as [4, 4], or [] for no trees")
	var texts []string
	switch n.Kind {
	case keys.ScalarNode:
		texts = strings.Split(n.Text, ",")
	case keys.ListNode:
		for _, item := range n.Items {
			texts = append(texts, item.Text)
		}
	default:
		return errForm
	}
	for _, text := range texts {
		split, err := keys.ParseInt(strings.TrimSpace(text))
		if err != nil || split < 1 {
			return errForm
		}
		*v = append(*v, split)
	}
	return nil
}

func (v *Splits) String() string { return strings.ReplaceAll(fmt.Sprint([]int(*v)), " ", ", ") }

// JSONSchema implements [keys.Value].
func (*Splits) JSONSchema() *keys.JSONSchema {
	return keys.OneOrListSchema()
}
