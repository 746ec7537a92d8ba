package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Workload says who asks for what, and when.
type Workload struct {
	File       keys.FilePaths    `key:"file" excludes:"generate" label:"Log" doc:"A log or trace to use in place of generate: a file, a pattern such as access.log*, a list of either, or - for standard input."`
	Format     string            `key:"format" choices:"@format" when:"file" doc:"The file's format; by default it is recognised from the content."`
	LogFormat  string            `key:"log_format" frozen:"" excludes:"format" when:"file" label:"Log format" doc:"The log_format of nginx or the LogFormat of Apache that wrote the file: the whole directive, or only its pattern."`
	Statuses   Statuses          `key:"statuses" default:"200" frozen:"[200]" when:"file" label:"Statuses" doc:"The statuses of the lines that are requests. With [200, 206, 304], ranges and revalidations are too, each with the bytes that it moved."`
	Columns    Columns           `key:"columns" when:"file" doc:"The columns or fields to use, by name or number, as in {time: ts, object: 3, host: none}; by default those with the usual names."`
	TimeFormat string            `key:"time_format" choices:"s|ms|us|ns|days|day-first|month-first" when:"file" doc:"The unit of times that are numbers, or the order of dates such as 01/02/2024; by default the file must show it."`
	SizesFile  keys.FilePath     `key:"sizes_file" when:"file" label:"Sizes" doc:"An object's name and its bytes on each line. These objects, requested or not, are then the site."`
	ObjectSize keys.ByteSize     `key:"object_size" range:"1B..1000TB" when:"file" label:"Object size" doc:"One size for every object, in place of any in the log."`
	From       keys.Duration     `key:"from" range:"0..36500d" when:"file" label:"Start in the log" doc:"Logged time to leave out after the first request."`
	Span       keys.Duration     `key:"span" range:"1ms..36500d" when:"file" label:"Span of the log" doc:"Logged time to take; by default the rest."`
	Speed      float64           `key:"speed" default:"1" range:"0.000001..1000000000" when:"file" label:"Speed" doc:"How many times faster than it happened the log is played."`
	Generate   WorkloadGenerator `key:"generate" when:"file=" label:"Workload"`

	FlashCrowd FlashCrowd `key:"flash_crowd"`
	Daily      Daily      `key:"daily"`
	Drift      Drift      `key:"drift" when:"file="`
}

// A WorkloadGenerator makes requests where there is no log.
type WorkloadGenerator struct {
	Model    string        `key:"model" default:"random-walk" choices:"random-walk|zipf" kind:"model" label:"Workload" doc:"Walks over the site's links, or independent requests by Zipf's law."`
	Requests int           `key:"requests" default:"100000" range:"1..2000000000" label:"Requests" doc:"Number of requests."`
	Clients  int           `key:"clients" default:"5000" range:"1..10000000" label:"Clients" doc:"Number of clients."`
	Window   keys.Duration `key:"window" default:"1h" range:"1ns..3650d" label:"Window" doc:"Span in which walks start, or Zipf requests arrive."`
	Length   float64       `key:"length" default:"10" range:"1..1000000" when:"model=random-walk" label:"Requests per walk" doc:"Mean requests in a walk."`
	Jump     keys.Share    `key:"jump" default:"15%" range:"0..100%" when:"model=random-walk" label:"Chance of a jump" doc:"Chance that a step goes to a random object and follows no link."`
	Think    keys.Duration `key:"think" default:"2min" range:"0..1d" when:"model=random-walk" label:"Think time" doc:"Mean gap between the requests of a walk."`
	Exponent float64       `key:"exponent" default:"0.8" range:"0..10" when:"model=zipf" label:"Zipf exponent" doc:"Skew of popularity. With 0, all objects are equally popular."`
	Regions  int           `key:"regions" default:"0" range:"0..10000" label:"Regions" doc:"Number of regions with favourite objects of their own. Each is the routers nearest to a random one."`
	Locality keys.Share    `key:"locality" default:"50%" range:"0..100%" label:"Locality" doc:"Share of a region's requests that follow its own taste, if there are regions."`
}

