package traces

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
)

// A logged is a line that a test writes in many layouts.
type logged struct {
	at                   time.Time
	client, host, method string
	path, query          string
	status, size         int
	hit                  bool
}

// visits returns random lines, and the requests among them as describe words them. Each
// path is another object on each of the hosts.
func visits(seed uint64, hosts ...string) (lines []logged, want string) {
	rng := rand.New(rand.NewPCG(seed, 0))
	start := time.Date(2026, 3, 2, 10, 0, 0, 0, time.UTC)
	var requests []string
	for i := range 30 {
		object, host := rng.IntN(4), rng.IntN(len(hosts))
		l := logged{
			at: start.Add(time.Duration(i) * 3 * time.Second), host: hosts[host], method: "GET", status: 200, hit: i%4 > 0,
			client: []string{"192.0.2.1", "198.51.100.20", "203.0.113.7", "2001:db8::5"}[rng.IntN(4)],
			path:   []string{"/a.js", "/a.js", "/img/b.png", "/"}[object], query: []string{"v=1", "v=2", "", ""}[object],
			size: 1000 + 170*object + 31*host,
		}
		switch i % 10 {
		case 3:
			l.method = "POST"
		case 7:
			l.status = 404
		default:
			name := l.target()
			if len(hosts) > 1 {
				name = l.host + name
			}
			requests = append(requests, fmt.Sprint(3*i, " ", l.client, " ", name, " ", l.size))
		}
		lines = append(lines, l)
	}
	return lines, strings.Join(requests, "; ")
}

func (l logged) target() string { return strings.TrimSuffix(l.path+"?"+l.query, "?") }

// write fills in a layout. Its marks are in guillemets, which no log has.
func (l logged) write(layout string, number int) string {
	pick := func(hit, miss string) string { return map[bool]string{true: hit, false: miss}[l.hit] }
	withPort := fmt.Sprintf("%s:%d", l.client, 40000+number)
	if strings.Contains(l.client, ":") {
		withPort = fmt.Sprintf("[%s]:%d", l.client, 40000+number)
	}
	return strings.NewReplacer(
		"«clf»", l.at.Format(clock.CLFLayout), "«iso»", l.at.Format("2006-01-02T15:04:05.000Z"),
		"«unix»", fmt.Sprint(l.at.Unix()), "«bsd»", l.at.Format(time.Stamp), "«slashes»", l.at.Format("2006/01/02 15:04:05.000"),
		"«haproxy»", l.at.Format("02/Jan/2006:15:04:05.000"), "«ip»", l.client, "«ip:port»", withPort,
		"«host»", l.host, "«method»", l.method, "«path»", l.path, "«query»", l.query, "«target»", l.target(),
		"«request»", l.method+" "+l.target()+" HTTP/1.1", "«status»", fmt.Sprint(l.status), "«size»", fmt.Sprint(l.size),
		"«HIT»", pick("HIT", "MISS"), "«id»", fmt.Sprintf("f%07x", 7919*number+13), "«n»", fmt.Sprint(number+1),
	).Replace(layout)
}

func writeLog(lines []logged, layout string) string {
	var text strings.Builder
	for i, l := range lines {
		text.WriteString(l.write(layout, i) + "\n")
	}
	return text.String()
}

const (
	combinedLine = `«ip» - - [«clf»] "«request»" «status» «size» "-" "Mozilla/5.0 (X11; Linux, like Gecko)"`
	jsonLine     = `{"ts":«unix»,"client_ip":"«ip»","request":"«request»","status":«status»,"bytes":«size»}`
)

