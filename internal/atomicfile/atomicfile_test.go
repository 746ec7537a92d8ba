package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteLeavesTheOldFileAndNoPart(t *testing.T) {
	dir, full := t.TempDir(), errors.New("no space left")
	path := filepath.Join(dir, "table.csv")
	if err := Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	err := Stream(path, func(w io.Writer) error {
		_, err := io.WriteString(w, "half of the n")
		return errors.Join(err, full)
	})
	kept, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, full) || string(kept) != "old" || len(entries) != 1 {
		t.Errorf("got the error %v, the content %q and the files %v", err, kept, entries)
	}
}
