package congestion

import (
	"math"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
)

// The constants of RFC 9438 §4.
const (
	cubicC     = 0.4
	cubicBeta  = 0.7
	cubicAlpha = 3 * (1 - cubicBeta) / (1 + cubicBeta)
)

// cubic is the congestion control of RFC 9438, with its Reno-friendly region and
// fast convergence. Its own windows are in segments, as there.
type cubic struct {
	lossWindow
	// beforeTimeout is how much that was sent before the last timeout is still to be
	// acknowledged. It is negative once an ACK has gone beyond that.
	beforeTimeout int64

	wMax, wEst, cwndPrior float64
	k                     float64 // seconds
	inEpoch               bool
	epoch, lastAck        sim.Time
	owed                  float64 // growth of less than a byte, carried over
}

func (c *cubic) Start(conn Connection) int64 {
	*c = cubic{}
	return c.start(conn)
}

func (c *cubic) Acked(a Ack) int64 {
	c.beforeTimeout -= a.Bytes
	switch {
	case c.cwnd >= c.ssthresh:
		c.cwnd += c.avoid(a)
	case c.beforeTimeout >= 0:
		// One ACK may now cover much that arrived long before, and counts for one
		// segment (RFC 3465 §2.3).
		c.slowStart(min(a.Bytes, c.mss), a.Flight)
	default:
		c.slowStart(a.Bytes, a.Flight)
	}
	return c.cwnd
}

func (c *cubic) Lost(Loss) int64 {
	c.reduce(c.cwnd)
	c.cwnd = c.ssthresh
	return c.cwnd
}

func (c *cubic) TimedOut(t Timeout) int64 {
	if !t.Repeated {
		c.reduce(c.tested(t.Window, t))
	}
	c.forgetCurve()
	c.cwnd, c.beforeTimeout = c.mss, t.Flight
	return c.cwnd
}

func (c *cubic) Resumed(sim.Time) int64 {
	c.forgetCurve()
	return c.restart()
}

// window is W_cubic of §4.2. The conversion forbids a fused multiply-add, which
// would round differently on some processors.
func (c *cubic) window(t sim.Time) float64 {
	d := t.Seconds() - c.k
	return float64(cubicC*d*d*d) + c.wMax
}

// avoid returns the growth in bytes for an ACK in congestion avoidance.
func (c *cubic) avoid(a Ack) int64 {
	mss := float64(c.mss)
	cwnd, acked := float64(c.cwnd)/mss, float64(a.Bytes)/mss
	if !c.inEpoch {
		c.wMax = max(c.wMax, cwnd)
		c.inEpoch, c.epoch, c.lastAck = true, a.Now, a.Now
		c.wEst, c.k = cwnd, portable.Cbrt((c.wMax-cwnd)/cubicC)
	}
	gap := a.Now - c.lastAck
	c.lastAck = a.Now
	if !c.full(a.Flight) {
		c.epoch += gap // §5.8: the curve waits while the window is not the limit
		return 0
	}
	alpha := cubicAlpha
	if c.wEst >= c.cwndPrior {
		alpha = 1
	}
	c.wEst += alpha * acked / cwnd
	growth := max(c.wEst-cwnd, 0) // §4.3
	if t := a.Now - c.epoch; c.window(t) >= c.wEst {
		target := min(max(c.window(t+a.SmoothedRTT), cwnd), 1.5*cwnd)
		growth = (target - cwnd) * min(acked/cwnd, 1) // §4.4 and §4.5
	}
	c.owed += float64(growth * mss)
	whole := int64(c.owed)
	c.owed -= float64(whole)
	return whole
}

// reduce sets the threshold as §4.6 and §4.7 say. It goes by the window rather than
// the flight, which is allowed because a window that is not filled does not grow.
func (c *cubic) reduce(cwnd int64) {
	window := float64(cwnd) / float64(c.mss)
	if window < c.wMax {
		c.wMax = window * (1 + cubicBeta) / 2
	} else {
		c.wMax = window
	}
	c.cwndPrior, c.inEpoch = window, false
	c.setThreshold(int64(float64(cwnd) * cubicBeta))
}

// forgetCurve makes the next epoch begin on the plateau of its curve (§4.8).
func (c *cubic) forgetCurve() { c.wMax, c.inEpoch = 0, false }

// cubicMeanWindow is the response function of §5.1, or that of the Reno-friendly region
// where it is larger. That region counts segments, and so matches a Reno with an ACK for each.
func cubicMeanWindow(loss float64, rtt sim.Time) float64 {
	const scale = cubicC * (3 + cubicBeta) / (4 * (1 - cubicBeta))
	x := rtt.Seconds() / loss
	return max(math.Sqrt(math.Sqrt(scale*x*x*x)), math.Sqrt(1.5/loss))
}
