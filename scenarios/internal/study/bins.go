package study

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
)

const (
	// DefaultBins is how many bins a workload's span has, unless measure.interval is given.
	DefaultBins = 100
	// walkBins is about the most that it then has with the walks that outlast it.
	walkBins = 500
	// MaxBins is the count after which the width doubles with every doublingBins more.
	MaxBins, doublingBins = 20_000, 100
)

// Bins divides a run's time for its timeline. The edges follow from the settings
// alone, so all repeats of a point have the same, and can be averaged bin by bin.
//
// Edges are multiples of a width, except that the nearest one moves to each start
// and end of a failure or a flash crowd, and to the end of the workload.
type Bins struct {
	width sim.Time
	// end is where the last bin ends, or 0 if walks go on after the workload's span.
	end    sim.Time
	events []sim.Time // in order, with the end
	edges  []sim.Time // made as they are needed
}

// NewBins returns the bins of a run with that workload.
func NewBins(in *inputs.Builder, load inputs.Workload) (*Bins, error) {
	overrun := walkOverrun(in.Point)
	b := &Bins{width: sim.Time(in.Measure.Interval), edges: []sim.Time{0}}
	if b.width == 0 {
		b.width = defaultWidth(load.Span, overrun)
	} else if load.Span/b.width > MaxBins/2 {
		return nil, in.Errorf("measure.interval",
			"makes more than %d bins of the workload's %v; give a longer one", MaxBins/2, load.Span)
	}
	if overrun < b.width/2 {
		b.end, b.events = load.Span, []sim.Time{load.Span}
	}
	var starts, ends []sim.Time
	for _, f := range in.Failures {
		starts, ends = append(starts, sim.Time(f.Start)), append(ends, sim.Time(f.End))
	}
	for _, e := range load.Events {
		starts, ends = append(starts, sim.FromSeconds(e.Start)), append(ends, sim.FromSeconds(e.End))
	}
	// A narrow bin has a noisy rate. That is a price worth paying to keep an
	// effect from showing before its cause, but not to mark where the cause ends.
	b.addEvents(starts, b.width/10)
	b.addEvents(ends, b.width/2)
	return b, nil
}

// walkOverrun returns about how long requests go on after the workload's span.
// The longest of n geometric walks takes (length − 1)(ln n + 1) steps, or nearly.
func walkOverrun(p *config.Point) sim.Time {
	g := p.Workload.Generate
	if p.Workload.File != "" || g.Model != "random-walk" || p.Measure.PlaysPart() {
		return 0
	}
	logWalks := float64(math.Ln2 * float64(bits.Len(uint(float64(g.Requests)/g.Length))))
	steps := min(math.Ceil((g.Length-1)*(logWalks+1)), float64(g.Requests-1))
	return sim.Time(min(steps*float64(g.Think), float64(sim.Horizon/2)))
}

// defaultWidth is a part of the span or, if walks far outlast that, a round time.
func defaultWidth(span, overrun sim.Time) sim.Time {
	width, least := max(span/DefaultBins, sim.Millisecond), (span+overrun)/walkBins
	if width >= least {
		return width
	}
	for _, unit := range []sim.Time{sim.Millisecond, 50 * sim.Millisecond, sim.Second, sim.Minute} {
		for _, n := range []sim.Time{1, 2, 5, 10, 20, 30} {
			width = n * unit
			if width >= least && (unit >= sim.Second || n <= 20) {
				return width
			}
		}
	}
	return (least + sim.Hour - 1) / sim.Hour * sim.Hour
}

// CountBins returns about how many bins a run has, if its workload spans so many seconds.
func CountBins(p *config.Point, seconds float64) float64 {
	span, overrun := sim.FromSeconds(seconds), walkOverrun(p)
	width := cmp.Or(sim.Time(p.Measure.Interval), defaultWidth(span, overrun))
	return float64(min((span+overrun)/width, MaxBins))
}

// EvenBins reports whether the settings are sure to give bins of one width, of
// which DefaultBins fill the workload's span, with none cut short by its end.
func EvenBins(p *config.Point) bool {
	span, overrun := sim.Time(p.Workload.Generate.Window), walkOverrun(p)
	width := defaultWidth(span, overrun)
	return p.Workload.File == "" && p.Measure.Interval == 0 && len(p.Failures) == 0 &&
		p.Workload.FlashCrowd.Size == 0 && width*DefaultBins == span &&
		(overrun == 0 || overrun >= width/2)
}

// addEvents makes an edge of each time that is at least gap from those made so far.
func (b *Bins) addEvents(times []sim.Time, gap sim.Time) {
	slices.Sort(times)
	for _, t := range times {
		i, _ := slices.BinarySearch(b.events, t)
		tooLate := b.end > 0 && t >= b.end
		tooClose := i > 0 && t-b.events[i-1] < gap || i < len(b.events) && b.events[i]-t < gap
		if t >= gap && !tooLate && !tooClose {
			b.events = slices.Insert(b.events, i, t)
		}
	}
}

// Edge returns the time at which bin i starts, and the one before it ends.
func (b *Bins) Edge(i int) sim.Time {
	for len(b.edges) <= i {
		last, width := b.edges[len(b.edges)-1], b.width
		if beyond := len(b.edges) - 1 - MaxBins; beyond >= 0 {
			width <<= 1 + beyond/doublingBins
		}
		next := (last + width/2 + width - 1) / width * width
		if e, _ := slices.BinarySearch(b.events, last+1); e < len(b.events) && b.events[e] < next+width/2 {
			next = b.events[e]
		}
		b.edges = append(b.edges, next)
	}
	return b.edges[i]
}

// Index returns the bin of a request that starts at t. The last bin takes those at
// the very end of the workload.
func (b *Bins) Index(t sim.Time) int {
	if b.end > 0 {
		t = min(t, b.end-1)
	}
	for b.edges[len(b.edges)-1] <= t {
		b.Edge(len(b.edges))
	}
	if i := int(t / b.width); i+1 < len(b.edges) && b.edges[i] <= t && t < b.edges[i+1] {
		return i
	}
	i, _ := slices.BinarySearch(b.edges, t+1)
	return i - 1
}

// Seconds returns the length of a bin.
func (b *Bins) Seconds(i int) float64 { return (b.Edge(i+1) - b.Edge(i)).Seconds() }

// Middle returns the middle of a bin, in seconds.
func (b *Bins) Middle(i int) float64 {
	start, end := b.Edge(i), b.Edge(i+1)
	if start%b.width == 0 && end-start == b.width {
		return (float64(start/b.width) + 0.5) * b.width.Seconds()
	}
	return (start + (end-start)/2).Seconds()
}

// Record gives a result the edges of its n bins, and warns if they had to widen.
func (b *Bins) Record(in *inputs.Builder, n int, result *Result) {
	for i := range n + 1 {
		result.Bins = append(result.Bins, b.Edge(i).Seconds())
	}
	if n > MaxBins {
		in.Warnf("Requests go on for more than %s bins of %s, so from %s on the timeline's bins "+
			"grow wider. A longer measure.interval keeps them even.",
			input.Count(MaxBins), new(keys.Duration(b.width)), new(keys.Duration(b.Edge(MaxBins))))
	}
}
