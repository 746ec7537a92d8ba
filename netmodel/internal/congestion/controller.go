package congestion

import "github.com/cdnlab/cdnlab/sim"

// A Controller is the congestion control of one sender. Each method returns the
// congestion window, which must hold a full packet. None may allocate, once any
// buffers have grown.
type Controller interface {
	// Start begins a connection whose handshake is over. Controllers are used again,
	// so it must forget any earlier connection.
	Start(Connection) (window int64)
	// Acked is called when more data has arrived in order, except during a recovery.
	Acked(Ack) (window int64)
	// Lost is called when a loss starts a recovery, which lasts until all that was
	// then in flight has arrived, or until a timeout.
	Lost(Loss) (window int64)
	// TimedOut is called when the retransmission timer expires.
	TimedOut(Timeout) (window int64)
	// Resumed is called when there is data to send again, after a pause longer than
	// the retransmission timeout.
	Resumed(now sim.Time) (window int64)
}

// A Pacer is a Controller that also sets the rate at which packets leave, and is told
// enough to measure the rate at which they arrive. These methods stand apart so that
// an algorithm with no use for them does not pay for calls on every packet.
type Pacer interface {
	Controller
	// Sent is called for each packet of data, before it leaves.
	Sent(Packet)
	// Delivered is called for each ACK that shows more data to have arrived, in order
	// or not, and during a recovery too. It follows any Acked or Lost for that ACK.
	Delivered(Delivery) (window int64)
	// PacingRate is asked after each Sent, and sets the time until the next packet may
	// leave. It is in bytes a second, or 0 if the next packet need not wait.
	PacingRate() float64
}

// A Connection is what is known when the handshake ends.
type Connection struct {
	MSS           int64    // the data in a full packet
	InitialWindow int64    // in bytes
	RTT           sim.Time // of the handshake, or 0 if it could not be measured
	Timeouts      int      // how often the handshake timed out
}

// A Packet is data that is being sent.
type Packet struct {
	Now            sim.Time
	Bytes          int64
	Retransmission bool
	// Last says that the application has written nothing beyond this packet, so that
	// what follows may be limited by the application and not by the network.
	Last bool
}

// An Ack says that more data has arrived in order. It has four fields so that the
// compiler keeps it in registers.
type Ack struct {
	Now         sim.Time
	Bytes       int64 // newly acknowledged
	Flight      int64 // what had been sent and had not arrived in order, before this ACK
	SmoothedRTT sim.Time
}

// A Delivery says that more data has arrived. Each byte counts in exactly one.
type Delivery struct {
	Now        sim.Time
	Bytes      int64    // DeliveredData of RFC 6937
	Missing    int64    // what has been sent and is still not known to have arrived
	RTT        sim.Time // the sample that this ACK gave, or 0 if it gave none
	Recovering bool     // whether a recovery is under way, after this ACK
}

// A Loss is the start of a recovery.
type Loss struct {
	Now    sim.Time
	Flight int64 // what is taken to be still in the network
}

// A Timeout is an expiry of the retransmission timer.
type Timeout struct {
	Now    sim.Time
	Flight int64 // what has been sent and has not arrived in order
	// Window is the one that the sender was using, which its recovery may have adjusted.
	Window int64
	// Repairing says that an earlier loss or timeout was still being repaired.
	Repairing bool
	// Repeated says that nothing has arrived in order since the last timeout.
	Repeated bool
}
