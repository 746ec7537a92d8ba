package formats

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
	"github.com/cdnlab/cdnlab/traces/internal/parquet"
)

func fitsParquet(s *sample) bool {
	return len(s.head) > 4 && s.head[4] < ' ' && (bytes.HasPrefix(s.head, []byte("PAR1")) || bytes.HasPrefix(s.head, []byte("PARE")))
}

// openParquet copies the file, since its schema is at its end.
func openParquet(f *File) (entryReader, error) {
	r, err := newParquetReader(f)
	if err != nil {
		return nil, &input.Error{Path: f.Path, Msg: err.Error()}
	}
	return r, nil
}

type parquetReader struct {
	file   *File
	rows   *parquet.Rows
	parser *rowParser
}

func newParquetReader(f *File) (*parquetReader, error) {
	copied, err := input.NewCopy(f.stream)
	if err != nil {
		return nil, err
	}
	f.held = copied
	table, err := parquet.Open(copied.SectionReader, maxColumns)
	if err != nil {
		return nil, err
	}
	sample, err := table.Sample(fields.MostRows)
	if err != nil {
		return nil, err
	}
	l, err := f.Chosen.Find(table.Names(), sample)
	if err != nil {
		return nil, err
	}
	used := slices.DeleteFunc(slices.Clone(l.Column[:]), func(i int) bool { return i < 0 })
	return &parquetReader{file: f, rows: table.Rows(used), parser: newRowParser(f, l, '.')}, nil
}

func (*parquetReader) line() int { return 0 }

func (r *parquetReader) next(e *Entry) (Reason, error) {
	row, err := r.rows.Next()
	if errors.Is(err, io.EOF) {
		return Malformed, err
	} else if err != nil {
		return Malformed, r.file.Placed(err)
	}
	why, err := r.parser.parse(row, e)
	if err != nil {
		return Malformed, r.file.judge(err, e)
	}
	return why, nil
}
