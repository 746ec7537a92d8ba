package input

import (
	"fmt"
	"io"
	"os"
	"sync"
)

// spools holds, by path, copies of what can be read only once. It is global
// because standard input and pipes are.
var spools sync.Map // of *io.SectionReader

// Spool copies standard input or a pipe to a temporary file. Until the result
// is closed, opening path reads the copy from its start.
func Spool(path string) (io.Closer, error) {
	source, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer source.Close()
	copied, size, err := copyToTemporary(source)
	if err != nil {
		return nil, &Error{Path: path, Msg: err.Error()}
	}
	spools.Store(path, io.NewSectionReader(copied, 0, size))
	return spool{path, copied}, nil
}

type spool struct {
	path   string
	copied temporary
}

func (s spool) Close() error {
	spools.Delete(s.path)
	return s.copied.Close()
}

func openSpooled(path string) (io.ReadCloser, bool) {
	stored, _ := spools.Load(path)
	copied, ok := stored.(*io.SectionReader)
	if !ok {
		return nil, false
	}
	return io.NopCloser(io.NewSectionReader(copied, 0, copied.Size())), true
}

// A Copy is a stream in a temporary file, which can be read anywhere.
type Copy struct {
	*io.SectionReader
	io.Closer
}

// NewCopy copies the rest of r. The caller must Close the result.
func NewCopy(r io.Reader) (Copy, error) {
	copied, size, err := copyToTemporary(r)
	return Copy{io.NewSectionReader(copied, 0, size), copied}, err
}

type temporary struct{ *os.File }

func copyToTemporary(r io.Reader) (copied temporary, size int64, err error) {
	if copied.File, err = os.CreateTemp("", "cdnlab-*"); err == nil {
		os.Remove(copied.Name()) // where an open file cannot be removed, Close does it
		if size, err = io.Copy(copied, r); err != nil {
			copied.Close()
		}
	}
	if err != nil {
		err = fmt.Errorf("cannot make a temporary copy (%w); name an ordinary file, or set TMPDIR to a folder with room", err)
	}
	return copied, size, err
}

func (t temporary) Close() error {
	defer os.Remove(t.Name())
	return t.File.Close()
}
