package surrogate

import (
	"errors"
	"fmt"
	"io"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

// arrivals is the state of a run's source of requests.
type arrivals struct {
	source         traces.WaitingSource
	replies        traces.ReplySource // nil if every request is for a whole object
	upcoming       traces.Request
	upcomingNumber uint64
	arrival        sim.Timer // pending if there is an upcoming request

	underWay     int // requests that have started and not ended
	requestsOver bool
}

// startArrivals sets the timer for the first request of a source.
func (c *cdn) startArrivals(requests traces.Source) {
	if waiting, ok := requests.(traces.WaitingSource); ok {
		c.source = waiting
	} else {
		c.source = &openLoop{source: requests}
	}
	c.replies, _ = requests.(traces.ReplySource)
	c.arrival.Init(sim.NewKey(classArrival, 0), sim.HandlerFunc(c.startRequest))
	c.awaitRequest()
}

// awaitRequest sets the timer for the source's next request, if it has one.
func (c *cdn) awaitRequest() {
	r, number, err := c.source.Peek()
	if err == nil {
		err = c.checkRequest(r, c.engine.Now())
	}
	switch {
	case err == nil:
		c.upcoming, c.upcomingNumber = r, number
		if !c.arrival.Pending() || c.arrival.At() != r.Time {
			c.engine.Set(&c.arrival, r.Time)
		}
	case errors.Is(err, io.EOF):
		c.engine.Stop(&c.arrival)
		if c.underWay == 0 {
			c.endRequests()
		}
	default:
		c.fail(err)
	}
}

// checkRequest refuses a request that is late, or whose client or object l lacks.
func (l *Layout) checkRequest(r traces.Request, now sim.Time) error {
	switch {
	case r.Client < 0 || int(r.Client) >= len(l.Clients) ||
		r.Object < 0 || int(r.Object) >= len(l.Sizes):
		return fmt.Errorf("client %d asks for object %d, but the layout has %d clients and %d objects",
			r.Client, r.Object, len(l.Clients), len(l.Sizes))
	case r.Time < now:
		return fmt.Errorf("a request at %v follows one at %v; requests must be in order of time",
			r.Time, now)
	}
	return nil
}

// startRequest takes the request that is due from the source, and starts it.
func (c *cdn) startRequest() {
	next, err := c.source.Next()
	if err == nil && next != c.upcoming {
		err = fmt.Errorf("the source of requests gave %+v from Peek, but %+v from Next; give the same",
			c.upcoming, next)
	}
	var reply traces.Reply
	if c.replies != nil {
		if reply = c.replies.Reply(); err == nil && reply.Bytes < 0 {
			err = fmt.Errorf("the source of requests gave a reply of %d bytes; give 0 or more", reply.Bytes)
		}
	}
	if err != nil {
		c.fail(err)
		return
	}
	c.underWay++
	r := c.requests.take()
	*r = request{cdn: c, number: c.upcomingNumber}
	r.Request, r.Size = next, reply.Moves(c.Sizes[next.Object])
	r.Fire()
	c.awaitRequest()
}

// requestEnded tells the source, which may then have a request that comes sooner.
func (c *cdn) requestEnded(r *request) {
	c.underWay--
	c.source.Ended(r.number, c.engine.Now(), r.Served != Aborted)
	c.awaitRequest()
}

// An openLoop is a plain source as a traces.WaitingSource that waits for nothing. It
// reads one request ahead, and numbers requests from 0.
type openLoop struct {
	source traces.Source
	number uint64 // of the next request

	peeked bool // whether next and err have been read
	next   traces.Request
	err    error
}

func (o *openLoop) Peek() (traces.Request, uint64, error) {
	if !o.peeked {
		o.next, o.err = o.source.Next()
		o.peeked = true
	}
	return o.next, o.number, o.err
}

func (o *openLoop) Next() (traces.Request, error) {
	r, _, err := o.Peek()
	if err == nil {
		o.peeked = false
		o.number++
	}
	return r, err
}

func (o *openLoop) Ended(uint64, sim.Time, bool) {}
