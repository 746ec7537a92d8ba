package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestARunMovesTheBytesThatWereLogged(t *testing.T) {
	// A film of 1 MB is asked for in 20 ranges of 1 kB, and a page of 500 B is revalidated as often.
	var log strings.Builder
	log.WriteString("1772445590 192.0.2.9 /page 200 500 -\n")
	for i := range 20 {
		fmt.Fprintf(&log, "%d 192.0.2.%d /film 206 1000 1000000\n%[1]d 192.0.2.9 /page 304 0 -\n", 1772445600+10*i, i%3)
	}
	const workload = "workload={file: a.log, statuses: [200, 206, 304], " +
		"log_format: '$msec $remote_addr $uri $status $body_bytes_sent $object_size'}"
	sends := func(low, high float64, sets ...string) func(u *user) {
		return func(u *user) {
			u.write("a.log", log.String())
			out := u.run(append([]string{workload, "repeats=1"}, sets...)...)
			u.sees(out, `read as the log format given; the first request has .*object "/page"`)
			u.within(low, high, u.numbers("runs.csv", "origin_bytes")...)
		}
	}
	eachUser(t, map[string]func(u *user){
		"with no CDN":           sends(20_500, 20_500),
		"through a daily cycle": sends(20_500, 20_500, "workload.daily={swing: 50%, period: 100s}"),
		"in part":               sends(10_500, 11_500, "measure.play=55%"),
		"beside a crowd":        sends(20_501, 100_000, "workload.flash_crowd={start: 10s, ramp: 1s, duration: 20s, objects: [/page]}"),
		"through a cache":       sends(1_000_500, 1_000_500, "cdn={policy: uncooperative-pull, surrogates: 1, storage: 100%}"),
	})
}
