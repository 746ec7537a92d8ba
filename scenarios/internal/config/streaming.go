package config

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// Streaming is the section of the streaming study.
type Streaming struct {
	Heuristic  string        `key:"heuristic" default:"survival-of-the-fittest" choices:"survival-of-the-fittest|storage-renting" label:"Heuristic" doc:"A surrogate keeps the objects that save most transport in a fixed number of slots, or any object for as long as its savings pay the rent."`
	Slots      int           `key:"slots" default:"100" range:"0..10000000" when:"heuristic=survival-of-the-fittest" label:"Objects per surrogate" doc:"Objects that a surrogate has room for."`
	Alpha      float64       `key:"alpha" default:"10" range:"0..1000000000000" label:"Price of storage α" doc:"Cost of keeping a copy for the whole workload, where a stream over one link costs 1. The paper's heuristic has α per request: multiply that by the requests."`
	Gamma      float64       `key:"gamma" default:"0" range:"0..10" label:"Load balancing γ" doc:"A link costs 1/(1 − its load)^γ, rounded down. With 0 there is no load balancing."`
	BitRate    keys.BitRate  `key:"bit_rate" default:"4Mbit/s" range:"1kbit/s..100Tbit/s" label:"Bit rate" doc:"Rate of every stream. A link has room for as many as fit into its rate."`
	Duration   keys.Duration `key:"duration" default:"90min" range:"1ms..3650d" label:"Length of a stream" doc:"How long every stream plays."`
	Surrogates NodeSet       `key:"surrogates" label:"Surrogates" doc:"A count of random routers, the word leaves, or a list of node names. By default, every router without an origin."`
	Clients    NodeSet       `key:"clients" label:"Routers with clients" doc:"The same for clients. By default, the leaves of a ring's access trees, or else every router without an origin."`
	Optimum    string        `key:"optimum" default:"none" choices:"none|expected|hindsight" label:"Optimum" doc:"Whether to compare the cost with that of the best static placement: for the expected value of the zipf workload, or for the very requests that are measured."`
}
