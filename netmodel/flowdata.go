package netmodel

import (
	"math"

	"github.com/cdnlab/cdnlab/netmodel/internal/tcp"
	"github.com/cdnlab/cdnlab/sim"
)

// pieces is about the most that a long transfer is cut into.
const pieces = 32

// A flow is one direction of a connection. It moves its bytes a piece at a time: a
// window's worth in slow start, and more later. A piece waits until TCP would let
// it go, crosses the links as a fluid, and arrives a fixed time after that. On idle
// links these add up to what the forecast says. Sharing lengthens the crossing.
type flow struct {
	flowState
	timer      sim.Timer
	forecast   tcp.Forecast
	links      []step
	places     []int32    // by link, its index among that link's flows
	deliveries []delivery // in order of time
}

type flowState struct {
	conn    *flowConn
	side    Side
	fastest float64 // bytes a nanosecond, on the slowest link

	written, planned, reported int64
	ready                      sim.Time // when the bytes not yet planned were first there
	idleEnd                    sim.Time // when the last piece would have been sent, on idle links

	// The piece under way, which is the last of the planned bytes.
	size, wire int64 // without and with headers; 0 if there is none
	counted    int64 // of wire, in the links' traffic
	start      sim.Time
	tail       sim.Time // from when its last byte is sent until that arrives
	reportAt   sim.Time
	share
}

type delivery struct {
	at    sim.Time
	total int64
}

func (f *flow) reset(c *flowConn, side Side) {
	f.flowState, f.deliveries = flowState{conn: c, side: side}, f.deliveries[:0]
	f.forecast.Reset(&c.net.tcp, side == Server)
	f.timer.Init(sim.NewKey(classConn, 2*c.id+uint64(side)), f)
}

// measurePath notes the delay and the rates of the flow's links.
func (f *flow) measurePath() {
	path := tcp.Path{NsPerByte: f.forecast.NsPerByte[:0]}
	f.fastest = math.Inf(1)
	for _, i := range f.links {
		l := &f.conn.net.links[i]
		path.Delay, path.NsPerByte = path.Delay+l.delay, append(path.NsPerByte, 1/l.capacity)
		f.fastest = min(f.fastest, l.capacity)
	}
	f.forecast.Path = path
	f.forecast.Reroute()
}

func (f *flow) write(bytes int64) {
	if f.written == f.planned {
		f.ready = max(f.ready, f.conn.net.engine.Now())
	}
	f.written += bytes
	if f.size == 0 {
		f.resume()
	}
}

// resume sets the flow going, if its connection lets it.
func (f *flow) resume() {
	if f.conn.stage != connected || f.conn.cut() {
		return
	}
	if f.size == 0 && f.planned < f.written {
		if f.conn.progress != nil && f.side == Server && len(f.deliveries) == 0 {
			f.conn.awaitFirstByte()
		}
		f.plan()
	}
	f.limit = min(f.limit, f.fastest)
	f.proceed()
}

// halt takes the flow off its links and the clock.
func (f *flow) halt() {
	if f.moving {
		f.count()
		f.conn.net.leave(f)
	}
	f.conn.net.engine.Stop(&f.timer)
}

// plan cuts the next piece, and works out its times on idle links.
func (f *flow) plan() {
	c, mss := f.conn, f.forecast.MSS
	waiting := f.written - f.planned
	segments := max(waiting/pieces, f.size) / mss
	if sent := float64(f.planned / mss); sent*c.loss >= 1 { // the first loss is due
		f.forecast.Limit(f.lossWindow())
	} else if (sent+float64(segments))*c.loss > 1 { // a long piece must not outrun it
		segments = int64(1/c.loss-sent) + 1
	}
	f.size = min(waiting, max(f.forecast.Flight(), segments*mss))
	f.limit = f.fastest
	block, period := f.forecast.Steady()
	steady := period > 0 && waiting >= block
	if steady {
		f.size = max(f.size/block, 1) * block
	}
	f.planned += f.size
	f.wire, f.counted = f.size+(f.size+mss-1)/mss*tcp.HeaderBytes, 0
	if steady {
		f.limit = min(f.limit, float64(f.wire)/float64(f.size/block)/float64(period))
	}
	f.left = float64(f.wire)
	arrives, first := f.forecast.Send(f.ready, f.size), min(f.size, mss)+tcp.HeaderBytes
	sending := duration(f.left / f.limit)
	f.tail = f.forecast.Latency(first) - duration(float64(first)/f.fastest)
	f.tail = max(min(f.tail, arrives-sending-max(f.ready, f.idleEnd)), f.forecast.Delay)
	f.idleEnd = arrives - f.tail
	f.start = f.idleEnd - sending
}

