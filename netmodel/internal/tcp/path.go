package tcp

import "github.com/cdnlab/cdnlab/sim"

// A Path is the links of one direction of a connection, with nothing else on them.
type Path struct {
	Delay     sim.Time
	NsPerByte []float64 // of each link in turn
}

// Latency returns how long a lone packet of the given size takes.
func (p *Path) Latency(bytes int64) sim.Time {
	var sum float64
	for _, ns := range p.NsPerByte {
		sum += ns
	}
	return p.Delay + sendingTime(bytes, sum)
}

// gap returns the least time by which a packet can follow one of another size.
func (p *Path) gap(earlier, bytes int64) sim.Time {
	var gap float64
	for _, ns := range p.NsPerByte {
		gap = max(gap-float64(float64(earlier)*ns), 0) + float64(float64(bytes)*ns)
	}
	return sendingTime(1, gap)
}

// sendingTime keeps far below the horizon, so that sums of a few cannot overflow.
func sendingTime(bytes int64, nsPerByte float64) sim.Time {
	return sim.Time(min(float64(float64(bytes)*nsPerByte)+0.5, float64(sim.Horizon/8)))
}
