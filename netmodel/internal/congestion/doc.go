// Package congestion decides how much a sender may have in flight, and how fast it
// may send. A [Controller] is told what was acknowledged and lost, and answers with a
// window. One that is also a [Pacer] is told of every packet sent and delivered, and
// gives a pacing rate. Neither knows a packet format or a sequence number, so any
// transport can use them. Finding losses and repairing them is the transport's work.
//
// To add a congestion control, write a Controller in a file of its own and give it a
// row in [Algorithms].
//
// All sizes are bytes of data, without headers.
package congestion
