// Package tcp is the transport of the packet model: the handshake, loss recovery,
// pacing, timers and the close. It counts bytes and carries none, and it does no
// I/O: an [Endpoint] hands segments to its [Owner] and is handed those that arrive.
// Its window and pacing rate come from package congestion.
//
// Fields carry the names of the RFCs. Sequence numbers count a direction's
// data from 0; the FIN takes one number and the SYN none.
package tcp
