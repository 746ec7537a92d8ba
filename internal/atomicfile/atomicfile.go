// Package atomicfile writes files that appear whole or not at all, also on a
// network file system that several machines write to. A file is written under
// another name, as a part, and then renamed.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

const (
	// partPrefix marks a file that is still being written. The name that it will
	// take follows, then partSeparator and a random text.
	partPrefix    = ".cdnlab-part-"
	partSeparator = "~"

	// PartLifetime is how long a part may lie untouched before its writer is
	// taken for dead.
	PartLifetime = 7 * 24 * time.Hour

	// probeName is the file whose part CheckWritable writes.
	probeName = "probe"

	// attempts bounds the tries at a file that another process takes away.
	attempts = 4
)

// Vanished reports whether another process removed or replaced a file while it
// was in use. NFS says so with a stale handle.
func Vanished(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ESTALE)
}

// Read reads a file that another machine may be replacing.
func Read(path string) (data []byte, err error) {
	for range attempts {
		data, err = os.ReadFile(path)
		if !errors.Is(err, syscall.ESTALE) {
			break
		}
	}
	return data, err
}

// Write replaces a file so that a reader sees the old or the new one.
func Write(path string, data []byte) (err error) {
	for range attempts {
		err = Stream(path, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
		if !Vanished(err) {
			break
		}
	}
	return err
}

// Stream is like [Write], for content that a function writes. It tries only once.
func Stream(path string, write func(io.Writer) error) error {
	part := PartPath(path)
	f, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return WriteError(path, err)
	}
	err = errors.Join(write(f), f.Sync(), f.Close())
	if err == nil {
		err = os.Rename(part, path)
	}
	if err != nil {
		_ = os.Remove(part) // the first error is the one to report
		return WriteError(path, err)
	}
	return nil
}

// PartPath returns a new name under which to write the file at path.
func PartPath(path string) string {
	name := partPrefix + filepath.Base(path) + partSeparator + rand.Text()
	return filepath.Join(filepath.Dir(path), name)
}

// IsPart reports whether a name in a folder is that of a part.
func IsPart(name string) bool { return strings.HasPrefix(name, partPrefix) }

// CheckWritable finds out, before any work is done, whether dir takes new files.
func CheckWritable(dir string) error {
	probe := PartPath(filepath.Join(dir, probeName))
	if err := os.WriteFile(probe, nil, 0o666); err != nil {
		return WriteError(dir, err)
	}
	_ = os.Remove(probe) // or else RemoveParts will
	return nil
}

// WriteError words a failure to write to path.
func WriteError(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("%s: cannot write: %w; check the folder's permissions and free space", path, err)
}

// RemoveParts removes what killed writers left in dir: the parts of files that
// are no longer needed, and any that have outlived PartLifetime.
func RemoveParts(dir string, needless func(name string) bool) {
	entries, _ := os.ReadDir(dir) // a leftover is no reason to stop
	for _, e := range entries {
		rest, isPart := strings.CutPrefix(e.Name(), partPrefix)
		if !isPart {
			continue
		}
		name, _, _ := strings.Cut(rest, partSeparator)
		info, err := e.Info()
		abandoned := err == nil && time.Since(info.ModTime()) > PartLifetime
		if abandoned || name == probeName || needless(name) {
			_ = os.Remove(filepath.Join(dir, e.Name()))
		}
	}
}

// Remove removes those of the named files in dir that exist.
func Remove(dir string, names ...string) error {
	for _, name := range names {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !Vanished(err) {
			return WriteError(filepath.Join(dir, name), err)
		}
	}
	return nil
}
