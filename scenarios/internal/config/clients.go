package config

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// BesideSurrogates is the clients.placement that puts a group at each surrogate's router.
const BesideSurrogates = "beside-surrogates"

// Clients says where clients join the network, and how patient they are.
type Clients struct {
	File        keys.FilePath `key:"file" when:"placement=file" label:"Clients" doc:"A node's name on each line, then optionally its number of clients."`
	Placement   string        `key:"placement" default:"random" choices:"random|affinity|disaffinity|file|beside-surrogates" label:"Clients" doc:"At random routers, at routers close together or far apart, as a file says, or in an equal group at each surrogate's router. With a file the default is file."`
	Share       keys.Share    `key:"share" default:"20%" range:"0.0001%..100%" when:"placement=random|affinity|disaffinity" label:"Routers with clients" doc:"Share of the routers that clients are at. For random clients in response-time the default is 100%."`
	Strength    float64       `key:"strength" default:"15" range:"0..1000" when:"placement=affinity|disaffinity" label:"Strength of affinity" doc:"How strongly clients attract or repel each other: β is this under affinity, and minus this under disaffinity."`
	KeepAlive   keys.Duration `key:"keep_alive" default:"0" range:"0..1d" label:"Keep-alive" doc:"How long a client, or a surrogate that fetches, keeps an idle connection open for its next request."`
	Timeout     keys.Duration `key:"timeout" default:"1min" range:"1ms..1d" label:"Timeout" doc:"How long a client, or a surrogate that fetches, goes without a byte before it gives a connection up. A live server's own work does not count."`
	Retries     int           `key:"retries" default:"3" range:"0..255" label:"Retries" doc:"Further attempts after a refusal, a timeout or an error, before a request is aborted."`
	RetryWait   keys.Duration `key:"retry_wait" default:"1s" range:"0..1h" label:"Wait before a retry" doc:"Mean of the exponentially distributed wait before the first retry."`
	RetryGrowth float64       `key:"retry_growth" default:"2" range:"1..10" label:"Growth of waits" doc:"Factor by which that mean grows with each retry."`
	Access      ClientAccess  `key:"access"`
}

// ClientAccess is a ServerAccess with other defaults.
type ClientAccess struct {
	Rate  keys.BitRate  `key:"rate" default:"100Mbit/s" range:"1kbit/s..100Tbit/s" label:"Client's link rate" doc:"Rate of the link between each client and its router."`
	Delay keys.Duration `key:"delay" default:"2ms" presets:"cdnsim=0.1us" range:"0..1min" label:"Client's link delay" doc:"One-way delay of that link."`
	Queue int           `key:"queue" frozen:"" range:"1..1000000" label:"Client's queue (packets)" doc:"Packets that may wait at each end of that link; by default network.queue."`
	Loss  keys.Share    `key:"loss" default:"0" frozen:"0%" range:"0..99%" label:"Loss on a client's link" doc:"Chance of losing a packet on that link, each way."`
}

func defaultClientPlacement(s *Settings) string {
	if s.Clients.File != "" {
		return "file"
	}
	return "random"
}

func defaultClientShare(s *Settings) string {
	if s.Study == "response-time" && s.Clients.Placement == "random" {
		return "100%"
	}
	return "20%"
}

// ByAffinity reports whether the clients attract or repel each other.
func (c Clients) ByAffinity() bool {
	return c.Placement == "affinity" || c.Placement == "disaffinity"
}
