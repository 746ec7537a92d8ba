package surrogate

import (
	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/sim"
)

// longestWait keeps growing waits within simulated time.
const longestWait = 24 * sim.Hour

// A request is a client's wait for one object, over all its attempts.
type request struct {
	Outcome
	cdn    *cdn
	number uint64
	retry  sim.Timer
}

// Fire makes an attempt.
func (r *request) Fire() {
	c, id := r.cdn, attemptID(r.number, r.Retries)
	server, err := c.dispatcher.redirect(r.Request, id, r.Retries)
	if err != nil {
		c.fail(err)
		return
	}
	r.Server = server
	x := c.newExchange(r, id, r.Request.Object, r.Size, r.Request.Time >= c.WarmUp)
	x.client, x.awaitsFirstByte = r, c.watches(FirstByte)
	x.report(Asked)
	c.ask(c.clients[r.Request.Client], &c.servers[server], x)
}

func (r *request) ended(x *exchange) {
	switch {
	case x.status == found:
		r.Served, r.Shared = x.served, x.shared
		r.Connecting, r.Waiting = x.arrived-r.Request.Time, x.answered-x.arrived
		r.finish(x)
	case r.Retries < r.cdn.Patience.Retries:
		r.retryAfter(x)
	default:
		r.Served = Aborted
		r.finish(x)
	}
}

// retryAfter sets the timer for the attempt that follows a failed one.
func (r *request) retryAfter(x *exchange) {
	c := r.cdn
	mean := c.Patience.Wait.Seconds() * portable.Pow(c.Patience.Growth, float64(r.Retries))
	wait := -mean * portable.Log1p(-c.chance.With(x.id).With(drawWait).Float64())
	r.Retries++
	r.retry.Init(sim.NewKey(classRetry, r.number), r)
	c.engine.Set(&r.retry, c.engine.Now()+sim.FromSeconds(min(wait, longestWait.Seconds())))
}

// finish ends r, whose last attempt was x.
func (r *request) finish(x *exchange) {
	c := r.cdn
	r.Response = c.engine.Now() - r.Request.Time
	if c.observe != nil {
		c.observe(r.Outcome)
	}
	x.report(Done)
	c.requestEnded(r)
	c.requests.give(r)
}
