package inputs

import (
	"slices"
	"sync"
)

// A memo keeps the values most recently asked for, so that runs share what is
// costly to build. Each value is built once even if several runs ask at once.
type memo[T any] struct {
	limit   int // the most values kept; 0 keeps all
	mu      sync.Mutex
	entries []memoEntry[T] // the most recently used last
}

type memoEntry[T any] struct {
	key string
	get func() (T, error)
}

// get returns the value of key, from build unless it is still kept.
func (m *memo[T]) get(key string, build func() (T, error)) (T, error) {
	m.mu.Lock()
	e := memoEntry[T]{key, sync.OnceValues(build)}
	if i := slices.IndexFunc(m.entries, func(e memoEntry[T]) bool { return e.key == key }); i >= 0 {
		e = m.entries[i]
		m.entries = slices.Delete(m.entries, i, i+1)
	} else if m.limit > 0 && len(m.entries) == m.limit {
		m.entries = slices.Delete(m.entries, 0, 1)
	}
	m.entries = append(m.entries, e)
	m.mu.Unlock()
	return e.get()
}
