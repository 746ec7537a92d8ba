package playback

import "github.com/cdnlab/cdnlab/sim"

// A gauge is a count, and its integral over time.
type gauge struct {
	value   int64
	changed sim.Time
	area    float64 // up to the last change
}

func (g *gauge) add(n int64, now sim.Time) {
	g.area, g.changed = g.integral(now), now
	g.value += n
}

func (g *gauge) integral(now sim.Time) float64 {
	return g.area + float64(float64(g.value)*float64(now-g.changed)) // the conversion forbids a fused multiply-add
}

// A reading is the integral of every gauge: the arcs', the nodes', the origins'.
type reading struct {
	at    sim.Time
	areas []float64
}

func (p *player) read() reading {
	now := p.engine.Now()
	areas := make([]float64, 0, len(p.links.arcs)+len(p.stores.copies)+1)
	for i := range p.links.arcs {
		areas = append(areas, p.links.arcs[i].streams.integral(now))
	}
	for i := range p.stores.copies {
		areas = append(areas, p.stores.copies[i].integral(now))
	}
	return reading{now, append(areas, p.fromOrigins.integral(now))}
}

// between returns the means from one reading to a later one.
func (p *player) between(first, last reading) Load {
	means := make([]float64, len(last.areas))
	for i := range means {
		means[i] = (last.areas[i] - first.areas[i]) / float64(last.at-first.at)
	}
	arcs, origins := len(p.links.arcs), len(means)-1
	return Load{Start: first.at, End: last.at, Arcs: means[:arcs], Copies: means[arcs:origins], Origins: means[origins]}
}
