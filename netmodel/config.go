package netmodel

import (
	"errors"
	"fmt"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/netmodel/internal/tcp"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// Config describes a network.
type Config struct {
	Routes  *topology.Routes // over a graph whose links all have a rate and a delay
	Queue   int              // packets that may wait at each end of a link; an Access may differ
	Loss    float64          // the chance that a link of the graph loses a packet
	TCP     TCP
	Streams sim.Streams
	// Silence is the longest that the flow model lets segments arrive without
	// telling the Handler: a second if it is 0.
	Silence sim.Time
}

// TCP holds the settings of every connection.
type TCP struct {
	CC            string // congestion control: one of [CongestionControls]
	MSS           int    // bytes of data in a full segment
	InitialWindow int    // segments
	SACK          bool
	Window        int64    // the receiver's, in bytes
	MinTimeout    sim.Time // the timer's least margin above the round trip; 200 ms if 0
}

// CongestionControls returns the names that [TCP.CC] may have.
func CongestionControls() []string {
	names := make([]string, len(congestion.Algorithms))
	for i, a := range congestion.Algorithms {
		names[i] = a.Name
	}
	return names
}

const (
	maxWindow = 1 << 30 // RFC 7323 §2.3
	maxQueue  = 1 << 30
	maxDelay  = sim.Hour
)

// Validate returns an error that names the first setting out of range.
func (t TCP) Validate() error {
	switch {
	case congestion.Find(t.CC) == nil:
		return input.Unknown("congestion control", t.CC, CongestionControls())
	case t.MSS < 1 || t.MSS > tcp.MaxMSS:
		return fmt.Errorf("mss is %d; use 1 to %d bytes", t.MSS, tcp.MaxMSS)
	case t.InitialWindow < 1 || t.InitialWindow > maxWindow:
		return fmt.Errorf("initial_window is %d; use 1 to %d segments", t.InitialWindow, maxWindow)
	case t.Window < int64(t.MSS) || t.Window > maxWindow:
		return fmt.Errorf("window is %d bytes; use at least one segment (%d) and at most 1 GiB", t.Window, t.MSS)
	case t.MinTimeout < 0 || t.MinTimeout > sim.Minute:
		return fmt.Errorf("min_timeout is %v; use at most a minute", t.MinTimeout)
	}
	return nil
}

func (t TCP) config() tcp.Config {
	return tcp.Config{
		MSS: int64(t.MSS), InitialWindow: int64(t.InitialWindow), Window: t.Window,
		SACK: t.SACK, Congestion: congestion.Find(t.CC), MinRTO: t.MinTimeout,
	}
}

func (s Access) validate() error {
	switch {
	case s.Rate <= 0:
		return fmt.Errorf("the rate is %d bit/s; give a positive one", s.Rate)
	case s.Delay < 0 || s.Delay > maxDelay:
		return fmt.Errorf("the delay is %v; give one from 0 to %v", s.Delay, maxDelay)
	case s.Queue < 1 || s.Queue > maxQueue:
		return fmt.Errorf("the queue is %d packets; give 1 to %d", s.Queue, maxQueue)
	case !(s.Loss >= 0 && s.Loss <= 1):
		return fmt.Errorf("the loss is %v; give a chance from 0 to 1", s.Loss)
	}
	return nil
}

// specs checks c and returns the links of its graph.
func (c Config) specs() ([]Access, error) {
	if c.Routes == nil {
		return nil, errors.New("the network has no routes; set Config.Routes")
	}
	graph := c.Routes.Graph()
	specs := make([]Access, len(graph.Links()))
	for i, l := range graph.Links() {
		specs[i] = Access{Rate: l.Rate, Delay: l.Delay, Queue: c.Queue, Loss: c.Loss}
		if err := specs[i].validate(); err != nil {
			return nil, fmt.Errorf("link from %s to %s: %w", graph.Name(l.A), graph.Name(l.B), err)
		}
	}
	return specs, c.TCP.Validate()
}
