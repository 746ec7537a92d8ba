package runner

import (
	"cmp"
	"context"
	"slices"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/batch"
)

// slots lists each distinct run among the first counts[p] repeats of each point
// p, in the order of [results.Plan.Status].
func (r *runner) slots(counts []int) []slot {
	var slots []slot
	listed := map[string]bool{}
	for repeat := range slices.Max(counts) {
		for p, count := range counts {
			if s := (slot{p, repeat}); repeat < count && !listed[r.id(s)] {
				listed[r.id(s)], slots = true, append(slots, s)
			}
		}
	}
	return slots
}

// wanted returns the runs that this process answers for, as far as is known.
// With spare set, workers that a precision would leave idle get further repeats
// of the open points, which count only if they turn out to be needed.
func (r *runner) wanted(spare bool) []slot {
	counts := make([]int, len(r.plan.Points))
	var open []int
	for p := range counts {
		if r.plan.Precision == 0 {
			counts[p] = len(r.plan.Points[p].Runs)
			continue
		}
		stuck, waits := false, false
		counts[p] = r.plan.Needed(p, func(repeat int) *results.Run {
			run := r.lookUp(slot{p, repeat})
			waits, stuck = waits || run == nil, stuck || run == nil && r.tried[r.id(slot{p, repeat})]
			return run
		})
		if spare && waits && !stuck {
			open = append(open, p)
		}
	}
	for _, p := range open {
		counts[p] = min(counts[p]+max(r.Workers/len(open)-1, 0), len(r.plan.Points[p].Runs))
	}
	return r.ofShard(r.slots(counts))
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
