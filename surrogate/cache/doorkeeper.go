package cache

import (
	"encoding/binary"

	"github.com/bits-and-blooms/bloom/v3"

	"github.com/cdnlab/cdnlab/internal/portable"
)

const (
	// doorkeeperError is the false-positive rate of each of the two filters.
	doorkeeperError = 0.005
	// doorkeeperLimit bounds the filters to 93 MB each.
	doorkeeperLimit = 1 << 26
)

// A Doorkeeper remembers which objects were requested lately, so that a cache
// can store an object only on its second request. It keeps two Bloom filters:
// when the newer is full the older is emptied and takes its place, so it never
// saturates. Make one with [NewDoorkeeper].
type Doorkeeper struct {
	newer, older   *bloom.BloomFilter
	count, objects int
	key            [8]byte
}

// NewDoorkeeper returns a Doorkeeper that remembers at least the last objects
// distinct ids and at most about twice as many, in 22 bits for each of objects.
// That number is brought within 1 to 2²⁶.
func NewDoorkeeper(objects int) *Doorkeeper {
	objects = min(max(objects, 1), doorkeeperLimit)
	// A filter of a few bits errs far more often than the formula says.
	filter := bloom.New(portable.BloomSize(uint(max(objects, 64)), doorkeeperError))
	return &Doorkeeper{newer: filter, older: filter.Copy(), objects: objects}
}

// Seen records id and reports whether it was remembered already. It mistakes up
// to about 1% of new ids for known ones.
func (d *Doorkeeper) Seen(id uint64) bool {
	binary.LittleEndian.PutUint64(d.key[:], id)
	if d.newer.TestOrAdd(d.key[:]) {
		return true
	}
	seen := d.older.Test(d.key[:])
	if d.count++; d.count == d.objects {
		d.newer, d.older, d.count = d.older.ClearAll(), d.newer, 0
	}
	return seen
}