// layouts are written from each vendor's description. Those with «host» are tried on two sites.
var layouts = []struct{ name, format, header, line, logFormat string }{
	{name: "HAProxy", format: "haproxy", line: `«ip»:51234 [«haproxy»] web~ cache/c1 0/0/1/2/3 «status» «size» - - ---- 4/4/0/0/0 0/0 "«request»"`},
	{name: "HAProxy with captures", format: "haproxy", line: `«ip»:51234 [«haproxy»] web b/<NOSRV> 0/-1/-1/2/+3 «status» +«size» - - LR-- 4/4/0/0/0 0/0 {«host»|A B} {x} "«request»" 0/0/0/0/0`},
	{name: "Envoy", format: "envoy", line: `[«iso»] "«request»" «status» - 0 «size» 3 2 "«ip», 10.0.0.1" "A B" "«id»" "«host»" "10.0.0.2:80"`},
	{name: "Istio", format: "envoy", line: `[«iso»] "«request»" «status» - via_upstream - "-" 0 «size» 3 2 "-" "A" "«id»" "«host»" "10.0.0.2:80" inbound|80|| 127.0.0.6:5 10.0.0.2:80 «ip:port» - default`},
	{name: "Classic Load Balancer", format: "aws-elb", line: `«iso» lb «ip:port» 10.0.0.1:80 0.000073 0.001048 -1 «status» «status» 0 «size» "«request»" "A; B" - -`},
	{name: "S3", format: "aws-s3", line: `79a5 «host» [«clf»] «ip» arn:aws:iam::1:user/a «id» REST.«method».OBJECT k "«request»" «status» - «size» «size» 70 10 "-" "A" -`},
	{name: "Bunny", format: "bunny", line: `«HIT»|«status»|«unix»000|«size»|390|«ip»|-|«target»|WA|A B|«id»|US`},
	{name: "KeyCDN", format: "keycdn", line: `«unix».000|usla|«ip»|«status»|«size»|uid1|zid4|«host»|«HIT»|"«request»"|[«clf»]|"-"|"A B"|https|TLSv1.2|US|CA|"AS1 A, B"|-`},
	{name: "Alibaba", format: "alibaba", line: `[«clf»] «ip» - 1542 "-" "«method» «target»" «status» 191 «size» «HIT» "A" "text/html"`},
	{name: "Nginx Proxy Manager", format: "nginx-proxy-manager", line: `[«clf»] «HIT» 502, 200 «status» - «method» https «host» "«target»" [Client «ip»] [Length «size»] [Gzip -] "A" "-"`},
	{name: "Heroku", format: "logfmt", line: `«iso» heroku[router]: at=info method=«method» path="«target»" host=«host» request_id=«id» fwd="«ip»" dyno=web.1 connect=1ms service=18ms status=«status» bytes=«size» protocol=https`},
	{name: "LTSV", format: "ltsv", line: "time:[«clf»]\thost:«ip»\tvhost:«host»\treq:«request»\tstatus:«status»\tsize:«size»\treqtime:0.003"},
	{name: "lighttpd", format: "clf", line: `«ip» «host» - [«clf»] "«request»" «status» «size» "-" "A"`},
	{name: "a host before the request", format: "clf", line: `«ip» - - [«clf»] «host» "«request»" «status» «size»`},
	{name: "keyed further fields", format: "clf", line: combinedLine + ` rt=0.003 host="«host»" cs=«HIT»`},
	{name: "a machine's name at the end", format: "clf", line: combinedLine + ` edge«n».example.net`},
	{name: "a request's id in front", format: "clf", line: `«id» ` + combinedLine},
	{name: "behind a proxy", format: "clf", line: `10.0.0.1 - - [«clf»] "«request»" «status» «size» "-" "A" "«ip», 10.9.9.9" 10.0.0.«n»:80`},
	{name: "a time that is a duration", format: "json", line: `{"time":0.00«n»,"logged_at":"«iso»","peerAddr":"«ip:port»","verb":"«method»","link":"«target»","rc":«status»,"out_bytes":«size»,"in_bytes":9}`},
	{name: "a level for a status", format: "json", line: `{"date":"«iso»","status":"info","path":"/var/log/a.log","http":{"method":"«method»","status_code":«status»,"url":"«target»"},"network":{"client":{"ip":"«ip»"},"bytes_written":«size»}}`},
	{name: "JSON behind a proxy", format: "json", line: `{"time":"«iso»","remote_addr":"10.0.0.1","http_x_forwarded_for":"«ip»,10.0.0.9","method":"«method»","uri":"«path»","args":"«query»","host":"«host»","status":"«status»","size":«size»}`},
	{name: "a path beside its URL", format: "json", line: `{"id":"«id»","path":"«path»","service":{"host":"up.local","created_at":1614232642},"proxy":{"path":"«target»","method":"«method»","clientIp":"«ip»","statusCode":«status»,"responseByteSize":«size»,"headers":{"host":"«host»"}},"started_at":«unix»000}`},
	{name: "OpenTelemetry", format: "json", line: `{"Timestamp":"«unix»000000000","attributes":{"http.request.method":"«method»","url.path":"«path»","url.query":"«query»","server.address":"«host»","client.address":"«ip»","http.response.status_code":«status»,"http.request.body.size":3,"http.response.body.size":«size»}}`},
	{name: "a size in a header", format: "json", line: `{"time":«unix»000,"hostname":"pod«n»","req":{"method":"«method»","url":"«path»","RawQueryText":"«query»","remoteAddress":"«ip»"},"res":{"statusCode":«status»,"headers":{"content-length":"«size»"}}}`},
	{name: "a host in quotes", format: "clf", line: `"«host»" ` + combinedLine},
	{name: "a console with the time", format: "json", line: "«slashes»\t\x1b[34mINFO\x1b[0m\thandled\t" + `{"request": {"remote_ip": "«ip»", "method": "«method»", "uri": "«target»", "headers": {"A": ["«id»"]}}, "size": «size», "status": «status»}`},
	{name: "a table with odd names", format: "csv", header: "id,seen,visitor,action,thing,result,octets (bytes)\n", line: `«n»,«iso»,«ip»,«method»,«target»,«status»,«size»`},
	{
		name: "nginx's directive", format: "log-format", line: `«unix».000|«ip», 10.0.0.1|«host»«target»|«method» 458 «size» «status» "a \"b\" c" 502, 200`,
		logFormat: "log_format  cdn escape=default '$msec|$http_x_forwarded_for|$host$uri$is_args$args|' # it's long\n" +
			`    '$request_method $request_length $body_bytes_sent $status "$http_user_agent" $upstream_status';`,
	},
	{
		name: "nginx's bare pattern", format: "log-format", line: `"«ip»" «clf» «request» «status» «size» A B`,
		logFormat: `"$remote_addr" $time_local $request $status ${body_bytes_sent} $http_user_agent`,
	},
	{
		name: "Apache's directive", format: "log-format", line: "«host»:443 «ip» [«clf»]\t«method» «target» 1500 «status» «size» \"-\" 100%",
		logFormat: `LogFormat "%v:%p %a %t\t%m %U%q %D %>s %O \"%!200,304{Referer}i\" 100%%" mine`,
	},
	{
		name: "Apache's own time", format: "log-format", line: `«slashes» «ip» "«request»" «status» «size» «HIT»`,
		logFormat: `%{%Y/%m/%d %T}t.%{msec_frac}t %h \"%r\" %s %b %{Varnish:hitmiss}x`,
	},
	{name: "GoAccess", format: "log-format", line: combinedLine, logFormat: `%h %^[%d:%t %^] "%r" %s %b "%R" "%u"`},
	{name: "a nickname", format: "log-format", line: combinedLine, logFormat: "COMBINED"},
}

