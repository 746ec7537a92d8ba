package scenarios

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
)

// schemaValidator returns a function that checks YAML as an editor would.
func schemaValidator(t *testing.T) func(text string) error {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(Schema()))
	if err != nil {
		t.Fatal(err)
	}
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("cdnlab.schema.json", document); err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile("cdnlab.schema.json")
	if err != nil {
		t.Fatal(err)
	}
	return func(text string) error {
		asJSON, err := yaml.YAMLToJSON([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		value, err := jsonschema.UnmarshalJSON(bytes.NewReader(asJSON))
		if err != nil {
			t.Fatal(err)
		}
		return compiled.Validate(value)
	}
}

func TestSchemaAcceptsBundledScenarios(t *testing.T) {
	validate := schemaValidator(t)
	for _, bundle := range Bundled() {
		if err := validate(bundle.YAML); err != nil {
			t.Errorf("%s: %v", bundle.Name, err)
		}
	}
}

func TestSchemaAcceptsEveryDefault(t *testing.T) {
	validate := schemaValidator(t)
	for _, k := range config.Root.All() {
		if text := k.Tag.Get("default"); text != "" {
			for _, name := range slices.Backward(strings.Split(k.Path, ".")) {
				text = "{" + name + ": " + text + "}"
			}
			if err := validate(text); err != nil {
				t.Errorf("%s: %v", text, err)
			}
		}
	}
}

func TestSchemaAgreesWithLoad(t *testing.T) {
	validate := schemaValidator(t)
	path := filepath.Join(t.TempDir(), "s.yaml")
	for valid, texts := range map[bool][]string{
		true: {
			"cdn:",
			"cdn: {surrogates: [7, Paris], storage: 10MB}",
			"network: {loss: 0.1%, link_delay: 0, tcp: {sack: no}}",
			"workload: {generate: {requests: 100_000}}",
			"workload: {file: [a.log, b.log], columns: {time: 1}}",
			"failures: [{link: [1, 2], start: 1min}]",
			"figures: [map, {y: hit_ratio}]",
			"{sweep: {cdn.storage: [5%, 10%]}, claims: [{claim: It helps., trend: {cdn.storage: falls}}]}",
			"sweep: {topology.generate: [{model: ring}], cdn.storage: [5%, 1GB]}",
			"sweep: {cdn.surrogates: {Europe: [DE, FR], Global: [DE, US, JP]}}",
		},
		false: {
			"repaets: 5",
			"repeats: 0",
			"repeats: 1.5",
			"cdn: {placment: il2p}",
			"cdn: {placement: ilp2}",
			"cdn.storage: 5%",
			"network: {link_delay: 2}",
			"network: {tcp: {mss: [1, 2]}}",
			"failures: [{surrogate: 0, start: 1min, ned: 2min}]",
			"figures: [{y: hit_ratio, seires: cdn.placement}]",
			"claims: [{claim: It helps., trend: {cdn.storage: drops}}]",
			"claims: [{claim: It helps., trend: {cdn.storag: falls}}]",
			"sweep: {cdn.storag: [5%]}",
			"sweep: {cdn.placement: [il2p, ilp2]}",
			"sweep: {cdn.placement: {ours: il2p, theirs: ilp2}}",
			"sweep: {cdn.placement: {}}",
			"sweep: {cdn: {storage: [5%, 10%]}}",
			"sweep: {repeats: [1, 2]}",
		},
	} {
		for _, text := range texts {
			if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
			_, loadErr := Load(path, Options{})
			if err := validate(text); (err == nil) != valid || (loadErr == nil) != valid {
				t.Errorf("%s: want valid = %v, but the schema says %v and Load says %v", text, valid, err, loadErr)
			}
		}
	}
}
