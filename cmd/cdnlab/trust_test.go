package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// These tests hold what users rely on, from the outside. They and user_test.go need
// nothing but the program, so they can be tried on any build of it.

const (
	pull      = "cdn={policy: uncooperative-pull, surrogates: 2, storage: 50%}"
	largeSite = "site.generate={model: uniform, objects: 50, min_size: 1MB, max_size: 1MB}"
)

func TestResultsAreNeverLostOrMixed(t *testing.T) {
	eachUser(t, map[string]func(*user){
		"a report without runs changes nothing": func(u *user) {
			u.run()
			before := u.read("o/summary.csv")
			if err := os.RemoveAll(u.path("o/runs")); err != nil {
				u.Fatal(err)
			}
			u.command(1, "cdnlab", "report", "o")
			if u.read("o/summary.csv") != before {
				u.Error("the table has changed")
			}
		},
		"a command whose folder is taken prints no answer": func(u *user) {
			first := startProgram(u.T, append(u.slowRun(), "--set", "cdn.surrogate_file="+u.path("stores.csv"))...)
			first.await(u.path("o/runs/*.json"), 1)
			u.command(0, "cdnlab", "run", u.path("s.yaml"), "-o", "o", "--shard", "0/1")
			u.sees(first.exits(u.T, 1), "another command has taken the folder")
		},
		"an input that changes stops the command": func(u *user) {
			p := startProgram(u.T, append(u.slowRun(), "--set", "cdn.surrogate_file="+u.path("stores.csv"))...)
			p.await(u.path("o/runs/*.json"), 1)
			u.write("stores.csv", "surrogate,storage\n0,100%\n")
			u.sees(p.exits(u.T, 1), "stores.csv has changed")
		},
		"a run records its build": func(u *user) {
			u.run()
			u.sees(u.command(0, "sh", "-c", "cat o/runs/*.json"), `"build":\{"version":"[^"]+"`)
		},
		"a full disk leaves no part of a file": func(u *user) {
			u.command(2, "sh", "-c", "ulimit -f 8; cdnlab trace generate --model zipf -o t.csv")
			if left, _ := os.ReadDir(u.dir); len(left) > 0 {
				u.Errorf("left %v", left)
			}
		},
		"the processor changes no result": func(u *user) {
			sets := []string{"study=hops", "topology={generate: {model: power-law, nodes: 60}}",
				"site={generate: {objects: 1000}}", "cdn={placement: refined, storage: 5%}", "figures=[]"}
			u.run(sets...)
			other := &user{T: u.T, dir: u.TempDir(), env: []string{"GODEBUG=cpu.fma=off"}}
			other.run(sets...)
			if a, b := u.read("o/runs.csv"), other.read("o/runs.csv"); a != b {
				u.Errorf("with FMA:\n%swithout:\n%s", a, b)
			}
		},
		"hidden files are no obstacle": func(u *user) {
			u.write("o/.DS_Store", "")
			u.run()
		},
		"a cut manifest is called damaged": func(u *user) {
			u.run()
			u.write("o/manifest.json", u.read("o/manifest.json")[:500])
			u.sees(u.command(2, "cdnlab", "report", "o"), "manifest.json: damaged")
		},
	})
}

// slowRun returns the arguments of a command that goes on for long after its first run.
func (u *user) slowRun() []string {
	u.write("stores.csv", "surrogate,storage\n0,0B\n")
	args := u.tiny("run", pull, "repeats=40", "workload.generate.requests=20000")
	args[1] = u.path(args[1])
	return append(args, "-j", "1", "-o", u.path("o"))
}

