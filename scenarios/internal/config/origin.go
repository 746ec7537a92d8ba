package config

// Origin is the servers that the objects come from.
type Origin struct {
	Nodes  NodeSet      `key:"nodes" default:"1" label:"Origins" doc:"The origins' routers: a count of random ones, the word leaves, or a list of node names. Each object belongs to a random one of them."`
	Limits Limits       `key:"limits"`
	Access ServerAccess `key:"access"`
}
