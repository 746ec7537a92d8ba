package traces

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

// assumedClients share the requests that name none.
const assumedClients = 1000

// limits bound the memory that a log can take.
type limits struct {
	names     int   // objects, and clients
	nameBytes int64 // the length of all the names of either
	batch     int   // records sorted in memory at once
	fanIn     int   // runs merged at once
}

// defaultLimits sort in about 8 MB, and merge 33 million records in one pass.
var defaultLimits = limits{names: 50_000_000, nameBytes: 4 << 30, batch: 1 << 17, fanIn: 256}

// record is a request with numbers in place of its names.
type record struct {
	stamp          clock.Stamp
	size           int64 // of the reply
	client, object int32

	// These are 0 if the log does not have them.
	taken  uint32 // 1 more than its microseconds, which stop at 71 minutes
	where  int32  // 1 more than the number of its site and its client's place
	status int16  // unless it is 200
	cache  fields.Outcome
}

// numbering numbers names from 0 in order of appearance.
type numbering struct {
	what    string
	limits  limits
	numbers map[string]int32
	names   []string
	bytes   int64
}

func newNumbering(what string, limits limits) *numbering {
	return &numbering{what: what, limits: limits, numbers: map[string]int32{}}
}

func (n *numbering) of(name []byte) (int32, error) {
	if number, known := n.numbers[string(name)]; known {
		return number, nil
	}
	if len(n.names) == n.limits.names {
		return 0, fmt.Errorf("there are more than %s %s; use a part of the file, or a sample of its %[2]s", input.Count(int64(n.limits.names)), n.what)
	}
	if n.bytes += int64(len(name)); n.bytes > n.limits.nameBytes {
		return 0, fmt.Errorf("the names of the %s are longer than %s bytes in all; shorten them, or use a part of the file", n.what, input.Count(n.limits.nameBytes))
	}
	number, kept := int32(len(n.names)), string(name)
	n.numbers[kept], n.names = number, append(n.names, kept)
	return number, nil
}

// index turns entries into records, and keeps what is known of them all.
type index struct {
	objectIndex
	clients, places *numbering
	sizes           []int64 // the largest logged, per object
	// totals has the whole sizes that the log states, per object, as far as the last with one.
	totals          []int64
	requests, bytes int64
	first, last     clock.Stamp
	fractions       bool   // some stamp is not a whole second
	drawn           uint64 // clients made up so far

	name []byte
}

func newIndex(limits limits) *index {
	return &index{
		objectIndex: newObjectIndex(limits), clients: newNumbering("clients", limits), places: newNumbering("places", limits),
		first: math.MaxInt64, last: math.MinInt64,
	}
}

// drawClient names a random client, the same each time that a file is read.
func (x *index) drawClient() []byte {
	x.drawn++
	x.name = strconv.AppendInt(append(x.name[:0], "assumed-"...), int64(sim.Hash(1).With(x.drawn).Float64()*assumedClients), 10)
	return x.name
}

// sizeOf returns the largest size so far of an entry's object.
func (x *index) sizeOf(e *formats.Entry) (size int64, seen bool) {
	if k, seen := x.objects.numbers[string(x.keyOf(e))]; seen {
		return x.sizes[k], true
	}
	return 0, false
}

func (x *index) add(e *formats.Entry) (r record, err error) {
	r = record{stamp: e.Stamp, size: e.Size, cache: e.Cache}
	client := e.Client
	if len(client) == 0 {
		client = x.drawClient()
	}
	if r.client, err = x.clients.of(client); err != nil {
		return r, err
	}
	if r.object, err = x.objectOf(e); err != nil {
		return r, err
	}
	if r.where, err = x.placeOf(&e.Where); err != nil {
		return r, err
	}
	if e.Status != 200 {
		r.status = int16(e.Status)
	}
	if e.Timed {
		r.taken = uint32(min(e.Taken+1, math.MaxUint32))
	}
	x.noteSizes(r.object, e)
	return r, x.count(e)
}

func (x *index) noteSizes(object int32, e *formats.Entry) {
	if int(object) == len(x.sizes) {
		x.sizes = append(x.sizes, 0)
	}
	x.sizes[object] = max(x.sizes[object], e.Size)
	if e.Total > e.Size {
		x.totals = append(x.totals, make([]int64, max(int(object)+1-len(x.totals), 0))...)
		x.totals[object] = max(x.totals[object], e.Total)
	}
}

func (x *index) count(e *formats.Entry) error {
	x.requests++
	x.fractions = x.fractions || e.Stamp%clock.Second != 0
	if x.bytes += e.Size; x.bytes < 0 {
		return errors.New("the sizes so far add up to more than 2^63 bytes; check that the column taken for the size is one")
	}
	x.first, x.last = min(x.first, e.Stamp), max(x.last, e.Stamp)
	if x.last-x.first > clock.Stamp(sim.Horizon/sim.Microsecond)-clock.Second {
		return errors.New("the log spans more than the 146 years of simulated time; correct or remove the lines with wrong dates, " +
			"or give the unit of its times (" + clock.Hint + ")")
	}
	return nil
}

// placeMark ends each part of the name of a place. No field has one.
const placeMark = "\n"

// placeOf returns what a record holds for a site and a client's place.
func (x *index) placeOf(where *formats.Where) (int32, error) {
	length := 0
	for i := range where {
		length += len(where[i])
	}
	if length == 0 {
		return 0, nil
	}
	x.name = x.name[:0]
	for _, part := range where {
		x.name = append(append(x.name, part...), placeMark...)
	}
	number, err := x.places.of(x.name)
	return number + 1, err
}
