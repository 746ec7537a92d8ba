package input

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"
)

func zipped(s string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = io.WriteString(w, s) // a bytes.Buffer cannot fail
	w.Close()
	return b.String()
}

func lines(r io.Reader) ([]string, error) {
	text, err := NewText("f", r)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	var got []string
	for text.Scan() {
		got = append(got, string(text.Bytes()))
	}
	return got, text.Err()
}

func TestEveryFormGivesTheSameLines(t *testing.T) {
	want := slices.Repeat([]string{"a é", "", "last"}, 200)
	for _, end := range []string{"\n", "\r\n", "\r"} {
		plain := strings.Join(want, end)
		forms := []string{plain, plain + end, "\ufeff" + plain, zipped(plain[:9]) + zipped(plain[9:])}
		for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
			for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
				wide, _ := unicode.UTF16(order, mark).NewEncoder().String(plain)
				forms = append(forms, wide, zipped(wide))
			}
		}
		for i, form := range forms {
			for _, r := range []io.Reader{strings.NewReader(form), iotest.OneByteReader(strings.NewReader(form))} {
				if got, err := lines(r); err != nil || !slices.Equal(got, want) {
					t.Errorf("end %q, form %d: %d lines, error %v", end, i, len(got), err)
				}
			}
		}
	}
}

func TestGzipCutAnywhereIsAnError(t *testing.T) {
	whole := zipped(strings.Repeat("one line\n", 500))
	for n := 2; n < len(whole); n++ {
		if _, err := lines(strings.NewReader(whole[:n])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Errorf("%d of %d bytes: error %v", n, len(whole), err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for content, want := range map[string]string{
		"ok\n" + strings.Repeat("x", MaxLine): "f:2: the line is longer",
		"\x01\x00\x00\x00\x07":                "f: the file is binary",
		"\x28\xb5\x2f\xfd\x00":                "f: the zstd data is cut short",
	} {
		if _, err := lines(strings.NewReader(content)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReadAll(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "f")
	if err := os.WriteFile(path, []byte(zipped("\ufeffa\r\nb\r")), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, limit := range []int64{4, math.MaxInt64} {
		if got, err := ReadAll(path, limit); err != nil || string(got) != "a\nb\n" {
			t.Errorf("limit %d: got %q, %v", limit, got, err)
		}
	}
	for path, want := range map[string]string{path: "longer than 3 bytes", dir: "directory", path + "x": "no such file"} {
		if _, err := ReadAll(path, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestScanDoesNotAllocate(t *testing.T) {
	text, err := NewText("f", strings.NewReader(strings.Repeat("a line\r\n", 2000)))
	if err != nil {
		t.Fatal(err)
	}
	if n := testing.AllocsPerRun(1000, func() { text.Scan() }); n != 0 || text.Line() != 1001 {
		t.Errorf("%v allocations per line, at line %d", n, text.Line())
	}
}

func TestWording(t *testing.T) {
	methods := []string{"random", "il2p", "lat-cdn"}
	for _, c := range [][2]string{
		{(&Error{"f", 3, 7, "m"}).Error(), "f:3:7: m"},
		{(&Error{"f", 3, 0, "m"}).Error(), "f:3: m"},
		{(&Error{Msg: "m"}).Error(), "m"},
		{Unknown("method", "ilp2", methods).Error(), `unknown method "ilp2"; did you mean "il2p"?`},
		{Unknown("method", "LatCDN", methods).Error(), `unknown method "LatCDN"; did you mean "lat-cdn"?`},
		{Unknown("method", "best", methods).Error(), `unknown method "best"; choose from random, il2p, lat-cdn`},
		{Count(999), "999"},
		{Count(-123456), "-123,456"},
		{Count(1234567), "1,234,567"},
		{Quote(strings.Repeat("é", 61)), `"` + strings.Repeat("é", 60) + `"...`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}