func TestMechanismsAreThoseOfRealSystems(t *testing.T) {
	eachUser(t, map[string]func(*user){
		"the timer waits for a delayed ACK": func(u *user) {
			u.run("sweep={network.model: [flow, packet]}", "site.generate.min_size=1kB",
				"site.generate.max_size=60kB", "clients={keep_alive: 1h, access: {delay: 100ms}}",
				"workload.generate={model: zipf, exponent: 0, requests: 500, clients: 1, window: 500s}")
			p99 := u.numbers("runs.csv", "p99_response_s")
			u.within(0.95, 1.05, p99[1]/p99[0])
		},
		"a recovered server resets old connections": func(u *user) {
			u.run("sweep={network.model: [flow, packet]}", "clients.keep_alive=5min",
				"failures=[{origin: 0, start: 50s, end: 50.1s}]")
			u.within(0, 0.1, u.numbers("runs.csv", "p99_response_s")...)
		},
		"equally near surrogates share clients": func(u *user) {
			u.run(pull, "cdn.surrogates=8", "cdn.siting=random")
			u.within(30, 300, u.numbers("surrogates.csv", "requests")[:8]...)
		},
		"exact catalogs hear of a failure late": func(u *user) {
			u.run("cdn={policy: cooperative-pull, surrogates: 4, storage: 20%, catalog: {kind: exact}}",
				"failures=[{surrogate: 0, start: 50s}]")
			u.within(0.2, 60, u.numbers("surrogates.csv", "mean_response_s")[1:4]...)
		},
		"small catalogs err at their rate": func(u *user) {
			u.run("topology.generate.nodes=10", "site.generate.objects=2000", "workload.generate.exponent=0",
				"cdn={placement: random, surrogates: 10, storage: 10kB}", "repeats=20")
			// Nearly every request looks at nine catalogs.
			u.within(0.007, 0.013, u.numbers("summary.csv", "false_positives")[0]/9000)
		},
		"an expired copy keeps its frequency": func(u *user) {
			// With room for two, a is the most frequent, and so outlives b and c.
			u.write("t.csv", "time_s,client,object,size_bytes\n0,x,a,9\n2,x,a,9\n4,x,a,9\n6,x,a,9\n"+
				"30,x,a,9\n31,x,b,9\n32,x,b,9\n33,x,c,9\n35,x,a,9\n")
			u.run("workload={file: t.csv}", pull, "cdn.surrogates=1", "cdn.storage=18B", "cdn.cache=lfu",
				"cdn.lifetime=20s")
			u.within(5, 5, u.numbers("runs.csv", "local_hits")...)
		},
		"a flow under loss has CUBIC's window": func(u *user) {
			// RFC 9438 §5.1 gives 187 segments a round trip, and so 366 s.
			u.write("c.txt", "tcp cc=cubic window=16000000\nlink 0 1 1e9 50000000 10000 0.0001\nget 0 0 1 1e9\n")
			u.within(350e9, 380e9, u.sees(u.command(0, "cdnlab", "transfers", "--model=flow", "c.txt"), `\n0,(\d+)`))
		},
	})
}

