package traces

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

const (
	recordBytes = 32
	blockBytes  = 1024 * recordBytes
	// A size leaves the top bits of its word for the status and the cache's outcome.
	statusShift, cacheShift = 52, 62
)

// spool is a sequence of records, written once and then read by any number of
// cursors. It stays in memory until spill moves it to a temporary file.
type spool struct {
	file     *os.File
	linked   bool   // the system would not unlink the open file
	pending  []byte // the records not in file
	length   int64  // in records
	writeErr error
}

func (s *spool) spill() error {
	if s.file != nil {
		return nil
	}
	file, err := os.CreateTemp("", "cdnlab-log-")
	if err != nil {
		return spoolError(err)
	}
	// Once unlinked, the file goes away however the process ends.
	s.file, s.linked = file, os.Remove(file.Name()) != nil
	return nil
}

func spoolError(err error) error {
	return fmt.Errorf("cannot keep the log's requests in a temporary file: %w; set TMPDIR to a folder with room for %d bytes per request", err, 2*recordBytes)
}

// append adds r. If it cannot be written, flush says so.
func (s *spool) append(r record) {
	s.pending = binary.LittleEndian.AppendUint64(s.pending, uint64(r.stamp))
	s.pending = binary.LittleEndian.AppendUint64(s.pending, uint64(r.size)|uint64(r.status)<<statusShift|uint64(r.cache)<<cacheShift)
	s.pending = binary.LittleEndian.AppendUint32(s.pending, uint32(r.client))
	s.pending = binary.LittleEndian.AppendUint32(s.pending, uint32(r.object))
	s.pending = binary.LittleEndian.AppendUint32(s.pending, r.taken)
	s.pending = binary.LittleEndian.AppendUint32(s.pending, uint32(r.where))
	s.length++
	if len(s.pending) >= blockBytes {
		s.write()
	}
}

func (s *spool) write() {
	if s.file == nil {
		return
	}
	if _, err := s.file.Write(s.pending); err != nil && s.writeErr == nil {
		s.writeErr = spoolError(err)
	}
	s.pending = s.pending[:0]
}

// flush readies the records appended so far for cursors.
func (s *spool) flush() error {
	s.write()
	return s.writeErr
}

func (s *spool) close() error {
	if s.file == nil {
		return nil
	}
	err := s.file.Close()
	if errors.Is(err, os.ErrClosed) {
		return nil
	}
	if s.linked {
		return errors.Join(err, os.Remove(s.file.Name()))
	}
	return err
}

// span is the records of a spool from start up to but excluding end.
type span struct{ start, end int64 }

// cursor reads a span of a spool.
type cursor struct {
	file   *os.File
	unread span   // the records not yet fetched from file
	block  []byte // the records fetched but not yet returned
	buffer []byte
}

func (s *spool) cursor(of span) *cursor {
	if s.file == nil {
		return &cursor{block: s.pending[of.start*recordBytes : of.end*recordBytes]}
	}
	return &cursor{file: s.file, unread: of, buffer: make([]byte, blockBytes)}
}

// next returns the next record, or io.EOF after the last.
func (c *cursor) next() (record, error) {
	if len(c.block) == 0 {
		if err := c.fetch(); err != nil {
			return record{}, err
		}
	}
	b := c.block[:recordBytes]
	c.block = c.block[recordBytes:]
	reply := binary.LittleEndian.Uint64(b[8:])
	return record{
		stamp:  clock.Stamp(binary.LittleEndian.Uint64(b)),
		size:   int64(reply % (1 << statusShift)),
		status: int16(reply % (1 << cacheShift) >> statusShift),
		cache:  fields.Outcome(reply >> cacheShift),
		client: int32(binary.LittleEndian.Uint32(b[16:])),
		object: int32(binary.LittleEndian.Uint32(b[20:])),
		taken:  binary.LittleEndian.Uint32(b[24:]),
		where:  int32(binary.LittleEndian.Uint32(b[28:])),
	}, nil
}

func (c *cursor) fetch() error {
	records := min(c.unread.end-c.unread.start, blockBytes/recordBytes)
	if records == 0 {
		return io.EOF
	}
	block := c.buffer[:records*recordBytes]
	if _, err := c.file.ReadAt(block, c.unread.start*recordBytes); err != nil {
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return fmt.Errorf("cannot read the log's requests back from their temporary file: %w", err)
	}
	c.block = block
	c.unread.start += records
	return nil
}