// A FlashCrowd is a surge of requests for a few objects.
type FlashCrowd struct {
	Start    keys.Duration `key:"start" range:"0..3650d" label:"Start of the crowd" doc:"When a flash crowd begins to arrive. Without it there is none."`
	Ramp     keys.Duration `key:"ramp" default:"1min" range:"0..3650d" when:"start" label:"Ramp of the crowd" doc:"Time that the crowd takes to reach its peak, and again to leave."`
	Duration keys.Duration `key:"duration" default:"10min" range:"0..3650d" when:"start" label:"Duration of the crowd" doc:"Time that it stays at its peak."`
	Size     float64       `key:"size" default:"10" range:"1..1000000" when:"start" label:"Size of the crowd" doc:"Peak rate of all requests, as a multiple of the usual mean rate."`
	Objects  ObjectSet     `key:"objects" default:"1" when:"start" label:"Objects of the crowd" doc:"What the crowd asks for: a count of random objects, or a list of names."`
}

// Daily is a cycle in the rate of requests.
type Daily struct {
	Swing  keys.Share    `key:"swing" range:"0..100%" label:"Daily swing" doc:"How far the rate of requests rises above its mean, and falls below it. Without it there is no cycle."`
	Peak   keys.Duration `key:"peak" default:"12h" range:"0..3650d" when:"swing" label:"Time of the peak" doc:"A time at which the rate is highest."`
	Period keys.Duration `key:"period" default:"1d" range:"1ms..3650d" when:"swing" label:"Period" doc:"Length of the cycle."`
}

// Drift is a slow change of which objects are popular.
type Drift struct {
	HalfLife keys.Duration `key:"half_life" range:"1ms..3650d" label:"Half-life of popularity" doc:"Time in which half of the objects trade their popularity for another's. Without it popularity stays put."`
}

func defaultDemand(s *Settings) string {
	if s.Workload.Generate.Regions > 0 {
		return "regional"
	}
	return "global"
}

// An ObjectSet is a count of objects to be chosen, or objects by name.
type ObjectSet struct {
	Count int
	Names []string
}

// Parse implements [keys.Value].
func (v *ObjectSet) Parse(n *keys.Node) error {
	var set NodeSet
	if err := set.Parse(n); err != nil || set.Leaves {
		return errors.New("give a count of 1 or more, " +
			"or a list of different objects' names such as [/index.html, /news.html]")
	}
	v.Count, v.Names = set.Count, set.Names
	return nil
}

func (v *ObjectSet) String() string { return (&NodeSet{Count: v.Count, Names: v.Names}).String() }

// JSONSchema implements [keys.Value].
func (*ObjectSet) JSONSchema() *keys.JSONSchema {
	return keys.OneOrListSchema()
}

// Columns says which fields of a log are what. It is written as a mapping,
// {time: ts, object: 3}, or as the command line takes it, "time=ts,object=3".
type Columns struct{ Pairs string }

func (v *Columns) String() string { return keys.Quoted(v.Pairs) }

// Parse implements [keys.Value].
func (v *Columns) Parse(n *keys.Node) error {
	if n.Kind != keys.MappingNode {
		return keys.ParseScalar(n, &v.Pairs, func(text string) (string, error) { return text, nil })
	}
	var pairs []string
	for _, e := range n.Entries {
		column, err := e.Value.Scalar()
		if err != nil {
			return fmt.Errorf("%s %w", input.Quote(e.Name), err)
		}
		pairs = append(pairs, e.Name+"="+column)
	}
	slices.Sort(pairs)
	v.Pairs = strings.Join(pairs, ",")
	return nil
}

// JSONSchema implements [keys.Value].
func (*Columns) JSONSchema() *keys.JSONSchema {
	return &keys.JSONSchema{Type: []string{"string", "object"}, Others: keys.TextSchema()}
}
