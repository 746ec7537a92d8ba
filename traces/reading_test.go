package traces

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

func clfLine(second int, rest string) string {
	return fmt.Sprintf("h - - [01/Aug/1995:00:00:%02d -0400] \"GET %s", second, rest)
}

func TestColumnsAreChosenOrRefused(t *testing.T) {
	const one = "0 c a 5"
	for _, c := range []struct{ content, columns, want string }{
		{"when,who,what,big\n1,c,a,5\n", "time=when,client=WHO,object=3,size=big", one},
		{"when,who,what,big\n1,c,a,5\n", "time=1,client=2,object=3,size=4", one},
		{"a c 5 1\n", "time=4,client=2,object=1,size=3", one},
		{"time,client,url,size\ns,,,kB\n1,c,a,0.005\n", "", one},
		{"time,client,url,size\n1,c,a,5 B\ntime,client,url,size\n2,c,b,n/a\nTotal,,,5\n", "", one},
		{"time,client,url,size\n1,c,a,5\n2,c,b,7,9\n", "", one},
		{"time,client,url,size,status\n1,c,a,5,HIT\n", "status=none", one},
		{`{"a":{"b":1,"c":"c"},"k":"a","n":5}` + "\n", "time=a.b,client=a.c,object=k,size=n", one},
		{clfLine(1, "/\" 200 5\n"), "client=none", "0 ? / 5"},
		{clfLine(1, "/\" 200 5\n"), "size=3", "columns are fixed"},
		{"time,client,url,size,status\n1,c,a,5,HIT\n", "", one},
		{"time,client,url,size,status\n1,c,a,5,done\n", "", `f:2: "done" is not an HTTP status`},
		{"key,size\na,5\n", "time=none", "0 ? a 5"},
		{"time,client,url,size\n1,c,a,1.500\n", "", `f:2: "1.500" is ambiguous`},
		{"time,client,url,size\n1,c,a,big\n", "", `f:2: "big" is not a size`},
		{"time,client,url\n1,c,a\n", "", "f:2: read as a table, which has no sizes"},
		{"time,client,url,size\n", "", "the log is empty"},
		{"when,big,what\n1,5,7\n", "", `no time is found among the fields 1="when" 2="big" 3="what"; choose the columns`},
		{"1,2,3,4\n2,2,3,4\n", "", "--columns time=1,object=NUMBER,size=NUMBER"},
		{"when,who\n1,c\n", "time=whan", `did you mean "when"`},
		{"when,who\n1,c\n", "time=1,object=3", "there is no column 3"},
		{"when,who\n1,c\n", "tyme=1", `did you mean "time"`},
		{`{"at":1,"url":"a"}` + "\n", "", `f:1: no time is found among the fields 1="at" 2="url"`},
		{"[\n {\n  \"time\": 1\n }\n]\n", "", "f: record 1: no object is found"},
		{"#Fields: date time c-ip cs-uri-stem\n2024-03-14 12:00:00 c /a\n", "", "has no sizes"},
		{"<html>\n<p>Not found</p>\n", "", "check that this is a log"},
	} {
		if got := outcome(Reader{Columns: c.columns}, c.content); !strings.Contains(got, c.want) || c.want == one && got != one {
			t.Errorf("%q with %q: got %s, want %s", c.content, c.columns, got, c.want)
		}
	}
}

func TestACutLastLineIsNotASmallerSize(t *testing.T) {
	common, combined := clfLine(1, "/a\" 200 1839\n"), clfLine(1, "/a\" 200 1839 \"-\" \"-\"\n")
	for _, c := range []struct {
		content    string
		cut, doubt bool
	}{
		{content: common + clfLine(2, `/a" 200 18`), cut: true},
		{content: common + clfLine(2, `/a" 20`), cut: true},
		{content: common + clfLine(2, `/a" 200 1839`)},
		{content: common + clfLine(2, "/a\" 200 18\n")},
		{content: common + clfLine(2, `/b" 200 18`), doubt: true},
		{content: combined + clfLine(2, `/b" 200 18`), cut: true},
		{content: combined + clfLine(2, `/b" 200 18 "http://exa`)},
		{content: "1 a 1839\n2 a 18", cut: true},
		{content: "1 a 1839\n2 a", cut: true},
		{content: "time,url,size,note\n1,a,1839,x\n2,b,18", cut: true},
		{content: "time,url,size,note\n1,a,1839,x\n2,b,18,"},
		{content: "time,size,url,note\n1,5,/ab,x\n2,5,/a", cut: true},
		{content: `{"time":1,"url":"a","size":1839}` + "\n" + `{"time":2,"url":"b","size":18`, cut: true},
		{content: formats.SquidExample + "\n" + formats.SquidExample[:70], cut: true},
	} {
		l := mustRead(t, c.content, defaultLimits)
		if s := l.Stats(); s.Skipped["cut_short"] != int64(count(c.cut)) || s.Requests != int64(2-count(c.cut)) || strings.Contains(l.Assumed(), "no line end") != c.doubt {
			t.Errorf("%q: got %+v", c.content, s)
		}
	}
}

