package missratio

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
)

// This string of pages is the textbook example of Belady's anomaly: FIFO misses
// more with four frames than with three.
func TestReplayGivesTheTextbooksMisses(t *testing.T) {
	log := "time,object,size\n"
	for i, page := range "123412512345" {
		log += fmt.Sprintf("%d,%c,10\n", i, page)
	}
	rows, err := Replay([]string{inputtest.File(t, log)}, Options{
		Policies: []string{"fifo", "lru", "belady"}, Sizes: []int64{40, 30, 40}, Warn: func(string) {},
	})
	var misses []int64
	for _, r := range rows {
		misses = append(misses, r.Misses)
	}
	if want := []int64{9, 10, 10, 8, 7, 6}; err != nil || !slices.Equal(misses, want) {
		t.Errorf("got %v, %v; want %v", misses, err, want)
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
