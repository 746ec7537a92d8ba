package traces

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
)

// story is what most samples tell, as describe words it. They also have a 404.
const story = "0 ann /a?q=1 1500; 2 ::1 /café 20; 63 ann /a?q=1 1500"

// samples are written from each format's description. Those with a separator are tables.
var samples = []struct{ name, format, separator, content, want string }{
	{name: "combined", format: "clf", content: `::1 - - [14/Mar/2024:13:00:02 +0100] "GET /café HTTP/1.1" 200 20 "-" "a \"b\", time id"
ann - - [14/Mar/2024:12:00:00 +0000] "GET /a?q=1 HTTP/1.1" 200 1500 "-" "-" 0.003
ann - - [14/Mar/2024:12:00:09 +0000] "GET /b HTTP/1.1" 404 9 "-" "-"
ann - - [14/Mar/2024:06:31:03 -0530] "GET /a?q=1 HTTP/1.1" 200 1500 "-" "-"
`},
	{name: "virtual host", format: "clf", content: `site.org:80 ann - - [2024-03-14T12:00:00+00:00] "GET /a?q=1 HTTP/1.1" 200 1500
SITE.org:443 ::1 - bob [14/Mar/2024:12:00:02 +0000] "GET /café HTTP/2.0" 200 20
site.org ann - - [Thu Mar 14 12:01:03 2024] "GET /a?q=1" 200 1500
`},
	{name: "two hosts", format: "clf", want: "0 h a.org/ 1; 1 h b.org/ 2; 2 h a.org/ 1", content: `a.org h - - [14/Mar/2024:12:00:00 +0000] "GET /" 200 1
b.org h - - [14/Mar/2024:12:00:01 +0000] "GET /" 200 2
a.org h - - [14/Mar/2024:12:00:02 +0000] "GET /" 200 1
`},
	{name: "Calgary", format: "clf", want: "0 local index.html 150; 1 remote 1.gif 1210", content: `local - - [24/Oct/1994:13:41:41 -0600] "GET index.html HTTP/1.0" 200 150
remote - - [24/Oct/1994:13:41:42 -0600] "GET 1.gif HTTP/1.0" 200 1210
`},
	{name: "EPA", format: "clf", content: `ann [29:23:59:00] "GET /a?q=1 HTTP/1.0" 200 1500
::1 [29:23:59:02] "GET /café" 200 20
ann [30:00:00:01] "GET /b HTTP/1.0" 404 -
ann [30:00:00:03] "GET /a?q=1 HTTP/1.0" 200 1500
`},
	{name: "SDSC", format: "sdsc", want: "0 1+1 /a.gif 7; 63 2+1 /café 7", content: `1+1: Tue Aug 22 00:00:00 1995 (/a.gif): Sent binary: GET /a.gif HTTP/1.0
1+1: Tue Aug 22 00:00:01 1995 (): File does not exist: GET /b HTTP/1.0
1+1: Tue Aug 22 00:00:02 1995 (/a.gif): Sent HTTP/1.0 header: HEAD /a.gif HTTP/1.0
2+1: Tue Aug 22 00:01:03 1995 (/café): Sent text: GET /café HTTP/1.0
`},
	{name: "IIS", format: "w3c", content: `#Software: Microsoft Internet Information Services 10.0
#Date: 2024-03-14 23:59:00
#Fields: time s-ip cs-method cs-uri-stem cs-uri-query c-ip sc-status sc-substatus sc-bytes cs-bytes time-taken
23:59:00 192.0.2.1 GET /a q=1 ann 200 0 1500 300 15
23:59:02 192.0.2.1 GET /café - ::1 200 0 20 300 15
#Fields: date time sc-bytes c-ip cs(User-Agent) cs-method cs-uri sc-status
2024-03-15 00:00:01 9 ann - GET /b 404
2024-03-15 00:00:03 1500 ann "A B" GET /a?q=1 200
`},
	{name: "CloudFront", format: "w3c", content: "#Version: 1.0\n#Fields: date time sc-bytes c-ip cs-method cs(Host) cs-uri-stem sc-status cs-uri-query\n" +
		"2024-03-14\t12:00:00\t1500\tann\tGET\td.net\t/a\t200\tq=1\n2024-03-14\t12:00:02\t20\t::1\tGET\td.net\t/café\t200\t-\n" +
		"2024-03-14\t12:00:02\t0\t::1\tGET\td.net\t/b\t000\t-\n2024-03-14\t12:01:03\t1500\tann\tGET\td.net\t/a\t200\tq=1\n"},
	{name: "Squid", format: "squid", content: `1710417602.010     10 ::1 TCP_HIT/200 20 GET /café - HIER_NONE/- text/html
1710417603.500   3500 ann TCP_MISS/200 1500 GET /a?q=1 - HIER_DIRECT/192.0.2.9 text/html
1710417604.000      1 ann TCP_TUNNEL/200 9 CONNECT b.org:443 - HIER_DIRECT/192.0.2.9 -
1710417663.000      0 ann TCP_MEM_HIT/200 1500 GET /a?q=1 - HIER_NONE/- text/html
`},
	{name: "nginx", format: "json", content: `{"time_local":"14/Mar/2024:12:00:00 +0000","remote_addr":"ann","host":"s","request":"GET /a?q=1 HTTP/1.1","status":"200","body_bytes_sent":"1500","request_time":"0.1"}
{"time_local":"14/Mar/2024:12:00:02 +0000","remote_addr":"::1","host":"s","request":"GET /café HTTP/1.1","status":"200","body_bytes_sent":"20","request_time":"0.1"}
{"time_local":"14/Mar/2024:12:00:02 +0000","remote_addr":"::1","host":"s","request":"POST /b HTTP/1.1","status":"200","body_bytes_sent":"9","request_time":"0.1"}
{"status":"200","time_local":"14/Mar/2024:12:01:03 +0000","remote_addr":"ann","host":"s","request":"GET \/a?q=\u0031 HTTP/1.1","body_bytes_sent":"1500"}
`},
	{name: "Caddy", format: "json", content: `{"level":"info","ts":1710417599.5,"msg":"cleaning","path":"/data"}
{"ts":1710417600.25,"request":{"remote_addr":"ann","method":"GET","uri":"/a?q=1","size":3,"headers":{"Size":["1"],"Url":"x"},"tls":{}},"bytes_read":0,"size":1500,"status":200}
{"ts":1710417602.25,"request":{"remote_addr":"[::1]:5021","method":"GET","uri":"/café","headers":{"A":[{"uri":"]"}]}},"size":20,"status":200}
{"ts":1710417663.25,"request":{"remote_addr":"ann","method":"GET","uri":"/a?q=1"},"size":1500,"status":200}
`},
	{name: "Cloudflare", format: "json", content: `[{"ClientIP":"ann","ClientRequestMethod":"GET","ClientRequestURI":"/a?q=1","EdgeEndTimestamp":1,"EdgeResponseBytes":1500,"EdgeResponseStatus":200,"EdgeStartTimestamp":1710417600000000123},
{"ClientIP":"::1","ClientRequestMethod":"GET","ClientRequestURI":"/café","EdgeResponseBytes":20,"EdgeResponseStatus":200,"EdgeStartTimestamp":1710417602000000000},
{"ClientIP":"ann","ClientRequestMethod":"GET","ClientRequestURI":"/a?q=1","EdgeResponseBytes":1500,"EdgeResponseStatus":200,"EdgeStartTimestamp":1710417663000000000}
]
`},
	{name: "Google Cloud", format: "json", want: "0 ann /café 20", content: `{"httpRequest":{"requestMethod":"GET","requestUrl":"/café","requestSize":"5","status":200,"responseSize":"20","remoteIp":"ann"},"timestamp":"2024-03-14T12:00:00.5Z"}` + "\n"},
	{name: "table", format: "csv", separator: ",", content: "time,client,url,status,size\n0.5,ann,/a?q=1,200,1500\n2.5,::1,/café,200,20\n3.25,ann,/b,404,9\n63.5,ann,/a?q=1,200,1500\n"},
	{name: "table with units", format: "csv", separator: "\t", content: "size_kB\tdate\ttime\tpath\thost\n1.5\t2024-03-14\t12:00:00\t/a?q=1\tann\n0.02\t2024-03-14\t12:00:02\t/café\t::1\n1.5\t2024-03-14\t12:01:03\t/a?q=1\tann\n"},
	{name: "time id size", format: "time-id-size", separator: " ", want: "0 ? a 1500; 2 ? café 20; 63 ? a 1500", content: "0.5 a 1500\n2.5 café 20\n63.5 a 1500\n"},
	{name: "CDNsim", format: "cdnsim", separator: " ", want: "0 1 a 7; 2 2 café 7; 63 1 a 7", content: "0.5 1 a\n2.5 2 café\n63.5 1 a\n"},
	{name: "oracleGeneral", format: "oracle-general", want: "0 ? 5 10; 2 ? 6 20", content: oracleOf([3]uint64{1, 5, 10}, [3]uint64{3, 6, 20})},
	{name: "World Cup", format: "worldcup98", want: "0 7 5 10; 3 8 6 20", content: worldCupOf(0, 7, 5, 10, 0, 1<<6|2) + worldCupOf(1, 7, 5, 0, 0, 13) +
		worldCupOf(1, 7, 5, 10, 1, 2) + worldCupOf(2, 7, 5, 1<<32-1, 0, 2) + worldCupOf(3, 8, 6, 20, 0, 2<<6|2)},
}

