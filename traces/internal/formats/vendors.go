package formats

import (
	"strings"
	"sync"

	"github.com/cdnlab/cdnlab/traces/internal/template"
)

// vendors have lines of a fixed layout, with no header. Each has its patterns in nginx's
// variables, as far as the last field that we use. Of several, the one that matches the
// most lines counts, or else the first.
//
// $_ is a field that is not used, $_number one that must be a number, and $_text one that
// may hold the separator. $_host is the host if its values show that.
var vendors = []struct {
	name, title string
	patterns    []string
}{
	{"haproxy", "HAProxy's HTTP log", []string{
		haproxy + ` {$_host|$_text"$request"`, haproxy + ` {$_host}$_text"$request"`, haproxy + ` $_text"$request"`,
	}},
	{"envoy", "Envoy's access log", []string{
		envoy + envoyEnd,
		envoy + ` $_ $_ "$_"` + envoyEnd + istioEnd,
		envoy + ` "$_" "$_"` + envoyEnd + istioEnd,
	}},
	{"aws-elb", "the log of an AWS load balancer", []string{`${_:http|https|h2|grpcs|ws|wss} ` + elb, elb}},
	{"aws-s3", "Amazon S3's access log", []string{
		`$_ $bucket [$time] $remote_addr $_ $_ $_ $_ "$request" $status $_ $bytes $object_size $time_taken_ms`,
	}},
	{"bunny", "Bunny CDN's log", []string{
		`$cache_status|$status|$time|$bytes|$_number|$remote_addr|$_|$url|$pop|$_|$_|$country`,
	}},
	{"keycdn", "KeyCDN's log", []string{keyCDN + `TLS$_|$country|`, keyCDN + `$country|$_|$city|$_|$lat|$lon|`, keyCDN}},
	{"alibaba", "Alibaba Cloud CDN's log", []string{
		`[$time] $remote_addr $_ $time_taken_ms "$_" "$request" $status $_number $bytes $cache_status`,
	}},
	{"nginx-proxy-manager", "Nginx Proxy Manager's log", []string{
		`[$time] $cache_status $_text ` + proxyManager, `[$time] ` + proxyManager,
	}},
	{"twitter", "Twitter's cache trace", []string{
		`$time,$object,$_number,$size,$client_id,` +
			`${op:get|gets|set|add|replace|cas|append|prepend|delete|incr|decr},$_number`,
	}},
	// A photo is another object in each format and class of size.
	{"tencent-photo", "Tencent's photo trace", []string{
		`$time $object $object $object $size ${hit:0|1} ${_:PHONE|PC|phone|pc} $time_taken_ms`,
	}},
}

const (
	haproxy = `$remote_addr:$port [$time] $_ $_ $_number/$_number/$_number/$_number/$time_taken_ms ` +
		`$status $bytes $_ $_ $_ $_ $_number/$_number`
	envoy        = `[$time] "$request" $status $_`
	envoyEnd     = ` $_number $bytes $time_taken_ms $_ "$http_x_forwarded_for" "$_" "$_" "$host"`
	istioEnd     = ` "$_" $_ $_ $_ $remote_addr`
	elb          = `$time $_ $remote_addr $_ $_number $_number $_number $status $_ $_number $bytes "$request"`
	keyCDN       = `$time|$pop|$remote_addr|$status|$bytes|$_|$_|$host|$cache_status|"$request"|[$_]|"$_"|"$_"|$_|`
	proxyManager = `$status - $method $_ $host "$request_uri" [Client $remote_addr] [Length $bytes]`
)

func vendorFormats() (list []*Format) {
	for _, v := range vendors {
		templates := sync.OnceValue(func() (all []*template.Template) {
			for _, pattern := range v.patterns {
				t, err := template.Parse(pattern)
				if err != nil {
					panic(err) // the tests read a log of each vendor
				}
				all = append(all, t)
			}
			return all
		})
		list = append(list, &Format{
			Name: v.name, Title: v.title, example: strings.ReplaceAll(v.patterns[0], "$_", "$other"),
			fits: func(s *sample) bool {
				_, matches := s.bestOf(templates())
				return matches > 0 && matches >= s.parses(bareCLFParser, s.probe(), -1)
			},
			parser: func(f *File) (lineParser, error) {
				best, _ := f.sample.bestOf(templates())
				return f.templateParser(best)
			},
		})
	}
	return list
}

// bestOf returns the template that matches the most of a few lines, and how many.
func (s *sample) bestOf(templates []*template.Template) (best *template.Template, most int) {
	for _, t := range templates {
		if n := len(newLineMatcher(t).rows(s.probe())); n > most || best == nil {
			best, most = t, n
		}
	}
	return best, most
}
