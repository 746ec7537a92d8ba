package netmodel

import (
	"slices"

	"github.com/cdnlab/cdnlab/netmodel/internal/tcp"
	"github.com/cdnlab/cdnlab/sim"
)

// flowConn is a connection of the flow model: a handshake, and then a flow each way.
type flowConn struct {
	flowConnState
	timer     sim.Timer
	firstByte sim.Timer // runs only for a ProgressHandler
	flows     [2]flow   // by the Side that sends
}

type flowConnState struct {
	net      *flowNetwork
	id       uint64
	handler  Handler         // nil while the connection is spare
	progress ProgressHandler // the handler, if it is one
	hosts    [2]Host
	loss     float64 // of a packet, from end to end
	stage    stage
	attempts int
	triedAt  sim.Time
	accepted bool
	crashed  bool // the server has forgotten it
}

// A stage says what the timer of a connection waits for. Once the server has crashed, the
// client's data and the server's reset go through the stages of a SYN and its refusal.
type stage uint8

const (
	synOnItsWay stage = iota
	answerOnItsWay
	backingOff
	connected // the timer runs only while nothing gets through
)

// route takes the links from the client to the server, and the same ones back.
func (c *flowConn) route(links []step) {
	out, back := &c.flows[Client], &c.flows[Server]
	out.links, back.links = links, back.links[:0]
	arrives := 1.0
	for _, l := range slices.Backward(links) {
		back.links = append(back.links, l^1)
		arrives *= 1 - c.net.links[l].loss
	}
	c.loss = 1 - arrives
	out.measurePath()
	back.measurePath()
}

// cut reports whether no data can get through: the server has crashed, or there is no route.
func (c *flowConn) cut() bool { return c.crashed || len(c.flows[Client].links) == 0 }

// lost reports whether the packet of the present stage fails to arrive.
func (c *flowConn) lost() bool {
	hosts := c.net.hosts
	serial := uint64(2*c.attempts) + uint64(c.stage)
	if c.crashed {
		serial = ^serial // so as not to share the fate of the handshake
	}
	return len(c.flows[Client].links) == 0 || hosts[c.hosts[Client]].down || hosts[c.hosts[Server]].down ||
		c.loss > 0 && c.net.lossHash.With(c.id).With(serial).Float64() < c.loss
}

func (c *flowConn) sendSYN() {
	c.triedAt = c.net.engine.Now()
	c.sendHandshake(Client, synOnItsWay)
}

func (c *flowConn) sendHandshake(from Side, s stage) {
	f, bytes := &c.flows[from], c.net.tcp.SYNBytes()
	if c.crashed {
		bytes = tcp.HeaderBytes
		if from == Client {
			bytes += min(RequestBytes, f.forecast.MSS)
		}
	}
	f.charge(bytes, 0)
	c.stage = s
	c.net.engine.Set(&c.timer, c.net.engine.Now()+f.forecast.Latency(bytes)+c.net.queueing(f.links))
}

// Fire takes the next step of the handshake, or gives up a connection that is cut.
func (c *flowConn) Fire() {
	wait, again := c.backoff()
	switch {
	case c.stage == connected || c.stage == backingOff && !again:
		c.fail()
	case c.stage == backingOff:
		c.attempts++
		c.sendSYN()
	case c.lost():
		c.stage = backingOff
		c.net.engine.Set(&c.timer, c.triedAt+wait)
	case c.stage == synOnItsWay:
		c.accepted = c.accepted || !c.crashed && c.handler.Accept()
		c.sendHandshake(Server, answerOnItsWay)
	case !c.accepted:
		c.fail()
	default:
		c.establish()
	}
}

// backoff returns how long the client waits for an answer, and whether it then tries again.
func (c *flowConn) backoff() (wait sim.Time, again bool) {
	if c.crashed {
		return tcp.Backoff(c.flows[Client].forecast.Timeout(), c.attempts)
	}
	return tcp.Backoff(0, c.attempts)
}