func TestRotatedFilesGiveOneLogInAnyOrder(t *testing.T) {
	dir := t.TempDir()
	older, newer := clfLine(1, "/a\" 200 1\n")+clfLine(2, "/b\" 200 2\n"), clfLine(2, "/c\" 200 3\n")+clfLine(3, "/a\" 404 1\n")
	paths := []string{fileIn(t, dir, "log", newer), fileIn(t, dir, "log.0", ""), fileIn(t, dir, "log.1", older)}
	for range 2 {
		l, err := ReadLog(paths...)
		if err != nil {
			t.Fatal(err)
		}
		if want := describe(mustRead(t, older+newer, defaultLimits)); describe(l) != want || !strings.HasSuffix(l.Skipped(), "line 2 of "+dir+"/log") {
			t.Errorf("got %s and %s", describe(l), l.Skipped())
		}
		slices.Reverse(paths)
	}
	for want, extra := range map[string]string{"named twice": dir + "/./log", "notes:1: no header says": fileIn(t, dir, "notes", "hello\n")} {
		if _, err := ReadLog(append(paths, extra)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	const header = "time,client,url,size\n"
	l, err := ReadLog(fileIn(t, dir, "a", header+"12/03/2024 23:59,c,a,1\n"), fileIn(t, dir, "b", header+"13/03/2024 00:00,c,a,1\n"))
	if err != nil || l.Stats().Span != 60 {
		t.Errorf("a later file did not settle the order of dates: %v", err)
	}
}

func TestTrafficFindsTheWebsiteBesideIt(t *testing.T) {
	dir := t.TempDir()
	traffic := fileIn(t, dir, "traffic", "0.5 1 7\n1.5 2 8\n2.5 1 8\n")
	if s, err := (Reader{Format: "cdnsim"}).Stats(Excerpt{}, traffic); err != nil || s.Requests != 3 || s.Bytes != 0 || len(s.Assumed) != 1 {
		t.Errorf("with no sizes: got %+v, %v", s, err)
	}
	fileIn(t, dir, "website", "7 100\n8 20\n")
	if l, err := ReadLog(traffic); err != nil || l.Stats().Bytes != 140 || !strings.Contains(l.Assumed(), "website beside it") {
		t.Errorf("got %v", err)
	}
	if l, err := ReadLog(fileIn(t, dir, "other", "1 7 5\n2 7 5\n")); err != nil || l.Stats().Bytes != 10 {
		t.Errorf("a trace with its own sizes: got %v", err)
	}
}

func TestLimitsOnNames(t *testing.T) {
	few, short := defaultLimits, defaultLimits
	few.names, short.nameBytes = 2, 5
	for _, c := range []struct {
		rows   string
		limits limits
		want   string
	}{
		{"1,c,a,1\n1,d,b,1\n1,c,x,1\n", few, "f:4: there are more than 2 objects"},
		{"1,c,a,1\n1,d,b,1\n1,e,a,1\n", few, "f:4: there are more than 2 clients"},
		{"1,c,abc,1\n1,c,def,1\n", short, "f:3: the names of the objects are longer than 5 bytes"},
	} {
		if _, err := readString(formats.PlainHeader+"\n"+c.rows, c.limits); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestZeroBytesNeverReachAName(t *testing.T) {
	good := clfLine(1, "/\" 200 1\n")
	if s := mustRead(t, strings.Repeat(good, 20)+"\x00\x00"+good, defaultLimits).Stats(); s.Clients != 1 || s.Skipped["malformed"] != 1 {
		t.Errorf("got %+v", s)
	}
}

func TestSkippedLeadsToTheFirstMalformedLine(t *testing.T) {
	l := mustRead(t, clfLine(1, "/\" 200 1\n")+clfLine(1, "/\" 304 0\n")+"noise\nnoise\n", defaultLimits)
	if want := "f: skipped 3 of 4 lines (2 malformed, 1 not modified); first at line 2, and first malformed at line 3; " +
		"ranges and revalidations count with --statuses 200,206,304 (workload.statuses in a scenario)"; l.Skipped() != want {
		t.Errorf("got %s", l.Skipped())
	}
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
