package scenarios

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite docs/cdnlab.schema.json and the key tables of docs/reference/keys.md")

func TestManualListsEveryKey(t *testing.T) {
	const path, marker = "../docs/reference/keys.md", "-update -->\n"
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, tables, _ := strings.Cut(string(text), marker)
	want := keyTables(t)
	if *update {
		if err := os.WriteFile(path, []byte(prose+marker+want), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, tables); diff != "" {
		t.Errorf("%s is stale; run this test with -update:\n%s", path, diff)
	}
}

func TestManualHasTheSchema(t *testing.T) {
	const path = "../docs/cdnlab.schema.json"
	if *update {
		if err := os.WriteFile(path, Schema(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if text, err := os.ReadFile(path); err != nil {
		t.Error(err)
	} else if diff := cmp.Diff(string(Schema()), string(text)); diff != "" {
		t.Errorf("%s is stale; run this test with -update:\n%s", path, diff)
	}
}

func TestManualExplainsEveryColumn(t *testing.T) {
	pages, _ := filepath.Glob("../docs/reference/*.md")
	var manual []byte
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		manual = append(manual, text...)
	}
	for _, bundle := range Bundled() {
		s, err := Load(bundle.Name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, metric := range studies[s.points[0].Study].describe(s.points).Metrics {
			if !strings.Contains(string(manual), "`"+metric.Name+"`") {
				t.Errorf("the manual does not explain column %s of %s", metric.Name, bundle.Name)
			}
		}
	}
}

// keyTables sets the JSON Schema as a table of the top keys and one for each section.
func keyTables(t *testing.T) string {
	const header = "| key | default | allowed | meaning |\n|---|---|---|---|\n"
	var top, sections strings.Builder
	for _, p := range scenarioSchema().Properties {
		if schema.child(p.name).isSection() {
			fmt.Fprintf(&sections, "\n### %s\n\n%s\n\n%s%s", p.name, p.Description, header, keyRows(t, p.name, p.jsonSchema))
		} else {
			top.WriteString(keyRows(t, p.name, p.jsonSchema))
		}
	}
	return "\n" + header + top.String() + sections.String()
}

// keyRows writes a row for a key, or for each key in a section.
func keyRows(t *testing.T, path string, s *jsonSchema) (rows string) {
	if k, _ := schema.lookup(path); !k.isSection() {
		if k.tag.Get("doc") == "" {
			t.Errorf("%s has no doc tag", path)
		}
		return fmt.Sprintf("| `%s` | %s | %s | %s |\n", path, s.defaults, s.allowed, s.meaning)
	}
	for _, p := range s.Properties {
		rows += keyRows(t, join(path, p.name), p.jsonSchema)
	}
	return rows
}

func TestConditionsNameRealKeysAndChoices(t *testing.T) {
	lists, _ := Options{}.lists()
	for _, k := range schema.all() {
		for _, c := range k.when {
			subject, err := schema.lookup(c.key)
			if err != nil {
				t.Fatalf("%s: %v", k.path, err)
			}
			for _, value := range c.values {
				if choices := subject.choices(lists); choices != nil && !slices.Contains(choices, value) {
					t.Errorf("%s waits for %s to be %q, which it cannot be", k.path, c.key, value)
				}
			}
		}
	}
}
