package atomicfile

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// mostLinks is how many symbolic links are followed, as on Linux.
const mostLinks = 40

// writing holds the paths of the parts that Output and New have open.
var writing sync.Map

// Abandon removes the parts that [Output] and [New] are writing. It is for a program
// that is about to exit.
func Abandon() {
	for part := range writing.Range {
		_ = os.Remove(part.(string))
	}
}

// Output is like [Stream], for a path that a user gave. It writes through symbolic
// links, and keeps a file's permissions. A pipe, a device, or an open descriptor such
// as /dev/stdout cannot be replaced, and gets the bytes as they come.
func Output(path string, write func(io.Writer) error) error {
	target, isDescriptor := follow(path)
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return stage(path, userPart(target), 0o666, write, func(part string) error {
			return os.Rename(part, target)
		})
	case err != nil:
		return WriteError(path, err)
	case old.IsDir():
		return errors.New(path + ": is a folder; name a file")
	}
	// Opening it also refuses a file that is read-only, which a rename would replace.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return WriteError(path, err)
	}
	if isDescriptor || !old.Mode().IsRegular() {
		return errors.Join(write(file), file.Close())
	}
	file.Close()
	part := userPart(target)
	if errors.Is(CheckWritable(filepath.Dir(target)), fs.ErrPermission) {
		part = userPart(filepath.Join(os.TempDir(), "output"))
	}
	return stage(path, part, 0o600, write, func(part string) error {
		if filepath.Dir(part) == filepath.Dir(target) && adopt(part, old) && os.Rename(part, target) == nil {
			return nil
		}
		return overwrite(target, part)
	})
}

// New is like [Stream] for a file that must not exist. If it does, the error is
// [fs.ErrExist].
func New(path string, write func(io.Writer) error) error {
	if _, err := os.Lstat(path); err == nil {
		return fs.ErrExist
	}
	return stage(path, userPart(path), 0o666, write, func(part string) error {
		if err := os.Link(part, path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		return os.Rename(part, path) // the file system has no hard links
	})
}

// userPart returns a part beside path, whose name is short however long that one's is.
func userPart(path string) string {
	return filepath.Join(filepath.Dir(path), partPrefix+"output"+partSeparator+rand.Text())
}

// stage writes a whole part, has commit put it in its place, and leaves no part behind.
func stage(
	path, part string, perm fs.FileMode, write func(io.Writer) error, commit func(part string) error,
) error {
	writing.Store(part, nil)
	defer writing.Delete(part)
	file, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return WriteError(path, err)
	}
	defer os.Remove(part)
	if err := write(file); err != nil {
		file.Close()
		if cause, ok := errors.AsType[*fs.PathError](err); !ok || cause.Path != part {
			return err
		}
		return WriteError(path, err)
	}
	if err = errors.Join(file.Sync(), file.Close()); err == nil {
		err = commit(part)
	}
	if err != nil {
		return WriteError(path, err)
	}
	return nil
}

// follow returns the path that the links at path lead to, which need not exist, and
// whether it names one of the process's descriptors.
func follow(path string) (target string, isDescriptor bool) {
	for range mostLinks {
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir + "."); err == nil {
			dir, path = resolved, filepath.Join(resolved, name)
		}
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			return path, true
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = next; !filepath.IsAbs(next) {
			path = dir + string(filepath.Separator) + next
		}
	}
	return path, false
}

// adopt gives a part the owner and the permissions of the file that it replaces, and
// reports whether it can take that file's place.
func adopt(part string, old fs.FileInfo) bool {
	return takeOwner(part, old) && os.Chmod(part, old.Mode()) == nil
}

// overwrite copies a whole part into a file that cannot be replaced, such as another
// user's, one with several names, or one that is mounted. If that fails it empties the
// file, which then cannot pass for whole.
func overwrite(path, part string) error {
	from, err := os.Open(part)
	if err != nil {
		return err
	}
	defer from.Close()
	to, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	if err = errors.Join(err, to.Close()); err != nil {
		return errors.Join(err, os.Truncate(path, 0))
	}
	return nil
}
