package inputs

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/surrogate/routing"
	"github.com/cdnlab/cdnlab/surrogate/siting"
)

// Methods are a user's own, which a scenario may choose beside the built-in ones.
type Methods struct {
	Placements map[string]placement.Method
	Sitings    map[string]siting.Method
	Caches     map[string]cache.Factory
	Routings   map[string]routing.Strategy
	// Version stands for their code in the IDs of the runs that use them.
	Version string
}

// Choices returns the names of all methods, by the list that the keys' tags name.
func (m Methods) Choices() (map[string][]string, error) {
	placements, placementErr := methodNames("placement", append(placement.Names(), config.FromFile),
		m.Placements)
	sitings, sitingErr := methodNames("siting", siting.Names(), m.Sitings)
	caches, cacheErr := methodNames("cache", cache.Names(), m.Caches)
	misses, routingErr := methodNames("routing", append(routing.Names(), config.ToOrigin), m.Routings)
	redirects := slices.DeleteFunc(slices.Clone(misses), func(name string) bool {
		return name == config.ToOrigin
	})
	return map[string][]string{
		"placement": placements, "siting": sitings, "cache": caches, "redirect": redirects, "misses": misses,
	}, cmp.Or(placementErr, sitingErr, cacheErr, routingErr)
}

func methodNames[M any](kind string, builtIn []string, own map[string]M) ([]string, error) {
	names := slices.Sorted(maps.Keys(own))
	for _, name := range names {
		if name == "" || slices.Contains(builtIn, name) {
			return nil, fmt.Errorf("%s method %q: the name is empty or built in; choose another", kind, name)
		}
		if v := reflect.ValueOf(own[name]); !v.IsValid() || v.Kind() == reflect.Func && v.IsNil() {
			return nil, fmt.Errorf("%s method %q is nil", kind, name)
		}
	}
	return slices.Concat(builtIn, names), nil
}

// UsedBy reports whether a point may call any of the user's own methods.
func (m Methods) UsedBy(p *config.Point) bool {
	return m.Placements[p.CDN.Placement] != nil || m.Sitings[p.CDN.Siting] != nil ||
		m.Routings[p.CDN.Redirect] != nil || m.Routings[p.CDN.Misses] != nil ||
		m.Caches[p.CDN.Cache] != nil || len(m.Caches) > 0 && p.CDN.SurrogateFile != ""
}

// Placement returns the placement method of that name.
func (m Methods) Placement(name string) (placement.Method, error) {
	return lookUp(name, m.Placements, placement.Lookup)
}

// Siting returns the siting method of that name.
func (m Methods) Siting(name string) (siting.Method, error) {
	return lookUp(name, m.Sitings, siting.Lookup)
}

// Cache returns the cache policy of that name.
func (m Methods) Cache(name string) (cache.Factory, error) {
	own, isOwn := m.Caches[name]
	if !isOwn {
		return cache.Lookup(name)
	}
	return func(capacity int64, rng *rand.Rand) cache.Policy {
		policy := own(capacity, rng)
		if policy == nil { // a cache would take it for LRU
			panic(fmt.Sprintf("cache %s: its factory returned no policy for %d bytes", name, capacity))
		}
		return policy
	}, nil
}

// Routing returns the routing strategy of that name.
func (m Methods) Routing(name string) (routing.Strategy, error) {
	return lookUp(name, m.Routings, routing.Lookup)
}

// lookUp returns the user's own method of that name, or else the built-in one.
func lookUp[M any](name string, own map[string]M, builtIn func(string) (M, error)) (M, error) {
	if m, ok := own[name]; ok {
		return m, nil
	}
	return builtIn(name)
}