func (c *flowConn) establish() {
	now, out, back := c.net.engine.Now(), &c.flows[Client], &c.flows[Server]
	c.stage = connected
	out.charge(tcp.HeaderBytes, 0)
	out.forecast.SendAck(now)
	out.ready, back.ready = now, now+out.forecast.Latency(tcp.HeaderBytes)
	out.resume()
	back.resume()
	if c.progress != nil {
		c.progress.Connected()
	}
}

// awaitFirstByte sets the timer for the first segment of an answer that is about to be
// planned. The segment takes its time on idle links, and waits in any queue.
func (c *flowConn) awaitFirstByte() {
	n, f := c.net, &c.flows[Server]
	arrives := f.forecast.FirstArrival(&n.scratchForecast, f.ready, f.written-f.planned)
	c.cancelFirstByte()
	c.firstByte.Init(sim.NewKey(classFirstByte, c.id), (*firstByteTimer)(c))
	n.engine.Set(&c.firstByte, min(arrives+n.queueing(f.links), sim.Horizon-1))
}

// firstByteTimer is a flowConn as the handler of that timer.
type firstByteTimer flowConn

func (t *firstByteTimer) Fire() { t.progress.FirstByte() }

func (c *flowConn) cancelFirstByte() {
	if c.firstByte.Pending() {
		c.net.engine.Stop(&c.firstByte)
	}
}

func (c *flowConn) Send(from Side, bytes int64) {
	if bytes > 0 {
		c.flows[from].write(bytes)
		if from == Client && c.crashed && c.stage == connected {
			c.sendSYN()
		}
	}
}

func (c *flowConn) Reset() {
	if c.crashed && c.stage != answerOnItsWay {
		c.triedAt = c.net.engine.Now()
		c.sendHandshake(Server, answerOnItsWay)
	}
}

func (c *flowConn) Close() {
	if c.stage == connected && !c.cut() {
		const finAndAck = 2 * tcp.HeaderBytes
		c.flows[Client].charge(finAndAck, finAndAck)
	}
	c.Abort()
}

func (c *flowConn) Abort() {
	c.halt()
	c.net.engine.Stop(&c.timer)
	c.net.unplug(c.hosts[Client])
	c.net.unplug(c.hosts[Server])
	c.handler, c.net.spareConns = nil, append(c.net.spareConns, c)
}

func (c *flowConn) fail() {
	h := c.handler
	c.Abort()
	h.Failed()
}

// halt stops both flows where they are.
func (c *flowConn) halt() {
	c.flows[Client].halt()
	c.flows[Server].halt()
	c.cancelFirstByte()
}

// crash makes the server forget the connection. A handshake can start again. Otherwise the
// client finds out only if it has data to send.
func (c *flowConn) crash() {
	c.accepted = false
	if c.stage == answerOnItsWay {
		wait, _ := c.backoff()
		c.stage = backingOff
		c.net.engine.Set(&c.timer, c.triedAt+wait)
	}
	if c.stage != connected {
		return
	}
	c.halt()
	c.net.engine.Stop(&c.timer)
	c.crashed, c.attempts = true, 0
	if out := &c.flows[Client]; out.reported < out.written || len(out.deliveries) > 0 {
		c.sendSYN()
	}
}

func (c *flowConn) reroute() {
	links := c.net.path(nil, c.hosts[Client], c.hosts[Server])
	if slices.Equal(links, c.flows[Client].links) {
		return
	}
	c.halt()
	c.route(links)
	c.timeOutIfCut()
	c.flows[Client].resume()
	c.flows[Server].resume()
}

// timeOutIfCut runs the timer for as long as an open connection has no route.
func (c *flowConn) timeOutIfCut() {
	switch engine := c.net.engine; {
	case c.stage != connected || c.crashed:
	case !c.cut():
		engine.Stop(&c.timer)
	case !c.timer.Pending():
		engine.Set(&c.timer, engine.Now()+tcp.Patience())
	}
}
