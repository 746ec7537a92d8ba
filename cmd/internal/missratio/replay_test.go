package missratio

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/traces"
)

// This string of pages is the textbook example of Belady's anomaly: FIFO misses
// more with four frames than with three.
func TestReplayGivesTheTextbooksMisses(t *testing.T) {
	log := "time,object,size\n"
	for i, page := range "123412512345" {
		log += fmt.Sprintf("%d,%c,10\n", i, page)
	}
	rows, err := Replay([]string{inputtest.File(t, log)}, Options{
		Policies: []string{"fifo", "lru", "belady"}, Sizes: []int64{40, 30, 40},
	})
	var misses []int64
	for _, r := range rows {
		misses = append(misses, r.Misses)
	}
	if want := []int64{9, 10, 10, 8, 7, 6}; err != nil || !slices.Equal(misses, want) {
		t.Errorf("got %v, %v; want %v", misses, err, want)
	}
}

// In order of time this is a a b b a, with a range of b, in a cache that holds one of them.
func TestReplayGoesByTimeAndCountsTheBytesMoved(t *testing.T) {
	const log = "time,object,status,size\n1,a,200,10\n3,b,200,10\n5,a,200,10\n2,a,304,-\n4,b,206,3\n"
	rows, err := Replay([]string{inputtest.File(t, log)}, Options{
		Policies: []string{"lru"}, Sizes: []int64{10}, Reader: traces.Reader{Statuses: []int{200, 206, 304}},
	})
	if want := (Row{"lru", 10, 5, 3, 0.6, 33, 30, 30.0 / 33}); err != nil || rows[0] != want {
		t.Errorf("got %v, %v; want %v", rows, err, want)
	}
}

func TestEqualStepsNeitherOverflowNorReachZero(t *testing.T) {
	for largest, want := range map[int64][]int64{
		10:            {2, 5, 7, 10},
		2:             {1, 1, 1, 2},
		math.MaxInt64: {1<<61 - 1, 1<<62 - 1, 3<<61 - 1, math.MaxInt64},
	} {
		if got := EqualSteps(largest, 4); !slices.Equal(got, want) {
			t.Errorf("up to %d: got %v, want %v", largest, got, want)
		}
	}
}
