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

	parts   []*bloom.BloomFilter // each has every object; none if there are no objects
	key     [13]byte             // the salt, the object and the part
	objects []int32              // the truth, by which wrong claims are told apart

	// recent has the latest answers, by object modulo its length: the object plus 1 if it is
	// claimed, and minus that if not. Every surrogate asks about the same popular objects.
	recent [512]int32
}

// NewCatalog returns a catalog of what a surrogate holds now.
func (d *Directory) NewCatalog(surrogate int, version uint64, falsePositiveRate float64) *Catalog {
	c := &Catalog{Version: version, objects: d.Server(surrogate).Store.Objects()}
	salt := d.cfg.Streams.Hash("catalogs").With(uint64(surrogate)) + sim.Hash(version)
	binary.LittleEndian.PutUint64(c.key[:], uint64(salt))
	if len(c.objects) > 0 {
		c.parts = newParts(len(c.objects), falsePositiveRate)
	}
	for i, part := range c.parts {
		for _, k := range c.objects {
			part.Add(c.keyOf(k, i))
		}
	}
	return c
}

// newParts returns the empty parts of a filter for so many objects. For many objects they
// are joined into one, which errs as often and hashes each object only once.
func newParts(objects int, falsePositiveRate float64) (parts []*bloom.BloomFilter) {
	const many = 256
	sizes, total := partSizes(objects, falsePositiveRate), 0
	for _, bits := range sizes {
		total += bits
	}
	if objects >= many {
		return append(parts, bloom.New(uint(total), uint(len(sizes))))
	}
	for _, bits := range sizes {
		parts = append(parts, bloom.New(uint(bits), 1))
	}
	return parts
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

func (c *Catalog) keyOf(object int32, part int) []byte {
	c.key[12] = byte(part)
	binary.LittleEndian.PutUint32(c.key[8:], uint32(object))
	return c.key[:]
}

// Claims reports whether the filter has an object, rightly or not.
func (c *Catalog) Claims(object int32) bool {
	answer := &c.recent[uint32(object)%uint32(len(c.recent))]
	if *answer != object+1 && *answer != -(object+1) {
		*answer = -(object + 1)
		if c.test(object) {
			*answer = object + 1
		}
	}
	return *answer > 0
}

func (c *Catalog) test(object int32) bool {
	for i, part := range c.parts {
		if !part.Test(c.keyOf(object, i)) {
			return false
		}
	}
	return len(c.parts) > 0
}

// Lists reports whether an object was put into the filter.
func (c *Catalog) Lists(object int32) bool {
	_, listed := slices.BinarySearch(c.objects, object)
	return listed
}

// Bytes returns the size of the filter.
func (c *Catalog) Bytes() int64 {
	var bits int64
	for _, part := range c.parts {
		bits += int64(part.Cap())
	}
	return (bits + 7) / 8
}
