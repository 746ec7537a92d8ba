package runner

import (
	"slices"
	"sync"

	"github.com/cdnlab/cdnlab/scenarios/batch"
)

// Options are those of scenarios.RunOptions, which explains them.
type Options struct {
	Workers    int
	Shard      batch.Shard
	Replace    bool
	Refresh    bool
	Progress   func(done, total int)
	Warn, Note func(text string)
}

func (o Options) warn(warnings, alreadyGiven []string) {
	for _, warning := range warnings {
		if o.Warn != nil && !slices.Contains(alreadyGiven, warning) {
			o.Warn(warning)
		}
	}
}

// withMute returns options whose functions are all set, and call nothing after
// mute, so that work left in the background is silent.
func (o Options) withMute() (_ Options, mute func()) {
	var mu sync.Mutex
	muted := false
	unlessMuted := func(set bool, call func()) {
		mu.Lock()
		defer mu.Unlock()
		if set && !muted {
			call()
		}
	}
	guarded := o
	guarded.Progress = func(done, total int) {
		unlessMuted(o.Progress != nil, func() { o.Progress(done, total) })
	}
	guarded.Warn = func(text string) { unlessMuted(o.Warn != nil, func() { o.Warn(text) }) }
	guarded.Note = func(text string) { unlessMuted(o.Note != nil, func() { o.Note(text) }) }
	return guarded, func() { unlessMuted(true, func() { muted = true }) }
}
