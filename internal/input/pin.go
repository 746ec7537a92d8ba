package input

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"slices"
	"sync"
	"sync/atomic"
)

// pins holds those that are open, by path. It is global because any package may
// open a user's file.
var pins = struct {
	sync.Mutex
	of map[string][]*Pin
}{of: map[string][]*Pin{}}

// A Pin ties a file to its checksum. Every reading of the file takes the checksum of
// the very bytes that it got, so neither a file's size nor its time is trusted.
type Pin struct {
	path, checksum string
	broken         atomic.Bool
}

// NewPin pins the file at path to what [Checksum] gave. The caller must Close it.
func NewPin(path, checksum string) *Pin {
	p := &Pin{path: path, checksum: checksum}
	pins.Lock()
	defer pins.Unlock()
	pins.of[path] = append(pins.of[path], p)
	return p
}

// Path returns the path of the file.
func (p *Pin) Path() string { return p.path }

// Broken reports whether any reading that has been closed got other bytes.
func (p *Pin) Broken() bool { return p.broken.Load() }

// Close ends the checks.
func (p *Pin) Close() {
	pins.Lock()
	defer pins.Unlock()
	pins.of[p.path] = slices.DeleteFunc(pins.of[p.path], func(q *Pin) bool { return q == p })
	if len(pins.of[p.path]) == 0 {
		delete(pins.of, p.path)
	}
}

// openPinned opens a file, with a check if it is pinned.
func openPinned(path string) (io.ReadCloser, error) {
	file, err := openFile(path)
	pins.Lock()
	defer pins.Unlock()
	if err != nil || len(pins.of[path]) == 0 {
		return file, err
	}
	return &pinnedFile{file: file, hash: sha256.New(), pins: slices.Clone(pins.of[path])}, nil
}

type pinnedFile struct {
	file io.ReadCloser
	hash hash.Hash
	pins []*Pin
}

func (f *pinnedFile) Read(b []byte) (int, error) {
	n, err := f.file.Read(b)
	f.hash.Write(b[:n])
	return n, err
}

// Close reads what is left, since only the whole has a checksum to compare.
func (f *pinnedFile) Close() error {
	_, _ = io.Copy(f.hash, f.file) // an error shows in the checksum
	checksum := hex.EncodeToString(f.hash.Sum(nil))
	for _, p := range f.pins {
		if p.checksum != checksum {
			p.broken.Store(true)
		}
	}
	f.pins = nil
	return f.file.Close()
}