func worldCupOf(second, client, object, size uint32, method, status byte) string {
	var b []byte
	for _, field := range []uint32{893964617 + second, client, object, size} {
		b = binary.BigEndian.AppendUint32(b, field)
	}
	return string(append(b, method, status, 1, 33))
}

// describe lists the records as seconds after the first, client, object and size.
func describe(l *Log) string {
	var all []string
	first, _ := l.stamped()()
	err := drain(l.stamped(), func(r record) error {
		client := l.clients[r.client]
		if strings.HasPrefix(client, "assumed-") {
			client = "?"
		}
		all = append(all, fmt.Sprint(float64(r.stamp-first.stamp)/1e6, " ", client, " ", l.objects[r.object], " ", r.size))
		return nil
	})
	if err != nil {
		return err.Error()
	}
	return strings.Join(all, "; ")
}

// outcome is the description of a log, or else its error.
func outcome(r Reader, content string) string {
	l, err := r.readString(content, defaultLimits)
	if err != nil {
		return err.Error()
	}
	return describe(l)
}

func readerFor(format string) Reader {
	return Reader{ObjectSize: 7 * int64(count(format == "sdsc" || format == "cdnsim"))}
}

func TestEachFormatIsRecognisedInEverySavedForm(t *testing.T) {
	for _, s := range samples {
		t.Run(s.name, func(t *testing.T) {
			want, reader := s.want, readerFor(s.format)
			if want == "" {
				want = story
			}
			for _, reader.Format = range []string{s.format, ""} {
				if got := outcome(reader, s.content); got != want {
					t.Fatalf("as %q: got %s, want %s", reader.Format, got, want)
				}
			}
			var forms []inputtest.Form
			switch {
			case s.format == "oracle-general" || s.format == "worldcup98":
				forms = inputtest.Packed(s.content)
			case s.format == "csv":
				forms = inputtest.Headed(s.content, s.separator)
			case s.separator != "":
				forms = append(inputtest.Table(s.content, s.separator), inputtest.Form{Name: "title", Content: "Monday's trace\n\n" + s.content})
			default:
				forms = inputtest.Text(s.content)
			}
			inputtest.Same(t, s.content, forms, func(path string) (string, error) {
				l, err := reader.ReadLog(path)
				if err == nil && l.Stats().Format != s.format {
					err = fmt.Errorf("read as %s", l.Stats().Format)
				}
				if err != nil {
					return "", err
				}
				return describe(l), nil
			})
		})
	}
}

