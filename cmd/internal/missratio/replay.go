// Package missratio replays a log through lone caches, with no network, and
// counts their misses. It is what "cdnlab cache" does.
package missratio

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
)

// belady is the policy that knows the future, which only a replay can offer.
const belady = "belady"

// Policies returns the names of the policies that can be replayed.
func Policies() []string { return append(cache.Names(), belady) }

// CheckPolicies refuses a name that is unknown or listed twice.
func CheckPolicies(names []string) error {
	for i, name := range names {
		if _, err := cache.Lookup(name); err != nil && name != belady {
			return input.Unknown("cache policy", name, Policies())
		}
		if slices.Contains(names[:i], name) {
			return fmt.Errorf("%s is listed twice; list it once", name)
		}
	}
	return nil
}

// EqualSteps returns so many sizes, which rise in equal steps up to the largest.
// None is below one byte.
func EqualSteps(largest int64, steps int) []int64 {
	sizes, n := make([]int64, steps), int64(steps)
	for step := int64(1); step <= n; step++ {
		sizes[step-1] = max(largest/n*step+largest%n*step/n, 1) // largest·step could overflow
	}
	return sizes
}

// Options say which caches to try: one for each pair of a policy and a size.
type Options struct {
	Policies []string
	Sizes    []int64 // in bytes, in any order
	// Remember, if above 0, admits an object only on its second request. Its first
	// is remembered for at least that many other objects.
	Remember int
	Seed     uint64 // of the random policy
	Reader   traces.Reader
	// OnLog, if set, is given a log that had to be read whole, in place of the calls that
	// Reader makes at the end of a scan.
	OnLog func(*traces.Log)
}

// A Row is the outcome of one cache.
type Row struct {
	Policy        string  `json:"policy"`
	Size          int64   `json:"size_bytes"`
	Requests      int64   `json:"requests"`
	Misses        int64   `json:"misses"`
	MissRatio     float64 `json:"miss_ratio"`
	Bytes         int64   `json:"bytes"`
	MissedBytes   int64   `json:"missed_bytes"`
	ByteMissRatio float64 `json:"byte_miss_ratio"`
}

// Replay plays the files of a log through every cache. The rows come policy by
// policy, with rising sizes.
//
// As in a simulation, requests come in order of time, and every object counts at the
// largest size that the log has for it. A range or a revalidation counts the bytes that it
// moved, and on a miss fetches the whole object. A trace that needs none of this is
// streamed, and any other is read again and sorted.
func Replay(paths []string, o Options) ([]Row, error) {
	for _, path := range paths {
		if isPipe(path) { // it is kept in a file, in case it must be read twice
			spool, err := input.Spool(path)
			if err != nil {
				return nil, err
			}
			defer spool.Close()
		}
	}
	rows, err := o.replay(func(visit func(uint64, int64) error) error {
		return o.Reader.Stream(paths, func(a traces.Access) error { return visit(a.Object, a.Size) })
	}, nil)
	if !errors.Is(err, traces.ErrNeedsLog) {
		return rows, err
	}
	log, err := o.Reader.ReadLog(paths...)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	if o.OnLog != nil {
		o.OnLog(log)
	}
	var moved int64
	return o.replay(traceOf(log, &moved), &moved)
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return path == input.Stdin || err == nil && info.Mode()&os.ModeNamedPipe != 0
}

// traceOf returns the requests of a log, and adds up the bytes of their replies.
func traceOf(log *traces.Log, moved *int64) cache.Trace {
	return func(visit func(uint64, int64) error) error {
		*moved = 0
		for requests, sizes := log.Requests(), log.Site().Sizes(); ; {
			r, err := requests.Next()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			*moved += traces.ReplyOf(requests).Moves(sizes[r.Object])
			if err := visit(uint64(r.Object), sizes[r.Object]); err != nil {
				return err
			}
		}
	}
}

// replay plays a trace through new, empty caches. If moved is not nil, it then has the
// bytes of the replies.
func (o Options) replay(trace cache.Trace, moved *int64) ([]Row, error) {
	var setups []cache.Setup
	var rows []Row
	sizes := slices.Compact(slices.Sorted(slices.Values(o.Sizes)))
	for _, name := range o.Policies {
		for _, size := range sizes {
			setup, err := o.setup(name, size)
			if err != nil {
				return nil, err
			}
			setups, rows = append(setups, setup), append(rows, Row{Policy: name, Size: size})
		}
	}
	var doorkeeper *cache.Doorkeeper
	if o.Remember > 0 {
		doorkeeper = cache.NewDoorkeeper(o.Remember)
	}
	tallies, err := cache.Replay(trace, doorkeeper, setups...)
	if err != nil {
		return nil, err
	}
	for i, t := range tallies {
		r := &rows[i]
		if moved != nil {
			t.Bytes = *moved
		}
		r.Requests, r.Misses, r.Bytes, r.MissedBytes = t.Requests, t.Misses, t.Bytes, t.MissedBytes
		r.MissRatio = float64(t.Misses) / float64(max(t.Requests, 1))
		r.ByteMissRatio = float64(t.MissedBytes) / float64(max(t.Bytes, 1))
	}
	return rows, nil
}

func (o Options) setup(policy string, size int64) (cache.Setup, error) {
	if policy == belady {
		return cache.Setup{Capacity: size, Belady: true}, nil
	}
	factory, err := cache.Lookup(policy)
	if err != nil {
		return cache.Setup{}, err
	}
	random := sim.Streams{Seed: o.Seed}.Stream("cache")
	return cache.Setup{Capacity: size, Policy: factory(size, random)}, nil
}
