package runner

import (
	"cmp"
	"context"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
)

// A span is the repeats of a point from first up to end, which is not among them.
type span struct{ first, end int }

// slots lists each distinct run in the span of each point, in the order of
// [results.Plan.Status].
func (r *runner) slots(spans []span) []slot {
	var slots []slot
	for p, s := range spans {
		for repeat := s.first; repeat < s.end; repeat++ {
			slots = append(slots, slot{p, repeat})
		}
	}
	slices.SortStableFunc(slots, func(a, b slot) int { return a.repeat - b.repeat })
	listed := map[string]bool{}
	return slices.DeleteFunc(slots, func(s slot) bool {
		twice := listed[r.id(s)]
		listed[r.id(s)] = true
		return twice
	})
}

// wanted returns the runs that this process answers for, as far as is known.
//
// With next set they are for the next round, and under a precision leave out the first
// repeats that have finished. Workers that it would leave idle get further repeats of
// the open points, which count only if they turn out to be needed.
func (r *runner) wanted(next bool) []slot {
	spans := make([]span, len(r.plan.Points))
	var open []int
	for p := range spans {
		if r.plan.Precision == 0 {
			spans[p].end = len(r.plan.Points[p].Runs)
			continue
		}
		stuck, waits := false, false
		spans[p].end = r.rules[p].Needed(func(repeat int) *results.Run {
			run := r.lookUp(slot{p, repeat})
			waits, stuck = waits || run == nil, stuck || run == nil && r.tried[r.id(slot{p, repeat})]
			return run
		})
		if next {
			spans[p].first = r.rules[p].Settled()
		}
		if next && waits && !stuck {
			open = append(open, p)
		}
	}
	for _, p := range open {
		spans[p].end = min(spans[p].end+max(r.Workers/len(open)-1, 0), len(r.plan.Points[p].Runs))
	}
	return r.ofShard(r.slots(spans))
}

func (r *runner) ofShard(slots []slot) []slot {
	seconds := make([]float64, len(slots))
	for i, s := range slots {
		seconds[i] = r.plan.Points[s.point].Seconds
	}
	var own []slot
	for i, shard := range batch.Split(seconds, r.Shard.Count) {
		if shard == r.Shard.Index {
			own = append(own, slots[i])
		}
	}
	return own
}

// pending keeps the runs that have neither finished nor been tried. They go
// repeat by repeat, with those that share a topology or a site as neighbours.
func (r *runner) pending(ctx context.Context, slots []slot) []slot {
	batch.Pool{Workers: r.Workers}.Run(ctx, len(slots), func(_ context.Context, i int) error {
		r.lookUp(slots[i])
		return nil
	})
	slots = slices.DeleteFunc(slices.Clone(slots), func(s slot) bool {
		return r.finished[r.id(s)] != nil || r.tried[r.id(s)]
	})
	rank := make([]int, len(r.order))
	for i, p := range r.order {
		rank[p] = i
	}
	slices.SortFunc(slots, func(a, b slot) int {
		return cmp.Or(a.repeat-b.repeat, rank[a.point]-rank[b.point])
	})
	return slots
}
