package cdnsim

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// translation turns CDNsim's files into those of a scenario.
type translation struct {
	*folder
	Options
	assumed []string
	yaml    strings.Builder
	outputs []output
}

func (tr *translation) assume(format string, args ...any) {
	tr.assumed = append(tr.assumed, fmt.Sprintf(format, args...))
}

// say adds a line to the scenario, with a comment unless that is empty.
func (tr *translation) say(line, comment string) {
	if comment != "" {
		line = fmt.Sprintf("%-34s # %s", line, comment)
	}
	tr.yaml.WriteString(line + "\n")
}

// add adds a file to the folder, and returns its name.
func (tr *translation) add(o output) string {
	if strings.HasSuffix(o.copyOf, ".gz") {
		o.name += ".gz"
	}
	tr.outputs = append(tr.outputs, o)
	return o.name
}

func (tr *translation) preloaded() bool {
	return slices.ContainsFunc(tr.surrogates, func(s surrogate) bool { return len(s.copies) > 0 })
}

// translate fills outputs and assumed.
func (tr *translation) translate() error {
	tr.chooseOptions()
	routers := tr.graph.LargestComponent().Nodes()
	if tr.Origins > routers {
		return fmt.Errorf("%d origins, but only %d connected routers; use fewer", tr.Origins, routers)
	}
	if routers < tr.graph.Nodes() {
		tr.assume("The routers are not connected: only the largest part is used, with %d of the %d.",
			routers, tr.graph.Nodes())
	}
	tr.assume("Clients, surrogates and origins are at random routers, as in CDNsim, " +
		"but not at the same ones (seed).")
	tr.assume("TCP is NewReno with delayed ACKs and no SACK, from a window of two segments, " +
		"in place of CDNsim's Reno (network.tcp).")
	tr.assume("Servers have no connection limit and take no time, " +
		"and clients keep the default timeout and retries (cdn.limits, origin.limits, clients).")
	tr.sayNetwork()
	tr.sayCDN(routers)
	head := "# Imported from CDNsim's files. docs/reference/cdnsim.md gives the key for each of " +
		"its\n# features, and docs/reference/keys.md lists all keys.\n#\n" +
		"# Assumed, since the files do not say:\n#  - " + strings.Join(tr.assumed, "\n#  - ") + "\n"
	tr.outputs = slices.Insert(tr.outputs, 0, output{name: "scenario.yaml", text: head + tr.yaml.String()})
	return nil
}

func (tr *translation) chooseOptions() {
	switch {
	case tr.Policy == "" && tr.preloaded():
		tr.Policy = "cooperative-push"
		tr.assume("The policy is cooperative-push, since surrogates have contents (cdn.policy).")
	case tr.Policy == "":
		tr.Policy = "cooperative-pull"
		tr.assume("The policy is cooperative-pull, since surrogates start empty (cdn.policy).")
	}
	if tr.LinkRate == "" {
		tr.LinkRate = "100Mbit/s"
		tr.assume(
			"Every link runs at %s (network.link_rate, and access.rate of clients, origin and cdn).",
			tr.LinkRate)
	}
	if tr.Origins == 0 {
		tr.Origins = 1
		tr.assume("There is one origin (origin.nodes).")
	}
}

func (tr *translation) sayAccess() { tr.say("  access: {rate: "+keys.Quoted(tr.LinkRate)+"}", "") }

func (tr *translation) sayNetwork() {
	tr.say("version: 1\ntitle: Imported from CDNsim\nstudy: response-time\nseed: 1", "")
	tr.say("repeats: 1", "each puts the hosts on other routers")
	tr.say("\ntopology:", "")
	tr.say("  file: "+tr.add(output{name: "routers.txt", text: tr.links}),
		input.Count(tr.graph.Nodes())+" routers, "+input.Count(len(tr.graph.Links()))+" links")
	tr.say("\nnetwork:", "")
	tr.say("  preset: cdnsim", "MSS 1,024, a 14,336-byte window, queues of 10, delays of 0.1us")
	tr.say("  link_rate: "+keys.Quoted(tr.LinkRate)+"\n  routing: hops\n\nworkload:", "")
	tr.say("  file: "+tr.add(output{name: "traffic.txt", copyOf: tr.traffic}),
		input.Count(tr.requests.Requests)+" requests from "+input.Count(tr.requests.Clients)+" clients")
	tr.say("  format: cdnsim", "time_s client object")
	tr.say("  sizes_file: "+tr.add(output{name: "website.txt", copyOf: tr.website}),
		input.Count(tr.site.Objects())+" objects, "+input.Count(tr.site.Bytes())+" bytes")
	tr.say("\nclients:\n  placement: random", "")
	tr.say("  retry_growth: 1", "every wait has the same mean")
	tr.sayAccess()
	tr.say("\norigin:", "")
	tr.say("  nodes: "+strconv.Itoa(tr.Origins), "a count, or a list of routers")
	tr.sayAccess()
}

