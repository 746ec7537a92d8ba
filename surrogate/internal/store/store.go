// Package store is what one surrogate holds: it looks objects up, admits them to
// the cache and lets them expire. It knows nothing of connections or timers.
package store

import (
	"slices"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
)

// Rules are what all the stores of a CDN have in common.
type Rules struct {
	Sizes         []int64  // by object
	Lifetime      sim.Time // of a cached copy; 0 is for ever
	SecondRequest bool     // cache an object only once it has been missed before
	Now           func() sim.Time
}

// FreshUntil returns when a copy that leaves its origin now expires.
func (r *Rules) FreshUntil() sim.Time {
	if r.Lifetime == 0 {
		return sim.Horizon
	}
	return r.Now() + r.Lifetime
}

// Contents are what a Store starts with.
type Contents struct {
	Pinned, Preloaded []int
	CacheBytes        int64
	NewPolicy         func() cache.Policy // called whenever the cache starts cold
}

// A Store is a surrogate's pinned objects and its cache.
type Store struct {
	rules    *Rules
	contents Contents
	pinned   []uint64 // a bit per object; nil if there are none

	cache      *cache.Cache       // nil if there is no room for one
	expires    map[int32]sim.Time // of cached copies, if they have a lifetime
	doorkeeper *cache.Doorkeeper  // if objects are cached on the second request
}

// New returns a store with the given contents.
func New(rules *Rules, contents Contents) *Store {
	s := &Store{rules: rules, contents: contents}
	if len(contents.Pinned) > 0 {
		s.pinned = make([]uint64, (len(rules.Sizes)+63)/64)
	}
	for _, k := range contents.Pinned {
		s.pinned[k/64] |= 1 << (k % 64)
	}
	s.startCache()
	for _, k := range contents.Preloaded {
		s.Add(int32(k), rules.FreshUntil())
	}
	return s
}

// Clear makes the cache cold. Pinned objects stay. It returns the store as it was, which
// must only be read.
func (s *Store) Clear() *Store {
	before := *s
	s.startCache()
	return &before
}

func (s *Store) startCache() {
	if s.contents.CacheBytes == 0 {
		return
	}
	s.cache = cache.New(s.contents.CacheBytes, s.contents.NewPolicy())
	if s.rules.Lifetime > 0 {
		s.expires = map[int32]sim.Time{}
		s.cache.OnEvict = func(id uint64) { delete(s.expires, int32(id)) }
	}
	if s.rules.SecondRequest {
		s.doorkeeper = cache.NewDoorkeeper(len(s.rules.Sizes))
	}
}

// Cache returns the cache, or nil if there is no room for one.
func (s *Store) Cache() *cache.Cache { return s.cache }

func (s *Store) isPinned(object int32) bool {
	return s.pinned != nil && s.pinned[object/64]>>(object%64)&1 != 0
}

// expiry returns when a cached copy expires, and whether that is still to come.
func (s *Store) expiry(object int32) (at sim.Time, fresh bool) {
	if at, ok := s.expires[object]; ok {
		return at, at > s.rules.Now()
	}
	return sim.Horizon, true
}

// Holds reports whether s has a fresh copy, without counting as a use of it.
func (s *Store) Holds(object int32) bool {
	if s.isPinned(object) {
		return true
	}
	if s.cache == nil || !s.cache.Contains(uint64(object)) {
		return false
	}
	_, fresh := s.expiry(object)
	return fresh
}

// Use looks an object up for a request, and returns when the copy expires. A
// pinned copy is always as fresh as the origin's. A stale copy is a miss, but it stays
// in the cache and the request counts as a use, so it keeps its standing when it is renewed.
func (s *Store) Use(object int32) (expires sim.Time, held bool) {
	if s.isPinned(object) {
		return s.rules.FreshUntil(), true
	}
	if s.cache == nil {
		return 0, false
	}
	expires, fresh := s.expiry(object)
	return expires, s.cache.Get(uint64(object)) && fresh
}

// Admits notes a miss, and reports whether the object is to be cached. One that has a
// stale copy always is.
func (s *Store) Admits(object int32) bool {
	id := uint64(object)
	return s.cache != nil && (s.doorkeeper == nil || s.doorkeeper.Seen(id) || s.cache.Contains(id))
}

// Fits reports whether an object is small enough for the cache.
func (s *Store) Fits(object int32) bool { return s.rules.Sizes[object] <= s.contents.CacheBytes }

// Add caches or renews an object, and reports whether that changed what s holds.
func (s *Store) Add(object int32, expires sim.Time) bool {
	if s.cache == nil || s.isPinned(object) {
		return false
	}
	had := s.Holds(object) // from a fetch that ran beside this one
	if !had && !s.cache.Add(uint64(object), s.rules.Sizes[object]) {
		return false
	}
	if s.expires != nil {
		s.expires[object] = max(s.expires[object], expires)
	}
	return !had
}

// Objects returns those that s holds, in order.
func (s *Store) Objects() []int32 {
	var objects []int32
	for _, k := range s.contents.Pinned {
		objects = append(objects, int32(k))
	}
	if s.cache != nil {
		for id := range s.cache.All() {
			if _, fresh := s.expiry(int32(id)); fresh {
				objects = append(objects, int32(id))
			}
		}
	}
	slices.Sort(objects)
	return slices.Compact(objects)
}

// Bytes returns the size of what s holds.
func (s *Store) Bytes() (total int64) {
	for _, k := range s.Objects() {
		total += s.rules.Sizes[k]
	}
	return total
}
