package netmodel

import "github.com/cdnlab/cdnlab/netmodel/internal/tcp"

// A Ledger is a packet network that keeps accounts, for the tests that play a CDN on it.
type Ledger struct {
	*packetNetwork
	conns []*account
}

// An account is what one connection was given, and what it delivered.
type account struct {
	Resetter
	Handler
	links          int64
	sent, received [2]int64 // by the side that sent
	whole          bool     // whether it was closed, and so had delivered all
}

// NewLedger takes over a packet network that has no hosts yet.
func NewLedger(n Network) *Ledger { return &Ledger{packetNetwork: n.(*packetNetwork)} }

// Attach makes the host keep its link for good, and so its counts.
func (l *Ledger) Attach(router int, access Access) (Host, error) {
	id, err := l.packetNetwork.Attach(router, access)
	if err == nil && l.plug(id) {
		l.setUpPort(id)
	}
	return id, err
}

func (l *Ledger) Dial(id uint64, client, server Host, h Handler) Conn {
	a := &account{Handler: h, links: int64(len(l.path(nil, client, server)))}
	a.Resetter = l.packetNetwork.Dial(id, client, server, a).(Resetter)
	l.conns = append(l.conns, a)
	return a
}

func (a *account) Send(from Side, bytes int64) {
	a.sent[from] += bytes
	a.Resetter.Send(from, bytes)
}

func (a *account) Close() {
	a.whole = true
	a.Resetter.Close()
}

func (a *account) Received(at Side, total int64) {
	a.received[1-at] = total
	a.Handler.Received(at, total)
}

// Misdelivered counts the connections that delivered more than they were given, or
// were closed with less.
func (l *Ledger) Misdelivered() (count int) {
	for _, a := range l.conns {
		if a.received[Client] > a.sent[Client] || a.received[Server] > a.sent[Server] ||
			a.whole && a.received != a.sent {
			count++
		}
	}
	return count
}

// Bytes returns, with their headers, those that hosts handed to their links, those that
// reached a host, and those that any link lost.
func (l *Ledger) Bytes() (sent, received, lost int64) {
	for i := range l.links {
		info, bytes := &l.infos[i], l.links[i].bytes
		lost += info.overflowed + info.struck
		switch {
		case i < 2*len(l.specs):
		case i%2 == 0:
			sent += bytes + info.overflowed
		default:
			received += bytes - info.struck
		}
	}
	return sent, received, lost
}

// Repeated returns the bytes that links carried beyond their headers, one handshake for each
// connection and one copy of its data. It needs a run in which no route changed.
func (l *Ledger) Repeated() int64 {
	bytes := -tcp.HeaderBytes * l.counters.PacketHops
	for i := range l.links {
		bytes += l.links[i].bytes
	}
	for _, a := range l.conns {
		bytes -= a.links * (2*(l.tcp.SYNBytes()-tcp.HeaderBytes) + a.sent[Client] + a.sent[Server])
	}
	return bytes
}
