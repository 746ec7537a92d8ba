package traces

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// ranked is a record's stamp and place, which settles ties.
type ranked struct {
	stamp clock.Stamp
	rank  int
}

func (a ranked) compare(b ranked) int {
	if a.stamp != b.stamp {
		return cmp.Compare(a.stamp, b.stamp)
	}
	return a.rank - b.rank
}

// sorter sorts records by stamp, stably, with an external merge sort. A single
// batch never leaves memory, and records that come in order need no merging.
type sorter struct {
	limits
	waiting []record
	order   []ranked // of waiting
	spool   *spool
	runs    []span      // each sorted, in order of arrival
	latest  clock.Stamp // the end of the last run
}

func newSorter(limits limits) *sorter {
	return &sorter{limits: limits, spool: &spool{}}
}

func (s *sorter) add(r record) error {
	if len(s.waiting) == s.batch {
		if err := s.spool.spill(); err != nil {
			return err
		}
		if err := s.writeBatch(); err != nil {
			return err
		}
	}
	s.waiting, s.order = append(s.waiting, r), append(s.order, ranked{r.stamp, len(s.waiting)})
	return nil
}

// writeBatch moves the waiting records, at least one, to the spool.
func (s *sorter) writeBatch() error {
	slices.SortFunc(s.order, ranked.compare)
	if len(s.runs) == 0 || s.order[0].stamp < s.latest {
		s.runs = append(s.runs, span{start: s.spool.length})
	}
	for _, r := range s.order {
		s.spool.append(s.waiting[r.rank])
	}
	s.runs[len(s.runs)-1].end = s.spool.length
	s.latest = s.order[len(s.order)-1].stamp
	s.waiting, s.order = s.waiting[:0], s.order[:0]
	return s.spool.flush()
}

// finish leaves all the records, at least one, sorted in s.spool.
func (s *sorter) finish() error {
	err := s.writeBatch()
	for err == nil && len(s.runs) > 1 {
		err = s.mergePass()
	}
	return err
}

// mergePass merges the runs, fanIn at a time, into a new spool.
func (s *sorter) mergePass() error {
	from, runs := s.spool, s.runs
	defer from.close()
	s.spool, s.runs = &spool{}, nil
	if err := s.spool.spill(); err != nil {
		return err
	}
	for group := range slices.Chunk(runs, s.fanIn) {
		start := s.spool.length
		if err := merge(s.spool, from, group); err != nil {
			return err
		}
		s.runs = append(s.runs, span{start, s.spool.length})
	}
	return s.spool.flush()
}

// merge plays a tournament among the runs' first records. Each record costs one
// comparison per level, half of what a heap would.
func merge(to, from *spool, runs []span) error {
	const ended = math.MaxInt64
	n := len(runs)
	cursors, heads := make([]*cursor, n), make([]record, n)
	// Node i has the children 2i and 2i+1, and node n+k is run k.
	winners := make([]ranked, 2*n)
	advance := func(k int) (err error) {
		if heads[k], err = cursors[k].next(); err != nil && errors.Is(err, io.EOF) {
			heads[k].stamp, err = ended, nil
		}
		winner := ranked{heads[k].stamp, k}
		i := n + k
		for ; i > 1; i /= 2 {
			if winners[i] = winner; winners[i^1].compare(winner) < 0 {
				winner = winners[i^1]
			}
		}
		winners[i] = winner
		return err
	}
	for k, run := range runs {
		cursors[k] = from.cursor(run)
		if err := advance(k); err != nil {
			return err
		}
	}
	for winners[1].stamp != ended {
		to.append(heads[winners[1].rank])
		if err := advance(winners[1].rank); err != nil {
			return err
		}
	}
	return nil
}