func quoteJSON(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}

// wrappings put a line in what syslog, containers, collectors and spreadsheets do.
var wrappings = map[string]func(line string) string{
	"nothing":  func(line string) string { return line },
	"syslog":   func(line string) string { return "Mar  2 10:22:24 edge1.example.net app[12]: " + line },
	"RFC 5424": func(line string) string { return "<190>1 2026-03-02T11:00:00.5+01:00 edge1 app - - - " + line },
	"CRI":      func(line string) string { return "2026-03-02T10:01:34.000000000Z stdout F " + line },
	"compose":  func(line string) string { return "web-1  | " + line },
	"grep":     func(line string) string { return "logs/access.log.1:17:" + line },
	"Docker": func(line string) string {
		return `{"log":` + quoteJSON(line+"\n") + `,"stream":"stdout","time":"2026-03-02T10:00:00Z"}`
	},
	"Docker, too": func(line string) string {
		return `{"@timestamp":1772445600000,"message":` + quoteJSON(`{"log":`+quoteJSON(line)+`}`) + "}"
	},
}

func TestEachLayoutIsReadInEachWrapping(t *testing.T) {
	for seed, c := range layouts {
		hosts := []string{"www.example.com"}
		if strings.Contains(c.line, "«host»") {
			hosts = append(hosts, "img.example.com")
		}
		lines, want := visits(uint64(seed), hosts...)
		if !strings.Contains(c.line, "«method»") && !strings.Contains(c.line, "«request»") {
			lines = slices.DeleteFunc(lines, func(l logged) bool { return l.method != "GET" })
		}
		reader := Reader{LogFormat: c.logFormat}
		timedByPrefix := c.format == "logfmt" || strings.HasPrefix(c.line, "«slashes»\t")
		for name, wrap := range wrappings {
			isPrefix := name != "nothing" && !strings.HasPrefix(name, "Docker")
			if isPrefix && (timedByPrefix || c.format == "csv" || c.format == "ltsv") {
				continue // these need to be the start of the line
			}
			var content string
			for line := range strings.Lines(c.header + writeLog(lines, c.line)) {
				content += wrap(strings.TrimSuffix(line, "\n")) + "\n"
			}
			l, err := reader.readString(content, defaultLimits)
			if err != nil {
				t.Errorf("%s in %s: %v", c.name, name, err)
			} else if s := l.Stats(); describe(l) != want || s.Format != c.format || len(s.Warnings) > 0 || s.Skipped["malformed"] > 0 {
				t.Errorf("%s in %s: %s, %v, %v\n got %.100s\nwant %.100s", c.name, name, s.ReadAs, s.Warnings, s.Skipped, describe(l), want)
			}
		}
	}
}

