//go:build !unix

package atomicfile

import "io/fs"

// takeOwner has nothing to do where a new file takes its rights from its folder.
func takeOwner(string, fs.FileInfo) bool { return true }
