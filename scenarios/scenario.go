package scenarios

import (
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/surrogate/routing"
	"github.com/cdnlab/cdnlab/surrogate/siting"
)

// Options change a scenario as it is loaded.
type Options struct {
	// Set holds assignments such as "cdn.storage=5%", applied in order. A value
	// is YAML and replaces the key's whole value. Setting a swept key pins it,
	// "sweep.KEY=[...]" sweeps one, and setting file replaces generate. Paths
	// are relative to the working directory.
	Set []string
	// Placements, Sitings and Caches add methods under new names, for cdn.placement,
	// cdn.siting and cdn.cache to choose. Runs call a method concurrently.
	Placements map[string]placement.Method
	Sitings    map[string]siting.Method
	Caches     map[string]cache.Factory
	// Routings adds routing strategies in the same way, for cdn.redirect and cdn.misses.
	Routings map[string]routing.Strategy
	// MethodsVersion stands for the code and parameters of those methods, which
	// are otherwise known only by name. A run that uses one is reused only under
	// the same version. With none it is never reused, and cannot be sharded.
	MethodsVersion string
}

// A Scenario is a study with its settings and its sweep. Get one from [Load].
type Scenario struct{ loaded plan.Scenario }

// Load reads the scenario in a YAML or JSON file or, if there is no such file,
// the bundled one of that name. It checks every key at every point of the
// sweep, but opens none of the files that they name.
func Load(nameOrPath string, options Options) (*Scenario, error) {
	loaded, err := plan.Load(nameOrPath, plan.Options{
		Set: options.Set,
		Methods: inputs.Methods{
			Placements: options.Placements, Sitings: options.Sitings, Caches: options.Caches,
			Routings: options.Routings, Version: options.MethodsVersion,
		},
		Bundled: func(name string) (string, error) {
			bundle, err := Lookup(name)
			return bundle.YAML, err
		},
	})
	if err != nil {
		return nil, err
	}
	return &Scenario{*loaded}, nil
}

// Name returns the bundled name, or the file's name without folder and extension.
func (s *Scenario) Name() string {
	return s.loaded.Name()
}
