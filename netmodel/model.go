package netmodel

import (
	"fmt"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// A Model is a way of moving bytes.
type Model string

const (
	// Packet plays every packet.
	Packet Model = "packet"
	// Flow plays none. A transfer takes as long as TCP would on an idle path, and
	// longer while it shares links, which it does with max-min fairness. Queues
	// delay but never overflow, and packets and drops count 0.
	Flow Model = "flow"
)

// New returns an idle network of the given model, which runs on the engine.
func New(model Model, engine *sim.Engine, cfg Config) (Network, error) {
	specs, err := cfg.specs()
	if err != nil {
		return nil, err
	}
	return model.build(engine, cfg, specs)
}

// build takes the links from specs, so that each may have its own queue and loss.
func (m Model) build(engine *sim.Engine, cfg Config, specs []Access) (Network, error) {
	switch m {
	case Packet:
		return newPacket(engine, cfg, specs), nil
	case Flow:
		if congestion.Find(cfg.TCP.CC).SlowStart == congestion.NoRule {
			return nil, fmt.Errorf(
				"the flow model cannot stand in for the congestion control %q; use the packet model",
				cfg.TCP.CC)
		}
		return newFlow(engine, cfg, specs), nil
	}
	return nil, input.Unknown("model", string(m), []string{string(Packet), string(Flow)})
}
