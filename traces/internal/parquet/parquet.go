// Package parquet reads the rows of a Parquet file as text, and only the columns that are
// asked for.
package parquet

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A Table is an open file.
type Table struct {
	source  *io.SectionReader
	file    *parquet.File
	columns []*parquet.Column // those with one value in a row
}

// Open reads the schema of a file, as far as so many columns.
func Open(source *io.SectionReader, mostColumns int) (t *Table, err error) {
	defer explain(&err)
	if err := checkFooter(source); err != nil {
		return nil, err
	}
	t = &Table{source: source}
	t.file, err = parquet.OpenFile(source, source.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	t.addColumns(t.file.Root())
	t.columns = t.columns[:min(len(t.columns), mostColumns)]
	return t, nil
}

func (t *Table) addColumns(group *parquet.Column) {
	for _, c := range group.Columns() {
		if c.Leaf() && c.MaxRepetitionLevel() == 0 {
			t.columns = append(t.columns, c)
		}
		t.addColumns(c)
	}
}

// A refusal is an error that has its way out.
type refusal struct{ error }

// explain words the library's errors, and the panics that a damaged file can cause in it.
func explain(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
	if _, worded := errors.AsType[refusal](*err); *err != nil && !worded && *err != io.EOF { //nolint:errorlint // a wrapped end is a cut
		*err = fmt.Errorf("the Parquet file is cut short or damaged (%.200s); copy or export it again", input.Printable((*err).Error()))
	}
}

// Names returns those of the columns. A nested one is named by its path, as request.uri.
func (t *Table) Names() []string {
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = strings.Join(c.Path(), ".")
	}
	return names
}

// Sample returns the first rows. It reads a column at a time, so that only one has a page
// in memory.
func (t *Table) Sample(most int) (sample []input.Row, err error) {
	const longest = 1024
	for i := range t.columns {
		rows := t.Rows([]int{i})
		for n := range most {
			row, err := rows.Next()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				return nil, err
			}
			if n == len(sample) {
				sample = append(sample, make(input.Row, len(t.columns)))
			}
			sample[n][i] = slices.Clone(row[i][:min(len(row[i]), longest)])
		}
	}
	return sample, nil
}

// Rows reads some columns of a table, row by row.
type Rows struct {
	table   *Table
	columns []int
	readers []*columnReader
	group   int   // the next row group
	left    int64 // rows of the open one
	row     input.Row
}

// Rows starts at the first row. Cells of columns other than those given stay empty.
func (t *Table) Rows(columns []int) *Rows {
	columns = slices.Compact(slices.Sorted(slices.Values(columns)))
	return &Rows{table: t, columns: columns, row: make(input.Row, len(t.columns))}
}

// Next returns the next row, or io.EOF. It is valid until the next call.
func (r *Rows) Next() (row input.Row, err error) {
	defer explain(&err)
	for r.left <= 0 {
		if err := r.nextGroup(); err != nil {
			return nil, err
		}
	}
	r.left--
	for k, reader := range r.readers {
		if r.row[r.columns[k]], err = reader.next(); errors.Is(err, io.EOF) {
			return nil, errors.New("a column has fewer values than there are rows")
		} else if err != nil {
			return nil, err
		}
	}
	return r.row, nil
}

func (r *Rows) nextGroup() error {
	for _, reader := range r.readers {
		reader.close()
	}
	t := r.table
	if r.readers = r.readers[:0]; r.group == len(t.file.RowGroups()) {
		return io.EOF
	}
	group, about := t.file.RowGroups()[r.group], &t.file.Metadata().RowGroups[r.group]
	for _, i := range r.columns {
		c := t.columns[i]
		if err := checkChunk(t.source, &about.Columns[c.Index()].MetaData); err != nil {
			return err
		}
		r.readers = append(r.readers, &columnReader{pages: group.ColumnChunks()[c.Index()].Pages(), write: writerOf(c.Type())})
	}
	r.left = group.NumRows()
	r.group++
	return nil
}

// A columnReader gives the values of one column in one row group.
type columnReader struct {
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	write  writer

	room    [256]parquet.Value
	waiting []parquet.Value
	text    []byte
}

func (c *columnReader) next() ([]byte, error) {
	for len(c.waiting) == 0 {
		if err := c.fill(); err != nil {
			return nil, err
		}
	}
	value := c.waiting[0]
	if c.waiting = c.waiting[1:]; value.IsNull() {
		return nil, nil
	}
	if c.text = c.write(c.text[:0], value); len(c.text) > input.MaxLine {
		return nil, refusal{fmt.Errorf("a value is longer than %s bytes; export the log without that column", input.Count(input.MaxLine))}
	}
	return c.text, nil
}

// fill reads more values, or moves to the next page.
func (c *columnReader) fill() (err error) {
	if c.values != nil {
		n, err := c.values.ReadValues(c.room[:])
		if c.waiting = c.room[:n]; n > 0 {
			return nil
		} else if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		parquet.Release(c.page)
	}
	c.values = nil
	if c.page, err = c.pages.ReadPage(); err == nil {
		c.values = c.page.Values()
	}
	return err
}

func (c *columnReader) close() {
	if c.values != nil {
		parquet.Release(c.page)
	}
	c.pages.Close()
}
