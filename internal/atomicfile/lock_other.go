//go:build !unix || aix || solaris

package atomicfile

import "os"

// LockedByAnother takes no lock on systems that have no flock.
func LockedByAnother(*os.File) bool { return false }
