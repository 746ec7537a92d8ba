package formats

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

const (
	// oracleBytes is the length of a record of libCacheSim's oracleGeneral: in
	// little-endian order u32 time, u64 id, u32 size, i64 index of the next access.
	oracleBytes = 24
	// worldCupBytes is that of the 1998 World Cup's logs (Arlitt and Jin): in
	// big-endian order u32 time, client, object and size, then a byte each for the
	// method, status, type and server.
	worldCupBytes = 20
)

// worldCupStatuses are indexed by the low six bits of the status byte.
var worldCupStatuses = [...]int{
	100, 101, 200, 201, 202, 203, 204, 205, 206, 300, 301, 302, 303, 304, 305,
	400, 401, 402, 403, 404, 405, 406, 407, 408, 409, 410, 411, 412, 413, 414, 415,
	500, 501, 502, 503, 504, 505, 0,
}

// allRecords reports whether the sample has a whole record, and all are credible.
func (s *sample) allRecords(length int, credible func(record []byte) bool) bool {
	for record := range slices.Chunk(s.head[:len(s.head)/length*length], length) {
		if !credible(record) {
			return false
		}
	}
	return len(s.head) >= length
}

// fitsOracle looks at the next accesses, which must be indexes or "never". No
// text has such bytes, in UTF-16 or otherwise.
func fitsOracle(s *sample) bool {
	return s.allRecords(oracleBytes, func(record []byte) bool {
		next := int64(binary.LittleEndian.Uint64(record[16:]))
		return next == -1 || next == math.MaxInt64 || next > 0 && next < 1<<40
	})
}

// fitsWorldCup looks for times in 1998, and for known methods, statuses and types.
func fitsWorldCup(s *sample) bool {
	const methods, types = 9, 13
	return s.allRecords(worldCupBytes, func(record []byte) bool {
		return time.Unix(int64(binary.BigEndian.Uint32(record)), 0).UTC().Year() == 1998 &&
			record[16] < methods && int(record[17]&63) < len(worldCupStatuses) && record[18] < types
	})
}

func openOracle(f *File) (entryReader, error) {
	return &recordReader{file: f, record: make([]byte, oracleBytes), parse: func(record []byte, e *Entry) Reason {
		e.Stamp = clock.Stamp(binary.LittleEndian.Uint32(record)) * clock.Second
		e.Target = strconv.AppendUint(e.Target[:0], binary.LittleEndian.Uint64(record[4:]), 10)
		e.Client, e.Size = nil, int64(binary.LittleEndian.Uint32(record[12:]))
		e.get, e.Status = true, 200
		return f.Statuses.judge(e)
	}}, nil
}

func openWorldCup(f *File) (entryReader, error) {
	var client []byte
	return &recordReader{file: f, record: make([]byte, worldCupBytes), parse: func(record []byte, e *Entry) Reason {
		field := func(i int) int64 { return int64(binary.BigEndian.Uint32(record[4*i:])) }
		status := int(record[17] & 63)
		if status >= len(worldCupStatuses) {
			return Malformed
		}
		client, e.Target = strconv.AppendInt(client[:0], field(1), 10), strconv.AppendInt(e.Target[:0], field(2), 10)
		e.Stamp, e.Client = clock.Stamp(field(0))*clock.Second, client
		e.get, e.Status = record[16] == 0, worldCupStatuses[status]
		if e.Size = field(3); e.Size == math.MaxUint32 {
			e.Size = unknownSize
		}
		return f.Statuses.judge(e)
	}}, nil
}

// recordReader reads a format whose entries all have one length.
type recordReader struct {
	file    *File
	parse   func(record []byte, e *Entry) Reason
	record  []byte
	records int64
}

func (*recordReader) line() int { return 0 }

func (r *recordReader) next(e *Entry) (Reason, error) {
	switch n, err := io.ReadFull(r.file.stream, r.record); {
	case err == nil:
		r.records++
		return r.parse(r.record, e), nil
	case errors.Is(err, io.EOF):
		return Malformed, io.EOF
	case errors.Is(err, io.ErrUnexpectedEOF):
		return Malformed, &input.Error{Path: r.file.Path, Msg: fmt.Sprintf("read as %s, record %s has %d of its %d bytes; copy or download the file again",
			r.file.Format.Title, input.Count(r.records+1), n, len(r.record))}
	default:
		return Malformed, &input.Error{Path: r.file.Path, Msg: err.Error()}
	}
}