// shapes hold the lines of a log in one or more JSON texts, or in the cells of a table.
var shapes = map[string]func(objects, texts []string) string{
	"an array on one line": func(objects, _ []string) string { return "[" + strings.Join(objects, ",") + "]" },
	"objects run together": func(objects, _ []string) string { return strings.Join(objects, "") },
	"objects over lines": func(objects, _ []string) string {
		return strings.ReplaceAll(strings.Join(objects, "\n"), `,"`, ",\n  \"")
	},
	"under a key": func(objects, _ []string) string {
		return "{\"took\": [{\"n\": 1}], \"Records\": [\n" + strings.Join(objects, ",\n") + "\n]}\n"
	},
	"a search's hits": func(objects, _ []string) string {
		return `{"hits":{"total":3,"hits":[{"_id":"x","_source":` + strings.Join(objects, `},{"_id":"y","_source":`) + "}]}}"
	},
	"events with messages": func(_, texts []string) string {
		return `{"logEvents":[{"timestamp":1,"message":` + strings.Join(texts, `},{"timestamp":1,"message":`) + "}]}"
	},
	"an array of lines": func(_, texts []string) string { return "[\n" + strings.Join(texts, ",\n") + "\n]\n" },
	"Loki's pairs": func(_, texts []string) string {
		return `{"result":[{"values":[["17",` + strings.Join(texts, `],["18",`) + "]]}]}"
	},
	"cells of a table": func(objects, _ []string) string {
		return "@timestamp,@message\n1,\"" + strings.ReplaceAll(strings.ReplaceAll(strings.Join(objects, "\n"), `"`, `""`), "\n", "\"\n2,\"") + "\"\n"
	},
}

func shaped(shape func(objects, texts []string) string, lines []logged) string {
	var objects, texts []string
	for i, l := range lines {
		objects, texts = append(objects, l.write(jsonLine, i)), append(texts, quoteJSON(l.write(combinedLine, i)))
	}
	return shape(objects, texts)
}

func TestEachShapeOfJSONIsReadInEverySavedForm(t *testing.T) {
	lines, want := visits(1, "a.org")
	for name, shape := range shapes {
		content := shaped(shape, lines)
		for _, form := range append(inputtest.Text(content), inputtest.Form{Content: content}) {
			l, err := ReadLog(inputtest.File(t, form.Content))
			if err != nil {
				t.Errorf("%s, %s: %v", name, form.Name, err)
			} else if describe(l) != want || l.Stats().Lines != int64(len(lines)) {
				t.Errorf("%s, %s: %+v", name, form.Name, l.Stats())
			}
		}
	}
}

