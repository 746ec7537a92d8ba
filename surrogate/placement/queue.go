package placement

import (
	"container/heap"
	"slices"

	"github.com/cdnlab/cdnlab/sim"
)

// scoreQueue is a heap of objects, highest score first, in which any object's
// score can change.
type scoreQueue struct {
	entries []scored
	place   []int32 // per object, its index in entries, or -1
	node    []int32 // per object, the node that earns it its score, or -1
	ties    shuffle
}

// choice is the best node so far for an object, or -1 if there is none.
type choice struct {
	node  int
	score float64
}

// consider takes the node if it scores higher, or wins a tie.
func (c *choice) consider(node int, score float64, k int, ties shuffle) {
	if c.node < 0 || score > c.score || score == c.score && ties.pair(node, k) < ties.pair(c.node, k) {
		*c = choice{node, score}
	}
}

type scored struct {
	score  float64
	rank   sim.Hash
	object int
}

func newScoreQueue(objects int, ties shuffle) *scoreQueue {
	none := slices.Repeat([]int32{-1}, objects)
	return &scoreQueue{make([]scored, 0, objects), none, slices.Clone(none), ties}
}

func (q *scoreQueue) top() (node, k int) {
	k = q.entries[0].object
	return int(q.node[k]), k
}

// offer adds object k or changes its score, or removes it if it has no node.
func (q *scoreQueue) offer(k int, c choice) {
	q.node[k] = int32(c.node)
	switch i := int(q.place[k]); {
	case i >= 0 && c.node < 0:
		heap.Remove(q, i)
	case i >= 0:
		q.entries[i].score = c.score
		heap.Fix(q, i)
	case c.node >= 0:
		heap.Push(q, scored{c.score, q.ties.object(k), k})
	}
}

func (q *scoreQueue) Len() int { return len(q.entries) }

func (q *scoreQueue) Less(i, j int) bool {
	a, b := &q.entries[i], &q.entries[j]
	if a.score != b.score {
		return a.score > b.score
	}
	return a.rank < b.rank
}

func (q *scoreQueue) Swap(i, j int) {
	q.entries[i], q.entries[j] = q.entries[j], q.entries[i]
	q.place[q.entries[i].object], q.place[q.entries[j].object] = int32(i), int32(j)
}

func (q *scoreQueue) Push(x any) {
	entry := x.(scored)
	q.place[entry.object] = int32(len(q.entries))
	q.entries = append(q.entries, entry)
}

func (q *scoreQueue) Pop() any {
	last := len(q.entries) - 1
	q.place[q.entries[last].object] = -1
	q.entries = q.entries[:last]
	return nil
}
