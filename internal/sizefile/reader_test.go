package sizefile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input"
)

// read lists the rows of a file as "name=bytes", up to the first error.
func read(t *testing.T, content string, dialect Dialect) string {
	text, err := input.NewText("sizes", strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	defer text.Close()
	var rows []string
	for r := NewReader(text, dialect); r.Scan(); {
		size, err := r.Size()
		if err != nil {
			return err.Error()
		}
		rows = append(rows, fmt.Sprintf("%s=%d", r.Object(), size))
	}
	return strings.Join(rows, " ")
}

func TestBothDialectsReadTheseAlike(t *testing.T) {
	for content, want := range map[string]string{
		"a 1500.5 0\nb 1e3 x\n":                 "a=1501 b=1000",
		"1 2MB\nb 5\nc 1.5 KiB\n":               "1=2000000 b=5 c=1536",
		"bytes,url\n7,/a\n2kB,/b\n":             "/a=7 /b=2000",
		"1998 crawl\nObject;Size\na;1,5\nb;2\n": "a=2 b=2",
		"# one\n% two\na 1\n% and three\nb 2\n": "a=1 b=2",
		"5\n7kB\n":                              "=5 =7000",
		"a 9007199254740993\n":                  "a=9007199254740993",
		"a 1\nb -7\n":                           `"-7" is not a size; give bytes, 0 or more, as in 1500 or 2MB`,
	} {
		for _, dialect := range []Dialect{ForSite, ForLog} {
			if got := read(t, content, dialect); got != want {
				t.Errorf("%q in dialect %d: got %s, want %s", content, dialect, got, want)
			}
		}
	}
}

func TestTheDialectSettlesTwoReadings(t *testing.T) {
	for _, c := range []struct{ content, site, log string }{
		{"a 1\n%7Eann 2\n", "a=1", "a=1 %7Eann=2"},
		{"object,size (kB)\na,2\n", "a=2", "a=2000"},
		{"a 2 kB\n", "a=2000", "a=2"},
		{"id,hits,size\na,3,50\n", "a=50", "a=3"},
		{"Total 5kB\na 1\n", "Total=5000 a=1", "a=1"},
	} {
		if site, log := read(t, c.content, ForSite), read(t, c.content, ForLog); site != c.site || log != c.log {
			t.Errorf("%q: got %s for a site and %s for a log, want %s and %s", c.content, site, log, c.site, c.log)
		}
	}
}

func TestABadFirstRowOfALogIsNotATitle(t *testing.T) {
	for _, content := range []string{"7 NaN\n8 5\n", "a -1\nb 2MB\n"} {
		if got := read(t, content, ForLog); !strings.Contains(got, "is not a size") {
			t.Errorf("%q: got %s", content, got)
		}
	}
}
