package surrogate

import "github.com/cdnlab/cdnlab/sim"

// errorBytes is the size of an answer that carries no object.
const errorBytes = 200

// serving is the server's end of an exchange.
type serving struct {
	busy     bool   // the server is processing, reading or fetching
	reading  bool   // the work timer waits for the disk, not for processing
	waitsFor *fetch // if any
	place    int    // among the waiters of that fetch
	work     sim.Timer
}

// serve starts on a request that has arrived.
func (x *exchange) serve() {
	engine := x.server.cdn.engine
	x.arrived, x.busy = engine.Now(), true
	x.server.totalsFor(x.measured).Requests++
	if x.server.Processing > 0 {
		engine.Set(&x.work, x.arrived+x.server.Processing)
	} else {
		x.lookUp()
	}
}

// stopServing makes the server give up its work on x.
func (x *exchange) stopServing() {
	if f := x.waitsFor; f != nil {
		f.waiters[x.place] = nil
	}
	if x.busy {
		x.conn.resumeTimeout()
	}
	x.server.cdn.engine.Stop(&x.work)
	x.busy, x.waitsFor = false, nil
}

// Fire goes on once the processing or the reading is done.
func (x *exchange) Fire() {
	if x.reading {
		x.answer()
	} else {
		x.lookUp()
	}
}

func (x *exchange) lookUp() {
	s := x.server
	x.expires, x.hit = s.cdn.dispatcher.lookUp(s.index, x.object)
	switch {
	case x.hit:
		x.served = Local
		if s.isOrigin() {
			x.served = Origin
		}
		x.read()
	case x.client != nil:
		s.fetchFor(x)
	default:
		x.decline(notFound)
	}
	x.report(LookedUp)
}

// read answers once the disk has got to the object and read it.
func (x *exchange) read() {
	s, c := x.server, x.server.cdn
	if s.DiskRate == 0 {
		x.answer()
		return
	}
	took := sim.FromSeconds(8 * float64(x.bytes) / float64(s.DiskRate))
	s.diskFree = min(max(s.diskFree, c.engine.Now())+took, sim.Horizon)
	x.reading = true
	c.engine.Set(&x.work, s.diskFree)
}

// answer sends what is left of the object, or of its part. An empty answer still takes a byte.
func (x *exchange) answer() {
	x.sendUpTo(x.bytes)
	x.conclude(found, max(1-x.bytes, 0))
}

// decline answers with an error. Once some of the object has gone there is no way to send
// one, so the server closes the connection instead. Its FIN takes the place of one byte.
func (x *exchange) decline(why status) {
	if x.body > 0 {
		x.conclude(why, 1)
	} else {
		x.conclude(why, errorBytes)
	}
}

// sendUpTo sends the object as far as the given byte.
func (x *exchange) sendUpTo(bytes int64) {
	switch c, more := x.server.cdn, bytes-x.body; {
	case more > mostBytes-c.bytesSent:
		c.fail(errTooManyBytes)
	case more > 0:
		c.bytesSent += more
		x.body = bytes
		x.send(more)
	}
}

// conclude gives the status, with the last bytes of the answer.
func (x *exchange) conclude(s status, last int64) {
	x.status, x.busy, x.waitsFor = s, false, nil
	x.conn.resumeTimeout()
	x.send(last)
}

// send sends further bytes. Every answer has at least one, and begins with the first.
func (x *exchange) send(bytes int64) {
	if x.sent == 0 {
		x.answered = x.server.cdn.engine.Now()
	}
	x.sent += bytes
	x.conn.sendAnswer(bytes)
}
