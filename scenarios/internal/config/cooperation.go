package config

// Cooperation is the section of the cooperation study.
type Cooperation struct {
	Objects        int     `key:"objects" default:"1000" range:"1..10000000" label:"Objects" doc:"Number of objects, J, all of one size."`
	Exponent       float64 `key:"exponent" default:"0.8" range:"0..10" label:"Zipf exponent" doc:"Skew of popularity, the same at both nodes."`
	Capacity       int     `key:"capacity" default:"50" range:"1..10000000" label:"Objects per node" doc:"Objects that each node can store, K."`
	Distance       float64 `key:"distance" default:"1" range:"0..1000" label:"Hops between the nodes" doc:"Hops between the two nodes, D_AB."`
	OriginDistance float64 `key:"origin_distance" default:"6" range:"0..1000" label:"Hops to the origins" doc:"Mean hops from either node to an origin, d_avg."`
}
