//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"syscall"
)

// takeOwner gives a part the owner and the group of a file. It reports false if it
// cannot, or if the file has other names, which a rename would part it from.
func takeOwner(part string, old fs.FileInfo) bool {
	stat, ok := old.Sys().(*syscall.Stat_t)
	return !ok || stat.Nlink == 1 && os.Chown(part, int(stat.Uid), int(stat.Gid)) == nil
}
