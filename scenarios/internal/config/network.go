package config

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
)

// Network says how bytes cross the topology.
type Network struct {
	Preset    string        `key:"preset" default:"none" choices:"none|cdnsim" label:"Preset" doc:"With cdnsim, the TCP, queue and delay keys, access links included, default to CDNsim's values. A key that is given still counts."`
	Model     string        `key:"model" default:"packet" choices:"packet|flow" kind:"model" label:"Network model" doc:"Whether every packet is played, or transfers are flows that share links fairly."`
	LinkRate  keys.BitRate  `key:"link_rate" default:"100Mbit/s" range:"1kbit/s..100Tbit/s" label:"Link rate" doc:"Rate of a link, each way, where the topology gives none."`
	LinkDelay keys.Duration `key:"link_delay" default:"2ms" presets:"cdnsim=0.1us" range:"0..1min" label:"Link delay" doc:"One-way delay of a link, where the topology gives none."`
	Queue     int           `key:"queue" default:"100" presets:"cdnsim=10" range:"1..1000000" label:"Queue (packets)" doc:"Packets that may wait at each end of a link, and of an access link that has no queue of its own."`
	Loss      keys.Share    `key:"loss" default:"0" range:"0..99%" label:"Loss per link" doc:"Chance that a link between routers loses a packet. Access links have a loss of their own."`
	Routing   string        `key:"routing" default:"hops" choices:"hops|delay|policy" label:"Routing" doc:"What routes minimise, and so what nearest means. Policy crosses the fewest ASes, and leaves each by the shortest way."`
	TCP       TCP           `key:"tcp"`
}

// TCP holds the settings of every connection.
type TCP struct {
	CC            string        `key:"cc" default:"cubic" presets:"cdnsim=newreno" choices:"@cc" label:"Congestion control" doc:"Congestion control."`
	MSS           int           `key:"mss" default:"1460" presets:"cdnsim=1024" range:"1..65495" label:"MSS (bytes)" doc:"Bytes of data in a full segment."`
	InitialWindow int           `key:"initial_window" default:"10" presets:"cdnsim=2" range:"1..10000" label:"Initial window (segments)" doc:"Segments sent before the first acknowledgement."`
	SACK          bool          `key:"sack" default:"true" presets:"cdnsim=false" label:"SACK" doc:"Whether selective acknowledgements are used."`
	Window        keys.ByteSize `key:"window" default:"1MiB" presets:"cdnsim=14336B" range:"1B..1GiB" label:"Receive window" doc:"The receiver's window."`
	MinTimeout    keys.Duration `key:"min_timeout" default:"200ms" range:"1ms..1min" label:"Least timeout" doc:"Least time by which the retransmission timer exceeds the smoothed round trip. Linux has 200ms; with 1s the timer keeps above the floor of RFC 6298."`
}

// ServerAccess is the link of a surrogate or an origin.
type ServerAccess struct {
	Rate  keys.BitRate  `key:"rate" default:"1Gbit/s" range:"1kbit/s..100Tbit/s" doc:"Rate of the link between the server and its router."`
	Delay keys.Duration `key:"delay" default:"0.1ms" presets:"cdnsim=0.1us" range:"0..1min" doc:"One-way delay of that link."`
	Queue int           `key:"queue" frozen:"" range:"1..1000000" doc:"Packets that may wait at each end of that link; by default network.queue."`
	Loss  keys.Share    `key:"loss" default:"0" frozen:"0%" range:"0..99%" doc:"Chance of losing a packet on that link, each way."`
}

// Link returns the link as package netmodel takes it.
func (a ServerAccess) Link() netmodel.Access {
	return netmodel.Access{
		Rate: int64(a.Rate), Delay: sim.Time(a.Delay), Queue: a.Queue, Loss: float64(a.Loss),
	}
}

// Metric returns what routes minimise.
func (n Network) Metric() topology.Metric {
	switch n.Routing {
	case "delay":
		return topology.Delay
	case "policy":
		return topology.Policy
	}
	return topology.Hops
}

// Model returns the settings as package netmodel takes them.
func (s TCP) Model() netmodel.TCP {
	return netmodel.TCP{
		CC: s.CC, MSS: s.MSS, InitialWindow: s.InitialWindow, SACK: s.SACK, Window: int64(s.Window),
		MinTimeout: sim.Time(s.MinTimeout),
	}
}
