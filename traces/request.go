package traces

import "github.com/cdnlab/cdnlab/sim"

// Request is a client asking for an object. Both are numbered from 0.
type Request struct {
	Time           sim.Time
	Client, Object int32
}

// Source streams requests. It holds nothing that needs closing, and is for one
// goroutine at a time.
type Source interface {
	// Next returns the next request, which is no earlier than the one before,
	// or io.EOF after the last.
	Next() (Request, error)
}

// A Reply is what a server answered, if that was not the whole object: a range, or that the
// client's copy is still good. The zero Reply is the whole object, with status 200.
type Reply struct {
	Status int
	Bytes  int64 // that it moved
}

// Moves returns the bytes of the reply, given the size of its object.
func (r Reply) Moves(size int64) int64 {
	if r.Status == 0 {
		return size
	}
	return r.Bytes
}

// A ReplySource is a Source some of whose requests are for less than their objects.
type ReplySource interface {
	Source
	// Reply returns the reply to the request that Next returned last.
	Reply() Reply
}

// ReplyOf returns what Reply does if s is a [ReplySource], and else the zero Reply.
func ReplyOf(s Source) Reply {
	if replies, ok := s.(ReplySource); ok {
		return replies.Reply()
	}
	return Reply{}
}

// A WaitingSource is a Source whose requests may wait for earlier ones to end, as
// the images of a page wait for its document. Whoever plays it calls Next only when
// that request is due, and calls Peek again after each call of Next or Ended.
//
// From Peek and Next, io.EOF means only that nothing is to come unless a request
// ends. The source is exhausted once that is so with no request under way.
type WaitingSource interface {
	Source
	// Peek returns what Next would, and leaves it there. It also returns a number below
	// 2³² that no other request has. A request's random choices and losses follow from
	// its number, so that should not depend on when others end, or runs that are
	// compared stop being paired. Number them by client and sequence, for example.
	Peek() (r Request, number uint64, err error)
	// Ended says that the request of that number was completed, or given up, at the
	// given time. No request that is still to come may be earlier.
	Ended(number uint64, at sim.Time, completed bool)
}
