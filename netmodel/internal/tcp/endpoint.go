package tcp

import (
	"github.com/cdnlab/cdnlab/netmodel/internal/congestion"
	"github.com/cdnlab/cdnlab/sim"
)

// Config is what both ends of a connection agree on.
type Config struct {
	MSS           int64
	InitialWindow int64 // segments
	Window        int64 // the receiver's, in bytes
	SACK          bool
	Congestion    *congestion.Algorithm
	MinRTO        sim.Time // 0 for the default
}

// An Owner joins an Endpoint to the network below and the application above.
// Within Deliver it may call Write, Close and Abort on either end.
type Owner interface {
	// Transmit puts a segment on its way to the other end.
	Transmit(Segment)
	// Deliver says that total bytes have now arrived in order.
	Deliver(total int64)
	// Accept says whether the server takes a connection whose SYN has arrived.
	Accept() bool
	// Connected says that the client's handshake is over.
	Connected()
	// Broken says that the other end has refused or reset the connection, or has stopped answering.
	Broken()
}

type state uint8

const (
	closed state = iota
	listen
	synSent
	synReceived
	established // until both FINs are through
	forgotten   // by a server that has crashed
)

// An Endpoint is one end of a connection. What a usual segment touches comes first,
// so that it shares few cache lines with the rest.
type Endpoint struct {
	*Config
	engine *sim.Engine
	owner  Owner
	state  state
	server bool
	paced  bool // whether the controller is a congestion.Pacer
	serial uint32

	receiver
	sender
	clock

	peer *Endpoint
	reporter
	pacing
}

// Reset readies e for a new connection with peer. It keeps its buffers and, if cfg is
// the same, its controller. It then listens, until Connect makes it the client.
func (e *Endpoint) Reset(cfg *Config, engine *sim.Engine, key sim.Key, owner Owner, peer *Endpoint) {
	control, paced := e.control, e.paced
	if e.Config != cfg {
		control = cfg.Congestion.New()
		_, paced = control.(congestion.Pacer)
	}
	*e = Endpoint{
		Config: cfg, engine: engine, owner: owner, peer: peer,
		state: listen, server: true, paced: paced,
		receiver: receiver{outOfOrder: e.outOfOrder[:0]},
		reporter: reporter{reports: e.reports[:0]},
		sender:   sender{recovery: recovery{sacked: e.sacked[:0]}, control: control},
		clock:    clock{rto: initialRTO, resendAt: never, ackAt: never, sendAt: never},
	}
	e.timer.Init(key, e)
}

// Connect starts the handshake.
func (e *Endpoint) Connect() {
	e.state, e.server = synSent, false
	e.startHandshake()
}

// Write queues bytes to send. It may come before the handshake ends.
func (e *Endpoint) Write(bytes int64) {
	if e.closing {
		return
	}
	e.restartIfIdle()
	e.written += bytes
	e.push()
}

// Close sends a FIN after the data written so far. The other end then closes too.
func (e *Endpoint) Close() {
	e.closing = true
	e.push()
}

// Abort makes e fall silent for good.
func (e *Endpoint) Abort() {
	e.state = closed
	e.engine.Stop(&e.timer)
}

// Crash makes a server forget the connection, if it has heard of it.
func (e *Endpoint) Crash() {
	if e.state != listen {
		e.Abort()
		e.state = forgotten
	}
}

// ResetIfForgotten makes a server that has crashed send a reset.
func (e *Endpoint) ResetIfForgotten() {
	if e.state == forgotten {
		e.transmit(0, flagRST)
	}
}

// Done reports whether e has nothing more to send unasked.
func (e *Endpoint) Done() bool {
	return e.state == closed || e.state == forgotten || e.finReceived && e.sndUna > e.written
}

// Receive handles a segment from the other end.
func (e *Endpoint) Receive(s Segment) {
	// A bare ACK is told by the segment first: if that branch is mispredicted, it is
	// found out without waiting for e to reach the cache.
	if s.info == 0 && e.state == established {
		e.receiveAck(s)
		return
	}
	if e.state != established || s.info&(flagSYN|flagRST) != 0 {
		if !e.handshake(s) {
			return
		}
	}
	if e.sndUna != e.sndMax {
		e.receiveAck(s)
	}
	if s.payload() > 0 || s.info&flagFIN != 0 {
		e.receiveData(s)
	}
}

func (e *Endpoint) startHandshake() {
	e.timedAt, e.timing = e.engine.Now(), true
	e.sendSYN()
	e.restartRetransmitTimer()
}

// handshake follows RFC 9293 §3.5, and reports whether s has more to process.
func (e *Endpoint) handshake(s Segment) bool {
	syn := s.info&flagSYN != 0
	if e.state == forgotten && syn && e.peer.state == synSent {
		// Nothing but SYNs has passed, so the handshake can start again.
		e.state, e.rto, e.timeouts = listen, initialRTO, 0
	}
	switch {
	case s.info&flagRST != 0:
		// The refusal of an earlier SYN does not end a connection that was then accepted.
		if e.state == synSent || e.state == established && e.peer.state == forgotten {
			e.owner.Broken()
		}
	case e.state == forgotten:
		e.ResetIfForgotten() // RFC 9293 §3.5.2
	case e.state == listen && syn && !e.owner.Accept():
		e.transmit(0, flagRST)
	case e.state == listen && syn:
		e.state = synReceived
		e.startHandshake()
	case e.state == synReceived && syn:
		e.timing = false
		e.sendSYN()
	case e.state == synReceived:
		e.establish()
		return true
	case e.state == synSent && syn:
		e.sendAck()
		e.establish()
		e.owner.Connected()
	case e.state == established && !e.server:
		e.sendAck() // the server has repeated its SYN
	}
	return false
}

func (e *Endpoint) establish() {
	e.state, e.resendAt = established, never
	if e.timing {
		e.sampleRTT()
	} else if e.timeouts > 0 {
		e.rto = rtoAfterLostSYN
	}
	e.cwnd = e.control.Start(congestion.Connection{
		MSS: e.MSS, InitialWindow: e.InitialWindow * e.MSS, RTT: e.srtt, Timeouts: e.timeouts,
	})
	e.timeouts, e.latestRTT = 0, 0
	e.push()
}

// sendSYN sends a SYN or SYN-ACK.
func (e *Endpoint) sendSYN() { e.transmit(0, flagSYN|e.synOptions()<<optionShift) }

// SYNBytes returns the size of a SYN or a SYN-ACK.
func (c *Config) SYNBytes() int64 { return HeaderBytes + int64(c.synOptions()) }

// synOptions returns the bytes of the options for the window scale and SACK.
func (c *Config) synOptions() uint32 {
	if c.SACK {
		return 8
	}
	return 4
}

// transmit sends a segment. Like every segment, it acknowledges all received.
func (e *Endpoint) transmit(seq int64, info uint32) {
	e.ackAt = never
	e.serial++
	e.owner.Transmit(Segment{uint32(seq), uint32(e.rcvNxt), e.serial, info})
}
