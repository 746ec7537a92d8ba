package directory

import (
	"encoding/binary"
	"slices"

	"github.com/bits-and-blooms/bloom/v3"

	"github.com/cdnlab/cdnlab/sim"
)

// A Catalog is a Bloom filter of what a surrogate held at one moment. Each has a
// salt of its own, so that two with the same objects do not make the same false
// claims.
type Catalog struct {
	Version uint64

	filter  *bloom.BloomFilter // nil if there are no objects
	key     [12]byte           // the salt, then the object
	objects []int32            // the truth, by which wrong claims are told apart
}

// NewCatalog returns a catalog of what a surrogate holds now.
func (d *Directory) NewCatalog(surrogate int, version uint64, falsePositiveRate float64) *Catalog {
	c := &Catalog{Version: version, objects: d.Server(surrogate).Store.Objects()}
	salt := d.cfg.Streams.Hash("catalogs").With(uint64(surrogate)) + sim.Hash(version)
	binary.LittleEndian.PutUint64(c.key[:], uint64(salt))
	if len(c.objects) > 0 {
		c.filter = bloom.NewWithEstimates(uint(len(c.objects)), falsePositiveRate)
	}
	for _, k := range c.objects {
		c.filter.Add(c.keyOf(k))
	}
	return c
}

// ShareFirstCatalogs tells every surrogate, at no cost, what the others start with.
// From then on they know of each other only by catalogs.
func (d *Directory) ShareFirstCatalogs(falsePositiveRate float64) {
	first := make([]*Catalog, d.Surrogates())
	for i := range first {
		first[i] = d.NewCatalog(i, 0, falsePositiveRate)
	}
	for i := range first {
		d.Server(i).Catalogs = slices.Clone(first)
	}
}

func (c *Catalog) keyOf(object int32) []byte {
	binary.LittleEndian.PutUint32(c.key[8:], uint32(object))
	return c.key[:]
}

// Claims reports whether the filter has an object, rightly or not.
func (c *Catalog) Claims(object int32) bool {
	return c.filter != nil && c.filter.Test(c.keyOf(object))
}

// Lists reports whether an object was put into the filter.
func (c *Catalog) Lists(object int32) bool {
	_, listed := slices.BinarySearch(c.objects, object)
	return listed
}

// Bytes returns the size of the filter.
func (c *Catalog) Bytes() int64 {
	if c.filter == nil {
		return 0
	}
	return int64(c.filter.Cap()+7) / 8
}
