//go:build unix

package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func text(content string, failure error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return errors.Join(err, failure)
	}
}

func expect(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s has %q, %v; want %q", path, got, err, want)
	}
}

func TestAnOutputIsWholeOrAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	full := errors.New("no space left")
	must(t, os.WriteFile("old", []byte("old"), 0o666), os.Symlink("old", "link"))
	for _, path := range []string{"old", "link", "new"} {
		if err := Output(path, text("half", full)); !errors.Is(err, full) {
			t.Errorf("%s: got %v", path, err)
		}
	}
	if err := New("new", text("half", full)); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	if err := New("old", text("new", nil)); !errors.Is(err, fs.ErrExist) {
		t.Errorf("over a file: got %v", err)
	}
	expect(t, "old", "old")
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("left: %v", entries)
	}
}

func TestAnOutputKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	long := strings.Repeat("n", 250)
	must(t, os.Mkdir("d", 0o777), os.WriteFile("old", nil, 0o666), os.Chmod("old", 0o640),
		os.Symlink("../old", "d/link"), os.Symlink("absent", "d/dangling"),
		os.WriteFile("one", nil, 0o666), os.Link("one", "two"))
	for path, target := range map[string]string{"d/link": "old", "d/dangling": "d/absent", "one": "two", long: long} {
		must(t, Output(path, text(path, nil)))
		expect(t, target, path)
	}
	if info, err := os.Stat("old"); err != nil || info.Mode() != 0o640 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestAnOutputGoesIntoPipesAndDescriptors(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, syscall.Mkfifo("pipe", 0o666))
	written := make(chan error)
	go func() { written <- Output("pipe", text("piped", nil)) }()
	expect(t, "pipe", "piped")
	must(t, <-written)

	file, err := os.OpenFile("log", os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	must(t, err, text("a", nil)(file))
	must(t, Output(fmt.Sprint("/dev/fd/", file.Fd()), text("b", nil)), text("c", nil)(file), file.Close())
	expect(t, "log", "abc")
}
