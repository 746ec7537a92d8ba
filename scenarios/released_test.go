package scenarios_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios"
)

type schemaNode struct {
	Description string
	Properties  map[string]schemaNode
}

// Every released key must still exist, keep its defaults, and take the values that it took.
func TestReleasedKeysKeepTheirMeaning(t *testing.T) {
	var schema schemaNode
	if err := json.Unmarshal(scenarios.Schema(), &schema); err != nil {
		t.Fatal(err)
	}
	empty := filepath.Join(t.TempDir(), "empty.yaml")
	if err := os.WriteFile(empty, []byte("version: 1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(read(t, "testdata/v1/keys.tsv"))) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		fields := strings.Split(strings.TrimSpace(line), "\t")
		key, defaults, values := fields[0], fields[1], fields[2]
		node := schema
		for name := range strings.SplitSeq(key, ".") {
			node = node.Properties[name]
		}
		if node.Description == "" {
			t.Errorf("the key %s is gone", key)
			continue
		}
		_, now, _ := strings.Cut(strings.TrimSuffix(node.Description, "."), " Default: ")
		for was := range strings.SplitSeq(defaults, "; ") {
			if was != "-" && !slices.Contains(strings.Split(now, "; "), was) {
				t.Errorf("%s: the default was %s, and is %q", key, was, now)
			}
		}
		for value := range strings.FieldsSeq(values) {
			if value == "-" {
				continue
			}
			if _, err := scenarios.Load(empty, scenarios.Options{Set: []string{key + "=" + value}}); err != nil {
				t.Errorf("%s no longer takes %s: %v", key, value, err)
			}
		}
	}
}
