package runner

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
)

func TestATaskNoticesAnInputThatChangesUnderIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "edges.txt")
	rewrite := func(text string, year int) {
		at := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)
		if os.WriteFile(path, []byte(text), 0o666) != nil || os.Chtimes(path, at, at) != nil {
			t.Fatal("cannot write", path)
		}
	}
	rewrite("0 1\n", 2001)
	sum, sumErr := input.Checksum(path)
	info, statErr := os.Stat(path)
	if sumErr != nil || statErr != nil {
		t.Fatal(sumErr, statErr)
	}
	w := &watchedInputs{frozen: []results.Input{{Path: path, SHA256: sum}}, seen: []fs.FileInfo{info}}
	rewrite("0 1\n", 2002)
	if err := w.verify(); err != nil {
		t.Errorf("the same bytes with a new time: %v", err)
	}
	rewrite("0 2\n", 2003)
	if err := w.verify(); err == nil || !strings.Contains(err.Error(), "edges.txt has changed") {
		t.Errorf("other bytes of the same size: got %v", err)
	}
}
