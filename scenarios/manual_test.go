package scenarios

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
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
		for _, metric := range s.loaded.Study.Describe(s.loaded.Points).Metrics {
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
	for _, p := range plan.BuiltInSchema().Document().Properties {
		if config.Root.Child(p.Name).IsSection() {
			fmt.Fprintf(&sections, "\n### %s\n\n%s\n\n%s%s", p.Name, p.Description, header, keyRows(t, p.Name, p.JSONSchema))
		} else {
			top.WriteString(keyRows(t, p.Name, p.JSONSchema))
		}
	}
	return "\n" + header + top.String() + sections.String()
}

// keyRows writes a row for a key, or for each key in a section.
func keyRows(t *testing.T, path string, s *keys.JSONSchema) (rows string) {
	if k, _ := config.Root.Lookup(path); !k.IsSection() {
		if k.Tag.Get("doc") == "" {
			t.Errorf("%s has no doc tag", path)
		}
		return fmt.Sprintf("| `%s` | %s | %s | %s |\n", path, s.Reference.Defaults, s.Reference.Allowed, s.Reference.Meaning)
	}
	for _, p := range s.Properties {
		rows += keyRows(t, keys.Join(path, p.Name), p.JSONSchema)
	}
	return rows
}
