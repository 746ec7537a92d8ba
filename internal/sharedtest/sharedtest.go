// Package sharedtest finds the public data that tests read. It is kept beside
// the module's root, in ../shared/data, and is not part of the repository.
package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

// startDir is the folder of the package under test, noted before any test leaves it.
var startDir, _ = os.Getwd()

// Data returns the absolute path of a file or folder of the public data, such as
// "as/as19971221.txt". It skips the test where there is no such data at all, and
// fails it if only this file is missing.
func Data(tb testing.TB, name string) string {
	tb.Helper()
	data := filepath.Join(moduleRoot(tb), "..", "shared", "data")
	if _, err := os.Stat(data); err != nil {
		tb.Skipf("the public data is not beside the repository: %v", err)
	}
	path := filepath.Join(data, filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Fatal(err)
	}
	return path
}

func moduleRoot(tb testing.TB) string {
	tb.Helper()
	for dir := startDir; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		if dir == filepath.Dir(dir) {
			tb.Fatalf("no go.mod in or above %s", startDir)
		}
	}
}
