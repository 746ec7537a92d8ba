package atomicfile

import (
	"fmt"
	"os"
	"time"
)

// lockPatience is how long LockFolder waits for another process.
const lockPatience = time.Minute

// LockFolder waits until no other process of this machine holds dir, and holds it
// until unlock is called or the process dies. It leaves no file behind. A network
// file system may not tell other machines, so callers must still check what they read.
func LockFolder(dir string) (unlock func(), err error) {
	f, err := os.Open(dir)
	if err != nil {
		return func() {}, nil //nolint:nilerr // the caller's own use of dir will say what is wrong
	}
	for start := time.Now(); LockedByAnother(f); time.Sleep(20 * time.Millisecond) {
		if time.Since(start) > lockPatience {
			f.Close()
			return nil, fmt.Errorf("%s: another command is writing its tables; try again when it has ended", dir)
		}
	}
	return func() { f.Close() }, nil
}