func TestOneTextOfJSONStreams(t *testing.T) {
	lines, _ := visits(1, "a.org")
	record := lines[0].write(jsonLine, 0)
	long := "[" + strings.Repeat(record+",", 20_000) // longer than a line may be
	for _, c := range []struct{ content, want string }{
		{long + record + "]", "20001 requests, map[]"},
		{long + record[:30], "20000 requests, map[cut_short:1]"},
		{long + "}" + record, "the JSON is broken after 1,940,000 bytes"},
		{long + `{"a":"` + strings.Repeat("x", 3<<20) + `"}]`, "a record is longer than 1,048,576 bytes"},
		{long + strings.Repeat("[", 200), "nested more than 100 deep"},
	} {
		l, err := readString(c.content, defaultLimits)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(l.Stats().Requests, " requests, ", l.Stats().Skipped)
		}
		if !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestPublicTraces(t *testing.T) {
	for content, want := range map[string]string{
		"0,k:a,13,500,1,get,0\n1,k:b,13,70,2,set,60\n2,k:b,13,70,2,gets,0\n":                     "0 1 k:a 500; 2 2 k:b 70",
		"20160201000000 a1 0 m 900 1 PHONE 4\n20160201000002 a1 5 m 300 0 PC 9\n":                "0 ? a1 0 m 900; 2 ? a1 5 m 300",
		"op_time,key,key_size,op,op_count,size\n1,a,9,GET,2,70\n2,b,9,SET,1,5\n3,a,9,GET,1,70\n": "0 ? a 70; 0 ? a 70; 2 ? a 70",
		"relative_unix\thashed_path_query\timage_type\tresponse_size\n1\t-77\tpng\t900\n":        "0 ? -77 900",
		"# time (ms), op [Put:0, Get:1], object id, size\n1000,1,a,5\n2000,0,b,6\n3000,1,a,5\n":  "0 ? a 5; 2 ? a 5",
		"id,time,what,size\n7,1,x,5\n3,2,y,6\n9,3,x,5\n1,4,z,7\n4,5,y,6\n":                       "0 ? x 5; 1 ? y 6; 2 ? x 5; 3 ? z 7; 4 ? y 6",
	} {
		if got := outcome(Reader{}, content); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestAServersOtherMessagesDoNotHideItsRequests(t *testing.T) {
	lines, want := visits(1, "a.org")
	const noise = `{"level":"warn","time":"2026-03-02T09:00:00Z","msg":"slow start"}` + "\n2026/03/02 09:00:01 [notice] 1#1: started\n"
	for _, line := range []string{combinedLine, jsonLine} {
		if got := outcome(Reader{}, noise+writeLog(lines, line)); got != want {
			t.Errorf("%s: got %s", line, got)
		}
	}
}

func TestOneObjectWhetherItsHostIsInTheURLOrNot(t *testing.T) {
	content := clfLine(1, "https://A.org:443/x\" 200 5\n") + clfLine(2, "/x\" 200 5\n") + clfLine(3, "http://a.org/x\" 200 5\n") +
		clfLine(4, "http://b.org/x\" 200 6\n")
	if got, want := outcome(Reader{}, content), "0 h https://A.org:443/x 5; 1 h https://A.org:443/x 5; 2 h https://A.org:443/x 5; 3 h http://b.org/x 6"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestWhatCannotBeToldIsRefusedWithTheWayOut(t *testing.T) {
	lines, want := visits(1, "a.org")
	for _, c := range []struct {
		reader       Reader
		line, reason string
	}{
		{Reader{}, "«unix»\t«ip»\t«status»\t«size»\t«method»\t«target»", `3="200" 4="1`},
		{Reader{}, "«unix»\t«ip»\t«status»\t«size»\t«method»\t«target»", "--columns time=1,client=2,object=6,size=4,method=5,status=3 "},
		{Reader{}, "«unix»|«target»|«status»", "none stands out as the size"},
		{Reader{}, `«ip» - - [«clf»] "«request»" «status» 0.5 - «size»`, "--log-format"},
		{Reader{}, `{"log":"«iso» took «target» by «method»"}`, `2="took"`},
		{Reader{Format: "haproxy"}, combinedLine, "no line is in HAProxy's HTTP log"},
		{Reader{LogFormat: `$remote_addr [$time_local] $status`}, combinedLine, "no object is found"},
		{Reader{LogFormat: `$remote_addr - - [$time_local] "$request" $status [$bytes_sent]`}, combinedLine, `where "$status [" should come, it has "200 1`},
		{Reader{LogFormat: `$remote_addr$status`}, combinedLine, "nothing parts $remote_addr from $status"},
		{Reader{LogFormat: `log_format a '$remote_addr`}, combinedLine, "quotes do not pair up"},
		{Reader{LogFormat: ` - - [] ""`}, combinedLine, "single quotes"},
		{Reader{LogFormat: `[%START_TIME%] %RESPONSE_CODE%`}, combinedLine, "only the variables of nginx"},
		{Reader{LogFormat: "combined", Format: "clf"}, combinedLine, "keep one"},
		{Reader{Statuses: []int{20}}, combinedLine, "20 is not an HTTP status"},
	} {
		got := outcome(c.reader, writeLog(lines, c.line))
		if !strings.Contains(got, c.reason) || strings.Contains(got, "Common") {
			t.Errorf("%s: got %s, want %s", c.line, got, c.reason)
		}
	}
	suggested := Reader{Columns: "time=1,client=2,object=6,size=4,method=5,status=3"}
	if got := outcome(suggested, writeLog(lines, "«unix»\t«ip»\t«status»\t«size»\t«method»\t«target»")); got != want {
		t.Errorf("with the suggested columns: got %s", got)
	}
}

func TestUnlikelyResultsAreWarnedOf(t *testing.T) {
	lines, _ := visits(1, "a.org")
	for _, c := range []struct{ line, columns, want string }{
		{`«ip» - - [«clf»] "GET /a?«id»" 200 5`, "", "no object is asked for twice"},
		{`«ip» - - [«clf»] "«request»" 200 0`, "", "no bytes at all"},
		{`«ip» - - [«clf»] "«request»" 200 «n» «size»`, "", "so that one may be the size"},
		{"«unix» «target» «size» «status»", "time=1,object=2,size=3", "not chosen are status=4"},
	} {
		l, err := Reader{Columns: c.columns}.readString(writeLog(lines, c.line), defaultLimits)
		if err != nil || !strings.Contains(fmt.Sprint(l.Stats().Warnings), c.want) {
			t.Errorf("%s: got %v, want %s", c.line, err, c.want)
		}
	}
	const want = `JSON after a prefix such as "web |"; the first request has time 2026-03-02T10:00:00Z (ts), client "192.0.2.1" ` +
		`(client_ip), object "/x" (request) and size 1,500 (bytes)`
	one := logged{at: lines[0].at, client: "192.0.2.1", method: "GET", path: "/x", status: 200, size: 1500}
	if got := mustRead(t, "web | "+one.write(jsonLine, 0), defaultLimits).Stats().ReadAs; got != want {
		t.Errorf("got %s", got)
	}
}

func TestWhatTheServerSaidIsKept(t *testing.T) {
	const content = `time,ip,url,bytes,x_cache,request_time,pop,geo.country,geo.city,geo.lat,geo.lon
1,192.0.2.1,/a,100,"MISS, HIT",0.010,FRA,DE,Köln,50.9,6.9
2,192.0.2.2,/b,300,MISS,0.250,GRU,BR,=Rio,-22.9,-43.2
3,192.0.2.1,/a,100,STALE,0.040,FRA,de,Köln,50.9,6.9
4,192.0.2.3,/a,100,HITPASS,-,FRA,,,,
5,192.0.2.3,/a,100,-,0.100,,,,,
`
	l := mustRead(t, content, sortingIn(2, 2))
	for range 2 {
		s := l.Stats()
		got := fmt.Sprintf("%.3f %.3f %.3f %d %d %d %d", *s.LoggedHitRatio, *s.LoggedByteHitRatio, *s.LoggedMeanTime, s.Sites, s.Countries, s.Cities, s.Coordinates)
		if got != "0.500 0.333 0.100 2 2 2 2" {
			t.Errorf("got %s", got)
		}
		l = mustRead(t, written(t, l, "detailed-csv"), defaultLimits)
	}
	if s := mustRead(t, clfLine(1, "/\" 200 1\n"), defaultLimits).Stats(); s.LoggedHitRatio != nil || s.LoggedMeanTime != nil {
		t.Errorf("a log that says nothing: got %+v", s)
	}
}

func TestRangesAndRevalidationsKeepTheirBytes(t *testing.T) {
	const content = `time,url,status,bytes,content_range
1,/film,206,100,bytes 0-99/5000
2,/css,304,250,
3,/css,200,90,
4,/song,206,700,
5,/song,206,400,
6,/css,404,9,
`
	l, err := Reader{Statuses: []int{200, 206, 304}}.readString(content, defaultLimits)
	for _, format := range []string{"csv", "detailed-csv", ""} {
		if err != nil {
			t.Fatal(err)
		}
		var replies []Reply
		for requests := l.Requests(); len(replies) < 5; {
			if _, err := requests.Next(); err != nil {
				t.Fatal(err)
			}
			replies = append(replies, ReplyOf(requests))
		}
		got := fmt.Sprint(replies, l.Site().Sizes(), l.Stats().Bytes, l.Stats().Statuses)
		if want := "[{206 100} {304 250} {0 0} {206 700} {206 400}] [5000 90 700] 1540 map[200:1 206:3 304:1]"; got != want {
			t.Errorf("before %q: got %s", format, got)
		}
		if !strings.Contains(l.Assumed(), "no reply has the whole of 1 object") || l.Enlarged() != "" {
			t.Errorf("got %q and %q", l.Assumed(), l.Enlarged())
		}
		if format != "" {
			l, err = Reader{Statuses: []int{200, 206, 304}}.readString(written(t, l, format), defaultLimits)
		}
	}
}

// fuzzLayouts seeds the check of fuzzFormat with the layouts that pass a test.
func fuzzLayouts(f *testing.F, seeds func(format string) bool) {
	lines, _ := visits(1, "a.org", "b.org")
	for _, c := range layouts {
		if seeds(c.format) {
			f.Add(c.header+writeLog(lines[:3], c.line), c.logFormat)
			f.Add(wrappings["syslog"](lines[0].write(c.line, 0)), c.logFormat)
		}
	}
	if seeds("json") {
		for _, shape := range shapes {
			f.Add(shaped(shape, lines[:2]), "")
		}
		f.Add(wrappings["Docker, too"](lines[0].write(combinedLine, 0)), "")
	}
	f.Fuzz(func(t *testing.T, content, logFormat string) {
		if !seeds("log-format") {
			logFormat = ""
		}
		checkReplay(t, Reader{LogFormat: logFormat, Statuses: []int{200, 206, 304}}, content)
	})
}

func FuzzLogFormat(f *testing.F) {
	fuzzLayouts(f, func(format string) bool { return format == "log-format" })
}
func FuzzWrappedJSON(f *testing.F) {
	fuzzLayouts(f, func(format string) bool { return format == "json" })
}
func FuzzVendorLines(f *testing.F) {
	fuzzLayouts(f, func(format string) bool { return format != "json" && format != "log-format" })
}

func BenchmarkReadLayouts(b *testing.B) {
	const repeats = 10_000
	lines, _ := visits(1, "a.org")
	for _, c := range []struct{ name, line string }{
		{"combined", combinedLine},
		{"syslog", wrappings["syslog"](combinedLine)},
		{"haproxy", layouts[0].line},
		{"json", `{"time":"«iso»","remote_addr":"«ip»","remote_user":"","host":"«host»","request":"«request»","status":«status»,` +
			`"body_bytes_sent":«size»,"request_time":0.004,"upstream_cache_status":"«HIT»","request_id":"«id»",` +
			`"http_referer":"https://www.example.com/","http_user_agent":"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36"}`},
	} {
		content := strings.Repeat(writeLog(lines, c.line), repeats)
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, content, defaultLimits).Close()
			}
			b.ReportMetric(float64(len(lines)*repeats*b.N)/b.Elapsed().Seconds(), "lines/s")
		})
	}
}
