package formats

import (
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

const when = " [01/Aug/1995:00:00:01 -0400] "

func parseCLF(line string) (e Entry, why Reason, err error) {
	why, err = (&clfParser{file: &File{clock: new(clock.Clock)}}).parseLine([]byte(line), &e)
	return e, why, err
}

func TestCLFRequests(t *testing.T) {
	for _, c := range []struct {
		line, client, target string
		size                 int64
	}{
		{`h - -` + when + `"GET /a?b=1 HTTP/1.0" 200 18`, "h", "/a?b=1", 18},
		{`::1 - Ann Lee` + when + `"GET /" 200 0`, "::1", "/", 0},
		{`site:80 h - -` + when + `"GET /" 200 1`, "h", "/", 1},
		{`h, proxy - -` + when + `"GET /" 200 1`, "h", "/", 1},
		{`h id u` + when + `"GET /a b.html  HTTP/1.1" 200 5 "-" "x \" 404 9"`, "h", "/a b.html", 5},
		{`h - -` + when + `"GET /a\" 404 1 HTTP/1.1" 200 5`, "h", `/a\" 404 1`, 5},
		{`h - -` + when + `"GET /a\\" 200 5`, "h", `/a\\`, 5},
		{`h - -` + when + `"GET /a">b HTTP/1.0" 200 5`, "h", `/a">b`, 5},
	} {
		e, why, err := parseCLF(c.line)
		if err != nil || why != NotSkipped || string(e.Client) != c.client || string(e.Target) != c.target || e.Size != c.size {
			t.Errorf("%s: got %v, %q, %q, %d", c.line, err, e.Client, e.Target, e.Size)
		}
	}
}

func TestCLFSkips(t *testing.T) {
	const good = `h - -` + when + `"GET /a HTTP/1.0" 200 5`
	for _, c := range []struct {
		old, new string
		want     Reason
	}{
		{"GET", "HEAD", NotGet}, {"GET /a HTTP/1.0", "-", NotGet},
		{"200", "304", NotModified}, {"200", "302", Redirect}, {"200", "206", PartialContent},
		{"200", "503", Failed}, {"200", "204", OtherStatus}, {" 5", " -", NoSize},
		{" 5", "", Malformed}, {" 5", " 5x", Malformed}, {" 5", " -5", Malformed}, {" 5", " 99999999999999999999", Malformed},
		{"/a ", "", Malformed}, {"h - -", "2026-03-02T10:01:34Z stdout F", Malformed},
		{"01/Aug", "31/Feb", Malformed}, {":00:00", ":24:00", Malformed}, {"-0400", "-0460", Malformed},
	} {
		line := strings.Replace(good, c.old, c.new, 1)
		if _, got, _ := parseCLF(line); got != c.want {
			t.Errorf("%s: got %d, want %d", line, got, c.want)
		}
	}
}

func TestWhatStandsBeforeTheClient(t *testing.T) {
	for before, want := range map[string]string{ // the host, and then the client
		"<134>2026-03-02T10:37:20Z cache-fra1 edge[41]: 192.0.2.1 - -": " 192.0.2.1",
		"<134>192.0.2.1 - -": " 192.0.2.1",
		"<190>1 2026-03-02T10:37:20Z edge1.example.net nginx - - - 192.0.2.1 - -":     " 192.0.2.1",
		`<190>1 2026-03-02T10:37:20Z 10.0.0.5 nginx 7 - [meta x="1"] 192.0.2.1 - ann`: " 192.0.2.1",
		"Mar  2 10:22:24 edge1.example.net 192.0.2.1 - -":                             " 192.0.2.1",
		"Mar  2 10:22:24 10.0.0.5 nginx: pc.example.net - -":                          " pc.example.net",
		"Mar  2 10:22:24 edge1 nginx: a.org 192.0.2.1 - -":                            "a.org 192.0.2.1",
		"2026-03-02T10:01:34.0Z 192.0.2.1 - -":                                        " 192.0.2.1",
		"1772446635 192.0.2.1 - -":                                                    " 192.0.2.1",
		"2026-03-02T10:01:34.0Z stdout F a.org:443 192.0.2.1:5000 - -":                "a.org:443 192.0.2.1",
		"[pod/web-1/nginx] 2001:db8::1 - -":                                           " 2001:db8::1",
		"web-1  | 192.0.2.1 - Ann Lee":                                                " 192.0.2.1",
		"edge1: 192.0.2.1 - -":                                                        " 192.0.2.1",
		"/var/log/access.log.2.gz:2001:db8::1 - -":                                    " 2001:db8::1",
		"access.log:17:2001:db8::1 - -":                                               " 2001:db8::1",
		"access.log:17:pc.example.net - -":                                            " pc.example.net",
		"access.log:a.org:443 192.0.2.1 - -":                                          "a.org:443 192.0.2.1",
		"a.org 192.0.2.1, 10.0.0.1, 10.0.0.2 - -":                                     "a.org 192.0.2.1",
		"[2001:db8::1]:5000 - -":                                                      " 2001:db8::1",
		"::ffff:192.0.2.1 - -":                                                        " 192.0.2.1",
		"192.0.2.1 - [192.0.2.1] - -":                                                 " 192.0.2.1",
	} {
		e, why, err := parseCLF(before + when + `"GET / HTTP/1.1" 200 5`)
		if got := string(e.Host) + " " + string(e.Client); err != nil || why != NotSkipped || got != want {
			t.Errorf("%s: got %q (%d, %v), want %q", before, got, why, err, want)
		}
	}
}