// lossWindow returns the mean window, in segments, that the path's loss allows.
func (f *flow) lossWindow() int64 {
	window := f.forecast.Congestion.MeanWindow(f.conn.loss, f.forecast.RoundTrip())
	return max(int64(min(window, maxWindow)+0.5), 2)
}

func duration(ns float64) sim.Time { return sim.Time(min(ns+0.5, float64(sim.Horizon))) }

// proceed starts the piece if it is due, and sets the timer.
func (f *flow) proceed() {
	n := f.conn.net
	now := n.engine.Now()
	if f.size > 0 && f.side == Client && f.size <= f.forecast.MSS {
		// A request is too small to be worth sharing out the links anew.
		f.left = 0
		f.finish(max(f.idleEnd, now) + n.queueing(f.links))
	}
	if f.size > 0 && !f.moving && f.start <= now {
		f.reportAt = now + n.silence
		// The piece's first segment queues, and so the ACKs that release the next are late.
		wait := n.queueing(f.links)
		f.forecast.Postpone(wait)
		f.idleEnd += wait
		n.join(f)
	}
	f.arm()
}

// arm sets the timer for the earliest thing that the flow waits for.
func (f *flow) arm() {
	at := never
	switch {
	case f.moving:
		at = min(f.reportAt, f.end())
	case f.size > 0:
		at = f.start
	}
	if len(f.deliveries) > 0 && (at == never || f.deliveries[0].at < at) {
		at = f.deliveries[0].at
	}
	if at != never {
		f.conn.net.engine.Set(&f.timer, at)
	}
}

// Fire ends the piece, tells of its progress, starts it or delivers an earlier one.
func (f *flow) Fire() {
	n := f.conn.net
	now := n.engine.Now()
	switch {
	case f.moving && f.end() <= now:
		limit := f.limit
		f.left, f.since = 0, now
		f.finish(now)
		// A piece that follows at once keeps the rate, and so disturbs no other flow.
		const rounding = 16 * sim.Nanosecond
		if f.size == 0 || f.start > now+rounding || f.limit != limit {
			n.leave(f)
		}
	case f.moving && f.reportAt <= now:
		f.count()
		sent := min(int64(float64(f.counted)/float64(f.wire)*float64(f.size)), f.size-1)
		f.report(now, f.planned-f.size+sent/f.forecast.MSS*f.forecast.MSS)
	}
	if len(f.deliveries) == 0 || f.deliveries[0].at > now {
		f.proceed()
		return
	}
	total := f.deliveries[0].total
	f.deliveries = f.deliveries[:copy(f.deliveries, f.deliveries[1:])]
	f.proceed()
	if f.side == Client {
		f.conn.flows[Server].forecast.SendAck(now)
	} else {
		f.conn.cancelFirstByte()
	}
	f.conn.handler.Received(1-f.side, total) // last, since it may close the connection
}

// finish sends off a piece whose last byte goes at the given time, and plans the next.
func (f *flow) finish(at sim.Time) {
	f.count()
	f.report(at, f.planned)
	if f.planned < f.written {
		f.plan()
	} else {
		f.size, f.wire, f.counted = 0, 0, 0
	}
}

// report queues a delivery of total bytes, of which the last left at sentAt.
func (f *flow) report(sentAt sim.Time, total int64) {
	f.reportAt = sentAt + f.conn.net.silence
	if total <= f.reported {
		return
	}
	at := sentAt + f.tail
	if last := len(f.deliveries) - 1; last >= 0 {
		at = max(at, f.deliveries[last].at)
	}
	f.reported, f.deliveries = total, append(f.deliveries, delivery{at, total})
}

// count adds to the links' traffic what has been sent of the piece, and its ACKs.
func (f *flow) count() {
	f.catchUp(f.conn.net.engine.Now())
	if data, acks := f.uncounted(); data > 0 {
		f.charge(data, acks)
		f.counted += data
	}
}

// uncounted returns the bytes of data and of ACKs that count would add.
func (f *flow) uncounted() (data, acks int64) {
	sent := max(f.wire-int64(math.Ceil(f.leftAt(f.conn.net.engine.Now()))), f.counted)
	perAck := (f.forecast.MSS + tcp.HeaderBytes) * int64(1+f.side)
	acks = (sent+perAck-1)/perAck - (f.counted+perAck-1)/perAck
	return sent - f.counted, acks * tcp.HeaderBytes
}

// charge adds to the traffic of the flow's links, in their direction and back.
func (f *flow) charge(out, back int64) {
	links := f.conn.net.links
	for _, l := range f.links {
		addBytes(&links[l].bytes, out)
		if back > 0 {
			addBytes(&links[l^1].bytes, back)
		}
	}
}

// addBytes adds to a count, which stops at its greatest value.
func addBytes(count *int64, bytes int64) {
	*count = int64(min(uint64(*count)+uint64(bytes), math.MaxInt64))
}
