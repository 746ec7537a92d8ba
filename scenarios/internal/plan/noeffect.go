package plan

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// An idleRule says when keys can change no result, although they apply: they are
// among the resolved settings, and so in the run's ID.
type idleRule struct {
	keys string // dotted keys or sections, joined by spaces
	// since gives the reason, and then the way out.
	since string
	holds func(p *config.Point) bool
}

func studyIs(p *config.Point, names ...string) bool { return slices.Contains(names, p.Study) }

// expectsZipf reports whether a study takes the expected value of Zipf's law, and
// so makes no request.
func expectsZipf(p *config.Point) bool {
	return p.Workload.Generate.Model == "zipf" &&
		(p.Study == "dimensioning" || p.Study == "hops" && p.CDN.Learn == 0)
}

const delayKeys = "network.link_delay topology.delay_per_length topology.generate.delay_across"

// idleRules are tried in order, and the first that holds for a key is given.
var idleRules = []idleRule{
	{
		"seed", "nothing in the cooperation study is random; leave it out",
		func(p *config.Point) bool { return studyIs(p, "cooperation") },
	},
	{
		delayKeys + " network.preset topology.override", "the study counts hops alone; leave it out",
		func(p *config.Point) bool { return studyIs(p, "siting") },
	},
	{
		delayKeys + " network.preset topology.override", "routes go by hops; set network.routing to delay",
		func(p *config.Point) bool { return studyIs(p, "hops") && p.Network.Routing != "delay" },
	},
	{
		delayKeys, "streams have no delays; leave it out",
		func(p *config.Point) bool { return studyIs(p, "streaming") },
	},
	{
		delayKeys + " topology.override",
		"a plan counts hops; set plan.max_delay to limit delays",
		func(p *config.Point) bool { return studyIs(p, "dimensioning") && p.Plan.MaxDelay == 0 },
	},
	{
		"network.link_delay",
		"topology.generate.delay_across gives every link its delay; change that, or set it to 0",
		func(p *config.Point) bool { return p.Topology.Generate.DelayAcross > 0 },
	},
	{
		"network.queue network.tcp.min_timeout clients.access.queue origin.access.queue cdn.access.queue",
		"the flow model has no queues of packets and no timer; set network.model to packet",
		func(p *config.Point) bool { return p.Network.Model == "flow" },
	},
	{
		"site.total_size site.sizes site.generate.total_size site.generate.min_size site.generate.max_size " +
			"workload.object_size",
		"every stream takes one slot and plays for streaming.duration, whatever its size; leave it out",
		func(p *config.Point) bool { return studyIs(p, "streaming") },
	},
	{
		"workload.generate.locality", "there are no regions; set workload.generate.regions",
		func(p *config.Point) bool { return p.Workload.Generate.Regions == 0 },
	},
	{
		"workload.generate.clients workload.generate.window",
		"the study takes the expected value of Zipf's law, and makes no requests; leave it out",
		expectsZipf,
	},
	{
		"workload.generate.requests",
		"the study takes the expected value of Zipf's law; set cdn.learn to place by a sample of requests",
		func(p *config.Point) bool { return expectsZipf(p) && studyIs(p, "hops") },
	},
	{
		"workload.speed", "the study counts requests, whenever they come; leave it out",
		func(p *config.Point) bool { return studyIs(p, "hops", "dimensioning") },
	},
	{
		"workload.flash_crowd.start workload.flash_crowd.ramp workload.flash_crowd.duration " +
			"workload.flash_crowd.objects",
		"a crowd of size 1 adds no request; raise workload.flash_crowd.size",
		func(p *config.Point) bool { return p.Workload.FlashCrowd.Size == 1 },
	},
	{
		"workload.daily.peak workload.daily.period", "there is no cycle; raise workload.daily.swing",
		func(p *config.Point) bool { return p.Workload.Daily.Swing == 0 },
	},
	{
		"clients.retry_wait clients.retry_growth", "no request is tried again; raise clients.retries",
		func(p *config.Point) bool { return p.Clients.Retries == 0 },
	},
	{
		"clients.retry_growth", "there is only one wait; raise clients.retries",
		func(p *config.Point) bool { return p.Clients.Retries == 1 },
	},
	{
		"cdn.cache cdn.admission cdn.lifetime", "no storage is left for a cache; raise cdn.cache_share",
		func(p *config.Point) bool {
			return p.CDN.Pushed == "pinned" && p.CDN.CacheShare == 0 && p.CDN.Placement != config.FromFile
		},
	},
	{
		"cdn.misses cdn.catalog", "a lone surrogate has no peers; raise cdn.surrogates",
		func(p *config.Point) bool { return p.CDN.Surrogates.Count+len(p.CDN.Surrogates.Names) == 1 },
	},
	{
		"cdn.costs", "that placement looks at no costs; choose a cdn.placement such as refined",
		func(p *config.Point) bool {
			return slices.Contains([]string{"random", "popularity", config.FromFile}, p.CDN.Placement)
		},
	},
	{
		"cdn.costs", "load slows only the bytes, which latency leaves out; set cdn.distance to transfer",
		func(p *config.Point) bool { return p.CDN.ByLatency() },
	},
	{
		"cdn.demand", "per-method differs from global only for the placement popularity; set it to regional",
		func(p *config.Point) bool { return p.CDN.Demand == "per-method" && !p.CDN.KnowsLocalDemand() },
	},
	{
		"cdn.demand", "that placement looks at no demand; choose a cdn.placement such as refined",
		func(p *config.Point) bool {
			return p.CDN.Placement == "random" && !p.CDN.Bound && p.CDN.Pushed != "evictable"
		},
	},
	{
		"cdn.demand", "all routers ask alike; set workload.generate.regions",
		func(p *config.Point) bool { return expectsZipf(p) && p.Workload.Generate.Regions == 0 },
	},
	{
		"cdn.detection", "only links fail, and routes change at once; leave it out",
		func(p *config.Point) bool {
			return !slices.ContainsFunc(p.Failures, func(f config.Failure) bool { return f.Kind != "link" })
		},
	},
	{
		"failures", "origin-only has no surrogates to fail; change cdn.policy, or let an origin or a link fail",
		func(p *config.Point) bool {
			return !p.CDN.Exists() && len(p.Failures) > 0 &&
				!slices.ContainsFunc(p.Failures, func(f config.Failure) bool { return f.Kind != "surrogate" })
		},
	},
}

// noEffectWarnings names the keys that were chosen, and can change no result at any
// point of the sweep.
func noEffectWarnings(points []*config.Point) (warnings []string) {
	sections := make([][]string, len(idleRules))
	for i, rule := range idleRules {
		sections[i] = strings.Fields(rule.keys)
	}
	for _, k := range config.Root.All() {
		var rules []idleRule
		for i, rule := range idleRules {
			if !k.IsSection() && keys.WithinAny(k.Path, sections[i]) {
				rules = append(rules, rule)
			}
		}
		if warning := idleAtEveryPoint(k.Path, rules, points); warning != nil {
			warnings = append(warnings, warning.Error())
		}
	}
	return warnings
}

func idleAtEveryPoint(key string, rules []idleRule, points []*config.Point) (warning error) {
	if rules == nil {
		return nil
	}
	for _, p := range points {
		if _, given := p.Given(key); !given || !p.Uses(key) {
			continue
		}
		i := slices.IndexFunc(rules, func(rule idleRule) bool { return rule.holds(p) })
		if i < 0 {
			return nil
		}
		if warning == nil && p.Chosen(key) {
			warning = p.Errorf(key, "has no effect, since %s", rules[i].since)
		}
	}
	return warning
}