func TestSizesInEverySavedForm(t *testing.T) {
	read := func(path string) (string, error) {
		list, err := readSizes(path)
		if err != nil {
			return "", err
		}
		return fmt.Sprint(list.objects.names, list.sizes), nil
	}
	const bare, headed = "a 1500.25\ncafé 20\n", "object,size (kB)\na,1.5\ncafé,0.02\n"
	inputtest.Same(t, bare, append(inputtest.Table(bare, " "), inputtest.Headed(headed, ",")...), read)
}

// fuzzFormat holds a reader to a replay that agrees with its count, and that the
// plain format gives back.
func fuzzFormat(f *testing.F, format string) {
	for _, s := range samples {
		if s.format == format || format == "" {
			f.Add(s.content)
		}
	}
	reader := readerFor(format)
	reader.Format = format
	f.Fuzz(func(t *testing.T, content string) { checkReplay(t, reader, content) })
}

func checkReplay(t *testing.T, reader Reader, content string) {
	l, err := reader.readString(content, defaultLimits)
	if err != nil {
		return
	}
	defer l.Close()
	requests := play(t, l)
	for _, format := range []string{"csv", "detailed-csv"} {
		back, err := Reader{Statuses: []int{200, 206, 304}}.readString(written(t, l, format), defaultLimits)
		if err != nil {
			t.Fatalf("%q as %s: %v", content, format, err)
		}
		if int64(len(requests)) != l.Stats().Requests || !reflect.DeepEqual(play(t, back), requests) || back.Stats().Bytes != l.Stats().Bytes {
			t.Errorf("%q: read %s, then %s", content, describe(l), describe(back))
		}
		back.Close()
	}
}

func FuzzFormats(f *testing.F)    { fuzzFormat(f, "") }
func FuzzCLF(f *testing.F)        { fuzzFormat(f, "clf") }
func FuzzW3C(f *testing.F)        { fuzzFormat(f, "w3c") }
func FuzzSquid(f *testing.F)      { fuzzFormat(f, "squid") }
func FuzzJSON(f *testing.F)       { fuzzFormat(f, "json") }
func FuzzTable(f *testing.F)      { fuzzFormat(f, "csv") }
func FuzzSDSC(f *testing.F)       { fuzzFormat(f, "sdsc") }
func FuzzTimeIDSize(f *testing.F) { fuzzFormat(f, "time-id-size") }
func FuzzCDNsim(f *testing.F)     { fuzzFormat(f, "cdnsim") }
func FuzzOracle(f *testing.F)     { fuzzFormat(f, "oracle-general") }
func FuzzWorldCup(f *testing.F)   { fuzzFormat(f, "worldcup98") }

func FuzzSizes(f *testing.F) {
	f.Add("object;size (kB)\na;1,5\n\"b c\";2\n")
	f.Fuzz(func(t *testing.T, content string) {
		if list, err := readSizes(fileOf(t, content)); err == nil {
			if _, err := list.site(); err != nil {
				t.Errorf("%q: %v", content, err)
			}
		}
	})
}