func (tr *translation) sayCDN(routers int) {
	tr.say("\ncdn:\n  policy: "+tr.Policy, "")
	if tr.Policy == "origin-only" {
		tr.assume("The placement file is not used, since origin-only has no surrogates.")
		return
	}
	count := len(tr.surrogates)
	if count > routers {
		tr.assume("The %d surrogates share the %d routers evenly.", count, routers)
	}
	if tr.surrogates[count-1].index != count-1 {
		tr.assume("Surrogates are numbered from 0, in the order of their indexes.")
	}
	tr.say("  surrogates: "+strconv.Itoa(count), "a count, or a list of routers")
	tr.say("  siting: random", "")
	tr.sayStorage()
	tr.sayContents()
	tr.say("  redirect: nearest", "or random, or least-loaded")
	if strings.HasPrefix(tr.Policy, "cooperative") && count > 1 {
		tr.assume("Clients go to the nearest surrogate, " +
			"and misses to the nearest holder (cdn.redirect, cdn.misses).")
		tr.say("  misses: nearest", "or random, least-loaded or origin")
		tr.say("  catalog: {kind: exact}", "surrogates know what their peers hold")
	} else {
		tr.assume("Clients go to the nearest surrogate (cdn.redirect).")
	}
	tr.assume("Each miss makes a fetch of its own (cdn.share_fetches).")
	tr.say("  share_fetches: false", "")
	tr.say("  relay: false", "an object is fetched whole, then served")
	tr.sayAccess()
}

// sayStorage gives all the first surrogate's storage, and lists any that differ.
func (tr *translation) sayStorage() {
	first := tr.surrogates[0]
	tr.say(fmt.Sprintf("  storage: %dB\n  cache: %s", first.capacity, first.cache), "")
	rows := [][]string{{"surrogate", "storage", "cache"}}
	for i, s := range tr.surrogates {
		if s.capacity != first.capacity || s.cache != first.cache {
			rows = append(rows, []string{strconv.Itoa(i), fmt.Sprintf("%dB", s.capacity), s.cache})
		}
	}
	if len(rows) > 1 {
		tr.say("  surrogate_file: "+tr.add(output{name: "surrogates.csv", text: csvText(rows)}),
			"those whose storage or cache differs")
	}
}

func (tr *translation) sayContents() {
	pushes := strings.HasSuffix(tr.Policy, "-push")
	switch {
	case pushes && tr.preloaded():
		rows := [][]string{{"surrogate", "object", "pinned"}}
		for i, s := range tr.surrogates {
			for _, c := range s.copies {
				rows = append(rows, []string{
					strconv.Itoa(i), tr.site.Name(c.object), strconv.FormatBool(c.pinned),
				})
			}
		}
		tr.assume("The storage that pinned objects leave is a cache, " +
			"which keeps what a miss fetches (cdn.pushed).")
		tr.say("  placement_file: "+tr.add(output{name: "contents.csv", text: csvText(rows)}),
			"what each surrogate starts with")
		tr.say("  pushed: evictable", "but for the rows that are pinned")
	case pushes:
		tr.assume("No surrogate has contents to push, so il2p chooses them (cdn.placement).")
		tr.say("  placement: il2p\n  pushed: evictable", "")
	case tr.preloaded():
		tr.assume("The contents files are not used, since under %s surrogates start empty; "+
			"a push policy keeps them.", tr.Policy)
	}
	if unnamed := tr.find("contents"); unnamed != "" && !tr.preloaded() {
		tr.assume("The file contents is not used, since the placement file gives no surrogate any.")
	}
}