func TestFiguresCountTheRightThing(t *testing.T) {
	const walks = "workload.generate={requests: 5000, clients: 500, window: 1s}"
	eachUser(t, map[string]func(*user){
		"the warm-up stays out of the offload": func(u *user) {
			u.run(largeSite, "origin.limits.disk_rate=40Mbit/s", "measure.warm_up=50s")
			u.within(0, 0, u.numbers("runs.csv", "origin_offload")...)
		},
		"pushed bytes are counted": func(u *user) {
			u.run("cdn={surrogates: 3, storage: 100%, placement: popularity}")
			u.within(3*50*10e3, 3*50*10e3, u.numbers("runs.csv", "pushed_bytes")...)
		},
		"utilisation is over the workload's span": func(u *user) {
			// Most requests fall in the hour, but the longest walk takes as long again.
			u.write("link.txt", "a b 1Mbit/s 1ms\n")
			u.write("clients.txt", "a\n")
			u.run("topology={file: link.txt}", "clients.file=clients.txt", "origin.nodes=[b]",
				"site.generate={objects: 1, total_size: 10kB}", "workload.generate={requests: 20000}")
			busiest := slices.Max(u.numbers("links.csv", "utilisation"))
			u.within(0.28, 0.38, busiest)
			u.within(busiest, 1, slices.Max(u.numbers("links.csv", "peak_utilisation")))
		},
		"stores are read before they expire": func(u *user) {
			u.run(pull, "cdn.lifetime=30s", "clients.keep_alive=1min")
			u.within(150e3, 250e3, u.numbers("surrogates.csv", "stored_bytes")[:2]...)
		},
		"too many bytes are refused": func(u *user) {
			args := u.tiny("check", "site.generate={objects: 1, total_size: 1000TB}", "workload.generate.requests=10000")
			u.sees(u.command(2, "cdnlab", args...), `more than 2\^63 bytes`)
		},
		"the distribution ends at the share completed": func(u *user) {
			u.run(largeSite, "origin.limits.connections=1", "clients.retries=0", "figures=[response-time-distribution]")
			share := u.numbers("runs.csv", "completed")[0] / 1000
			u.within(share-1e-9, share+1e-9, slices.Max(u.numbers("plots/response-time-distribution.csv", "y")))
		},
		"the timeline has every request": func(u *user) {
			u.run("site.generate={objects: 50, total_size: 500kB}", walks,
				"failures=[{origin: 0, start: 5min, end: 20min}]", "figures=[{name: timeline, y: aborted_ratio}]")
			u.within(0.99, 1, slices.Max(u.numbers("plots/timeline.csv", "mean")))
		},
		"the timeline ends with the workload": func(u *user) {
			u.run("measure.interval=33s", "figures=[{name: timeline, y: request_rate}]")
			u.within(8, 12, u.numbers("plots/timeline.csv", "mean")...)
		},
		"origins count a shared fetch once": func(u *user) {
			u.run(pull, "cdn.share_fetches=true", "cdn.storage=100%", "origin.limits.processing=20s")
			u.within(50, 100, u.numbers("runs.csv", "origin_requests")...)
			u.within(200, 1000, u.numbers("runs.csv", "origin_fetches")...)
		},
		"access links lose packets, and count them": func(u *user) {
			u.run("network.model=packet", "clients.access.loss=5%")
			drops := u.numbers("runs.csv", "drops")[0]
			u.within(max(drops, 100), drops, u.numbers("runs.csv", "client_access_drops")...)
		},
		"swept values are also numbers": func(u *user) {
			u.run("sweep={network.link_delay: [500us, 1s]}")
			if got := u.numbers("runs.csv", "network.link_delay_s"); !slices.Equal(got, []float64{0.0005, 1}) {
				u.Errorf("got %v", got)
			}
		},
		"siting names its sites": func(u *user) {
			u.write("star.txt", "hub a\nhub b\nhub c\n")
			u.run("study=siting", "topology={file: star.txt}", "cdn={surrogates: 1}", "clients.share=100%", "figures=[]")
			u.sees(strings.Join(u.column("sites.csv", "router"), " "), "^hub$")
		},
	})
}

func TestVerdictsSayNoMoreAndNoLessThanIsKnown(t *testing.T) {
	const limited = "sweep={origin.limits.connections: [1, 100]}"
	eachUser(t, map[string]func(*user){
		"a partial report names no winner": func(u *user) {
			u.command(0, "cdnlab", "run", "wauters-tree", "--set", "plan.alpha=60", "--shard", "1/2", "-o", "o")
			u.sees(u.command(0, "cdnlab", "report", "o"), "not yet compared")
		},
		"distant values can contradict an order": func(u *user) {
			// Another seed is noise, which hides both steps but not the distance between the ends.
			u.run("repeats=3", "topology.generate.nodes=40", "workload.generate.clients=1",
				"sweep={clients: [{access: {delay: 3ms}}, {share: 50%}, {access: {delay: 2ms}}]}",
				"claims=[{claim: x, order: {clients: [{access: {delay: 3ms}}, {share: 50%}, {access: {delay: 2ms}}]}}]")
			u.sees(u.column("claims.csv", "verdict")[0], "fails")
		},
		"a count cannot be below zero": func(u *user) {
			u.run("repeats=3", "site.generate.min_size=200kB", "site.generate.max_size=200kB",
				"origin.limits.connections=5", "claims=[{claim: x, metric: refusals, between: [0, 1000]}]")
			u.sees(u.column("claims.csv", "verdict")[0], "holds")
		},
		"a verdict tells of aborts": func(u *user) {
			u.run("repeats=3", largeSite, "clients.retries=0", limited,
				"claims=[{claim: x, order: {origin.limits.connections: [1, 100]}}]")
			u.sees(u.column("claims.csv", "measured")[0], `aborted requests: .*%\) for origin.limits.connections=1`)
		},
		"a tiny difference is called that": func(u *user) {
			out := u.run("repeats=3", pull, largeSite, "cdn.limits.processing=100s", "sweep={cdn.relay: [false, true]}")
			u.sees(out, `between cdn.relay=\w+ and cdn.relay=\w+ is too small to matter`)
		},
		"a swept value may have a name": func(u *user) {
			u.sees(u.run(pull, "repeats=3", "sweep={cdn.surrogates: {Few: [0], Many: [0, 1, 2, 3]}}"), "Many gives")
		},
		"a report leads with its question": func(u *user) {
			u.run(pull, "figures=[]")
			u.sees(u.read("o/report.html"), `id="figure-1"[^<]*(<[^>]*>\s*)*Mean response time`)
		},
		"a report's command has a folder of its own": func(u *user) {
			u.run()
			u.sees(u.read("o/report.html"), `cdnlab run \S*/s.yaml'? -o out/s-\w+`)
		},
	})
}

