// Package cost estimates the CPU time and the memory that runs take.
//
// An estimate is a sum of terms, each a count times a cost. The counts are in a
// [Scale]. The costs were fitted to CPU time and peak resident memory on the machine
// of docs/evidence/speed.md, so those in bytes include what the garbage collector
// leaves lying. This package has the terms that studies share, and each study adds
// its own.
package cost
