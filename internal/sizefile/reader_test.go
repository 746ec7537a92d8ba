package sizefile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input"
)

// read lists the rows of a file as "name=bytes", up to the first error.
func read(t *testing.T, content string) string {
	text, err := input.NewText("sizes", strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	defer text.Close()
	var rows []string
	for r := NewReader(text); r.Scan(); {
		size, err := r.Size()
		if err != nil {
			return err.Error()
		}
		rows = append(rows, fmt.Sprintf("%s=%d", r.Object(), size))
	}
	return strings.Join(rows, " ")
}

func TestFormsOfAFile(t *testing.T) {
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
		if got := read(t, content); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestUnitsAndColumnsAreNeverIgnored(t *testing.T) {
	for content, want := range map[string]string{
		"a 1\n%7Eann 2\n":                       "a=1 %7Eann=2",
		"%7Eann 2\n% 1998 crawl\n%rows 2\n":     "%7Eann=2",
		"% one, two\n5\n":                       "=5",
		"object,size (kB)\na,2\nb,5B\n":         "a=2000 b=5",
		"object size (kB)\na 2\n":               "a=2000",
		"size in MB name\n2 a\n":                "a=2000000",
		"id;hits;Size_KiB\na;3;2\n":             "a=2048",
		"size (kB)\n2\n3\n":                     "=2000 =3000",
		"thing,weight (kB)\na,2\n":              "a=2000",
		"Sizes in kB\na 2\n":                    "a=2000",
		"A site of 5 GB\na 2\n":                 "a=2",
		"Size of each object\n1 500\n":          "1=500",
		"Size list\n1 500\n":                    "1=500",
		"a 2 kB\n":                              "a=2000",
		"a,2,kB\n":                              "a=2000",
		"a 2 WEB\n":                             "a=2",
		"size name\n2 kB a\n7 b\n":              "a=2000 b=7",
		"id,size,class\na,2,MB\n":               "a=2",
		"id,size,unit\na,2,MB\n":                "a=2000000",
		"id,hits,size\na,3,50\n":                "a=50",
		"thing,hits,file size\na,3,50\n":        "a=50",
		"size,id\n50,7\n":                       "7=50",
		"Crawl of 1998\nid,hits,size\n1,3,50\n": "1=50",
		"a 2MB\nb 1\n":                          "a=2000000 b=1",
		"size 5\nid 6\n":                        "size=5 id=6",
	} {
		if got := read(t, content); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestABadFirstRowIsNotATitle(t *testing.T) {
	for _, content := range []string{"7 NaN\n8 5\n", "a -1\nb 2MB\n", "a -1kB\nb 2\n"} {
		if got := read(t, content); !strings.Contains(got, "is not a size") {
			t.Errorf("%q: got %s", content, got)
		}
	}
}