func TestSettingsThatMissTheirMarkAreWarnedOf(t *testing.T) {
	const onFile = "topology={file: map.txt}"
	cases := map[string]func(*user){}
	for warning, sets := range map[string][]string{
		"set network.routing to delay":       {onFile},
		"set network.link_rate to a rate":    {onFile},
		"set topology.override to delays":    {onFile, "sweep={network.link_delay: [1ms, 9ms]}"},
		"after the workload's last request":  {"failures=[{origin: 0, start: 1h}]"},
		"is cut off when the workload ends":  {"workload.flash_crowd={start: 90s}"},
		"set workload.generate.regions":      {"workload.generate.locality=80%"},
		"more storage cannot prevent":        {pull, "site.generate.objects=100000", "sweep={cdn.storage: [10%, 20%]}"},
		"is il2p because no method is named": {"cdn={surrogates: 2}", "sweep={cdn.policy: [cooperative-push, origin-only]}"},
		"that analytic gives by formula":     {"study=dimensioning", "topology.generate.nodes=160", "site={}", "figures=[]"},
	} {
		cases[warning] = func(u *user) {
			u.write("map.txt", "a b 10Gbit/s 1ms\nb c 10Gbit/s 40ms\nc a 5ms\n")
			try := u.run
			if sets[0] == "study=dimensioning" {
				try = u.check
			}
			u.sees(try(sets...), "warning: .*"+warning)
		}
	}
	eachUser(t, cases)
}

func TestEstimatesForeseeWhatGrows(t *testing.T) {
	const megabytes, seconds = `and ([\d,]+) MB of memory`, `CPU time: roughly ([\d.]+) s`
	eachUser(t, map[string]func(*user){
		"a backlog at a disk": func(u *user) {
			out := u.check("workload.generate.requests=100000", "origin.limits.disk_rate=80kbit/s")
			u.within(300, 900, u.sees(out, megabytes))
		},
		"drift": func(u *user) {
			u.within(3, 30, u.sees(u.check("site.generate.objects=1000000", "workload.drift.half_life=0.2s",
				"workload.generate.window=100s"), seconds))
		},
		"the bins of timelines": func(u *user) {
			bins := func(interval string) float64 {
				return u.sees(u.check("repeats=300", "figures=[]", "measure.interval="+interval), seconds)
			}
			u.within(2, 100, bins("10ms")/bins("1s"))
		},
	})
}

func TestSubmitKeepsAnUnknownSwitchApart(t *testing.T) {
	u := &user{T: t, dir: t.TempDir(), env: []string{"PATH="}} // so that no Slurm is asked
	for _, option := range []string{"--oom-kill-step", "--site-switch"} {
		out := u.command(0, "cdnlab", append(u.tiny("submit"), "-o", "o", "--dry-run", "--", option, "--mem=1G")...)
		u.sees(out, fmt.Sprint(option, " --mem=1G"))
	}
}
