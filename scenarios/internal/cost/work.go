package cost

import (
	"cmp"
	"math"
	"slices"
)

// Ns is a nanosecond, in seconds.
const Ns = 1e-9

// Work is what one run takes. It follows from the settings and the inputs alone,
// never from a clock or the machine, so every machine finds the same.
type Work struct {
	Requests   int64   // 0 in a study that plays none over a network
	PacketHops float64 // 0 without packets
	Seconds    float64 // of CPU time
	Memory     int64   // bytes at the peak
	AsFlows    float64 // the seconds on the flow model, of a run that has packets
	Bins       float64 // of its timeline, if it has one
	terms      []Term  // which add up to seconds and memory
}

// A Term is one part of a run's work.
type Term struct {
	Key, What      string // the setting to change, and the thing that it makes large
	Seconds, Bytes float64
	// Input is set if checking the run builds the thing too.
	Input bool
	// Shared, unless empty, is the same in all runs that make the thing once between them.
	Shared string
	// kept is set if a shared thing stays in memory for later runs.
	kept bool
}

// Add adds terms to the work.
func (w *Work) Add(terms ...Term) {
	w.terms = append(w.terms, terms...)
	for _, part := range terms {
		w.Seconds += part.Seconds
	}
	w.Memory = wholeBytes(w.bytes(func(Term) bool { return true }))
}

// bytes sums the memory of some of the terms.
func (w *Work) bytes(counts func(Term) bool) (sum float64) {
	for _, part := range w.terms {
		if counts(part) {
			sum += part.Bytes
		}
	}
	return sum
}

func (w *Work) largest() Term {
	return slices.MaxFunc(w.terms, func(a, b Term) int { return cmp.Compare(a.Bytes, b.Bytes) })
}

func wholeBytes(bytes float64) int64 { return int64(min(bytes, 1e18)) }

// Filled returns how many of so many boxes get a ball, if each ball falls at random.
func Filled(boxes, balls float64) float64 {
	if boxes == 0 {
		return 0
	}
	return -boxes * math.Expm1(-balls/boxes)
}

// If returns a if the condition holds, and otherwise b.
func If[T any](condition bool, a, b T) T {
	if condition {
		return a
	}
	return b
}
