package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
)

// Text reads a user's text file line by line, with no allocation per line.
// All its errors are of type *Error.
type Text struct {
	name   string
	r      *bufio.Reader
	source *stream
	bytes  []byte
	line   int
	err    error
	atLast bool
}

// Open opens the file at path, or standard input. It tells compression and
// encoding by content, whatever the name. The caller must Close it.
func Open(path string) (*Text, error) {
	file, err := openPinned(path)
	if err != nil {
		return nil, err
	}
	t, err := NewText(path, file)
	if err != nil {
		file.Close()
		return nil, err
	}
	t.source.held = append(t.source.held, file)
	return t, nil
}

func whyUnopened(err error) string {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "no such file; check the path"
	case errors.Is(err, fs.ErrPermission):
		return "permission denied; make the file readable"
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return err.Error() + "; check the path"
}

// NewText is Open for a stream, which errors call by name.
func NewText(name string, r io.Reader) (*Text, error) {
	decoded, err := decode(r)
	if err != nil {
		return nil, &Error{Path: name, Msg: err.Error()}
	}
	return &Text{name: name, r: bufio.NewReaderSize(decoded, MaxLine), source: decoded}, nil
}

// Scan moves to the next line. It returns false at the end of the text or on
// an error; a line that an error cuts short is not delivered.
func (t *Text) Scan() bool {
	t.bytes = nil
	if t.atLast {
		return false
	}
	line, err := t.r.ReadSlice('\n')
	if err == nil {
		t.bytes = line[:len(line)-1]
		t.line++
		return true
	}
	t.atLast = true
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		t.line++
		t.err = t.Errorf("the line is longer than %s bytes; check that this is the right file", Count(MaxLine-1))
	case !errors.Is(err, io.EOF):
		t.err = &Error{Path: t.name, Msg: err.Error()}
	case len(line) > 0:
		t.bytes = line
		t.line++
		return true
	}
	return false
}

// Bytes returns the current line without its end. It is valid until the next Scan.
func (t *Text) Bytes() []byte { return t.bytes }

// Unended reports whether the current line is the last, and has no line end.
func (t *Text) Unended() bool { return t.atLast && t.bytes != nil }

// Rest returns the text that has not been scanned, for a format that has no lines.
// Its errors have no place.
func (t *Text) Rest() io.Reader { return t.r }

// Head returns up to 64 KiB of the text to come, without moving to it. It and the next
// Scan make earlier lines invalid.
func (t *Text) Head() []byte {
	ahead, _ := t.r.Peek(64 << 10) // Scan meets any error again
	return ahead
}

// Line returns the number of the current line, from 1.
func (t *Text) Line() int { return t.line }

// Name returns the path or name that the text was opened with.
func (t *Text) Name() string { return t.name }

// Err returns the error that stopped Scan, or nil at the end of the text.
func (t *Text) Err() error { return t.err }

// Errorf returns an *Error placed at the current line.
func (t *Text) Errorf(format string, args ...any) error {
	return &Error{Path: t.name, Line: t.line, Msg: fmt.Sprintf(format, args...)}
}

// Close closes the file, if Open opened one.
func (t *Text) Close() error { return t.source.Close() }

// Peek returns up to n of the lines to come, from the next 64 KiB, without
// moving to them. It and the next Scan make earlier lines invalid.
func (t *Text) Peek(n int) [][]byte {
	ahead, err := t.r.Peek(64 << 10) // Scan meets any error again
	var lines [][]byte
	for line := range bytes.Lines(ahead) {
		line, whole := bytes.CutSuffix(line, []byte("\n"))
		if len(lines) == n || !whole && !errors.Is(err, io.EOF) {
			break
		}
		lines = append(lines, line)
	}
	return lines
}

// ReadAll returns the decoded text of a file, with LF line ends and lines of
// any length. Text of more than limit bytes is an error.
func ReadAll(path string, limit int64) ([]byte, error) {
	// A small archive can hold a huge text, so a file is measured before it is kept.
	var text bytes.Buffer
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && path != Stdin {
		length, err := copyText(io.Discard, path, limit)
		if err != nil {
			return nil, err
		}
		text.Grow(int(length) + bytes.MinRead)
	}
	if _, err := copyText(&text, path, limit); err != nil {
		return nil, err
	}
	return text.Bytes(), nil
}

func copyText(to io.Writer, path string, limit int64) (int64, error) {
	t, err := Open(path)
	if err != nil {
		return 0, err
	}
	defer t.Close()
	length, err := io.Copy(to, io.LimitReader(t.r, min(limit, math.MaxInt64-1)+1))
	if err != nil {
		return 0, &Error{Path: path, Msg: err.Error()}
	}
	if length > limit {
		return 0, &Error{Path: path, Msg: fmt.Sprintf("the text is longer than %s bytes; check that this is the right file", Count(limit))}
	}
	return length, nil
}
