package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// The library allocates whatever a file declares, so one wrong byte could fill the memory.
// The declarations are checked against these limits first.
const (
	maxFooter     = 64 << 20
	maxPageHeader = 64 << 10
	maxPage       = 256 << 20 // unpacked
	maxPageValues = 1 << 24
	maxDepth      = 32
)

var errDeclaration = errors.New("its description of itself is not valid")

func checkFooter(source *io.SectionReader) error {
	var end [8]byte
	if _, err := source.ReadAt(end[:], source.Size()-8); err != nil {
		return errDeclaration
	}
	length := int64(binary.LittleEndian.Uint32(end[:]))
	switch {
	case string(end[4:]) == "PARE":
		return refusal{errors.New("the Parquet file is encrypted; export it without encryption")}
	case string(end[4:]) != "PAR1" || length > source.Size()-8:
		return errors.New("its end is missing")
	case length > maxFooter:
		return refusal{fmt.Errorf("the Parquet file's footer is over %d MiB; export the log as several files", maxFooter>>20)}
	}
	var about format.FileMetaData
	if _, err := readStruct(source, source.Size()-8-length, length, &about); err != nil {
		return err
	}
	for _, element := range about.Schema {
		if int(element.NumChildren.V) > len(about.Schema) || element.TypeLength.V > maxPage {
			return errDeclaration
		}
	}
	return nil
}

// checkChunk reads the header of each page of a column in one row group.
func checkChunk(source *io.SectionReader, about *format.ColumnMetaData) error {
	switch about.Codec {
	case format.Uncompressed, format.Snappy, format.Gzip, format.Zstd, format.Brotli:
	default:
		return refusal{fmt.Errorf("the Parquet file is packed with %v; export it with snappy, zstd or gzip", about.Codec)}
	}
	at := about.DataPageOffset
	if about.DictionaryPageOffset != 0 {
		at = about.DictionaryPageOffset
	}
	if at < 0 || about.TotalCompressedSize < 0 || about.TotalCompressedSize > source.Size()-at {
		return errDeclaration
	}
	for end := at + about.TotalCompressedSize; at < end; {
		var page format.PageHeader
		length, err := readStruct(source, at, min(end-at, maxPageHeader), &page)
		if err != nil {
			return err
		}
		if at += length; page.CompressedPageSize < 0 || int64(page.CompressedPageSize) > end-at {
			return errDeclaration
		}
		if err := checkPage(source, at, about.Codec, &page); err != nil {
			return err
		}
		at += int64(page.CompressedPageSize)
	}
	return nil
}

func checkPage(source *io.SectionReader, at int64, codec format.CompressionCodec, page *format.PageHeader) error {
	second := &page.DataPageHeaderV2.V
	values := max(page.DataPageHeader.V.NumValues, page.DictionaryPageHeader.V.NumValues, second.NumValues)
	unpacked := uint64(max(page.UncompressedPageSize, 0))
	if codec == format.Snappy && (!second.IsCompressed.Valid || second.IsCompressed.V) { // which starts with its own length
		var start [binary.MaxVarintLen32]byte
		n, _ := source.ReadAt(start[:], at+int64(second.RepetitionLevelsByteLength)+int64(second.DefinitionLevelsByteLength))
		if stated, _ := binary.Uvarint(start[:n]); page.CompressedPageSize > second.RepetitionLevelsByteLength+second.DefinitionLevelsByteLength {
			unpacked = max(unpacked, stated)
		}
	}
	if unpacked > maxPage || values > maxPageValues {
		return refusal{fmt.Errorf("a page of the Parquet file is damaged, or over %d MiB; export it again, with smaller row groups", maxPage>>20)}
	}
	return nil
}

// readStruct decodes a struct in Thrift's compact protocol, and returns its length.
func readStruct(source *io.SectionReader, at, most int64, into any) (int64, error) {
	data := make([]byte, most)
	if _, err := source.ReadAt(data, at); err != nil {
		return 0, errDeclaration
	}
	s := skipper{rest: data}
	if !s.skip(thriftStruct, 0) {
		return 0, errDeclaration
	}
	length := len(data) - len(s.rest)
	return int64(length), thrift.Unmarshal(new(thrift.CompactProtocol), data[:length], into)
}

// The types of Thrift's compact protocol.
const (
	thriftTrue = iota + 1
	thriftFalse
	thriftByte
	thriftI16
	thriftI32
	thriftI64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	thriftMap // which Parquet does not use
	thriftStruct
)

// A skipper passes over values, and so finds whether each is as long as it says.
type skipper struct{ rest []byte }

func (s *skipper) take(n uint64) bool {
	if n > uint64(len(s.rest)) {
		return false
	}
	s.rest = s.rest[n:]
	return true
}

func (s *skipper) number() (uint64, bool) {
	value, n := binary.Uvarint(s.rest)
	return value, n > 0 && s.take(uint64(n))
}

func (s *skipper) skip(kind byte, depth int) bool {
	switch kind {
	case thriftTrue, thriftFalse, thriftByte:
		return s.take(1)
	case thriftI16, thriftI32, thriftI64:
		_, ok := s.number()
		return ok
	case thriftDouble:
		return s.take(8)
	case thriftBinary:
		length, ok := s.number()
		return ok && s.take(length)
	case thriftList, thriftSet:
		return depth < maxDepth && s.skipList(depth+1)
	case thriftStruct:
		return depth < maxDepth && s.skipFields(depth+1)
	}
	return false
}

func (s *skipper) skipList(depth int) bool {
	if len(s.rest) == 0 {
		return false
	}
	length, kind := uint64(s.rest[0]>>4), s.rest[0]&15
	ok := s.take(1)
	if length == 15 {
		length, ok = s.number()
	}
	for ; ok && length > 0; length-- {
		ok = s.skip(kind, depth)
	}
	return ok
}

func (s *skipper) skipFields(depth int) bool {
	for len(s.rest) > 0 {
		header := s.rest[0]
		if s.take(1); header == 0 {
			return true
		}
		if header>>4 == 0 && !s.skip(thriftI16, depth) { // the field's number follows
			return false
		}
		if kind := header & 15; kind != thriftTrue && kind != thriftFalse && !s.skip(kind, depth) {
			return false
		}
	}
	return false
}
