package study_test

import (
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

// A recorder notes what it is told.
type recorder struct {
	kinds surrogate.EventKind
	seen  []uint64
	out   io.Writer
}

func (r *recorder) Kinds() surrogate.EventKind         { return r.kinds }
func (r *recorder) Observe(e *surrogate.Event)         { r.seen = append(r.seen, e.Number) }
func (*recorder) Collect(*study.Ending, *study.Result) {}

type logger struct{ recorder }

func (*logger) File() string { return "log" }

func (l *logger) Start(w io.Writer) func() error {
	l.out = w
	return func() error { return io.ErrShortWrite }
}

func TestCollectorsHearOnlyTheirKinds(t *testing.T) {
	first := &recorder{kinds: surrogate.Asked | surrogate.FirstByte}
	second := &logger{recorder{kinds: surrogate.FirstByte | surrogate.Done}}
	var cdn surrogate.Config
	err := study.Watch(&cdn, []study.Collector{first, second}, study.Discard, func() error {
		if second.out == nil {
			t.Error("the log is not open")
		}
		for i, kind := range []surrogate.EventKind{surrogate.Asked, surrogate.FirstByte, surrogate.Done} {
			cdn.Watch(surrogate.Event{Kind: kind, Number: uint64(i)})
		}
		return nil
	})
	if !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("the log's error is lost: %v", err)
	}
	if cdn.WatchOnly != surrogate.Asked|surrogate.FirstByte|surrogate.Done ||
		!slices.Equal(first.seen, []uint64{0, 1}) || !slices.Equal(second.seen, []uint64{1, 2}) {
		t.Errorf("watching %v, they saw %v and %v", cdn.WatchOnly, first.seen, second.seen)
	}
}
