package plan_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

func TestStudiesNameOnlyRealKeys(t *testing.T) {
	for _, study := range plan.BuiltInSchema().Variants {
		for _, key := range slices.Concat(study.Uses, study.Except, slices.Collect(maps.Keys(study.Defaults))) {
			if _, err := config.Root.Lookup(key); err != nil {
				t.Errorf("%s: %v", study.Name, err)
			}
		}
	}
}

func TestConditionsNameRealKeysAndChoices(t *testing.T) {
	schema := plan.BuiltInSchema()
	for _, k := range config.Root.All() {
		for _, c := range k.When {
			subject, err := config.Root.Lookup(c.Key)
			if err != nil {
				t.Fatalf("%s: %v", k.Path, err)
			}
			for _, value := range c.Values {
				if choices := schema.Choices(subject); choices != nil && !slices.Contains(choices, value) {
					t.Errorf("%s waits for %s to be %q, which it cannot be", k.Path, c.Key, value)
				}
			}
		}
	}
}
