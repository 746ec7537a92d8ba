package internal_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/cdnlab/cdnlab/"

// layers lists the packages from the top down. One that is not listed, such as
// netmodel/internal/tcp, stands with the nearest that holds it.
var layers = []string{
	"cmd/cdnlab", "internal/tool",
	"scenarios", "scenarios/batch",
	"results", "results/internal/answer", "results/internal/tables", "results/internal/figures",
	"results/internal/ranking", "results/internal/claims", "results/internal/dataset", "results/report",
	"results/internal/sweep", "results/internal/format", "results/internal/stats",
	"surrogate", "surrogate/cache", "surrogate/placement", "surrogate/siting", "surrogate/dimension",
	"clientgen",
	"netmodel", "netmodel/topology",
	"traces",
	"webgraph",
	"sim",
	"internal",
}

// unknownTo gives the packages that a folder must not import although they
// stand below it.
var unknownTo = map[string][]string{
	"results":  {"surrogate", "clientgen", "netmodel", "traces", "webgraph"}, // how a run is made
	"netmodel": {"traces", "webgraph"},                                       // objects
}

func within(pkg, folder string) bool { return strings.HasPrefix(pkg+"/", folder+"/") }

// layer returns the place of a package in layers, or -1.
func layer(pkg string) int {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if i := slices.Index(layers, pkg); i >= 0 {
			return i
		}
	}
	return -1
}

func mayImport(from, to string) bool {
	top, _, _ := strings.Cut(from, "/")
	hidden := slices.ContainsFunc(unknownTo[top], func(folder string) bool { return within(to, folder) })
	return layer(from) >= 0 && layer(from) <= layer(to) && !hidden
}

func TestImportsGoDown(t *testing.T) {
	root, checked := os.DirFS(".."), 0
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == "examples" || name == ".git" || entry.Name() == "testdata"):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		// Parsing, unlike go list, also sees the files of other systems.
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				if checked++; !mayImport(path.Dir(name), to) {
					t.Errorf("%s imports %s, against the order in docs/architecture.md", name, to)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}

func TestTheOrderRefuses(t *testing.T) {
	for _, pair := range [][2]string{
		{"sim", "netmodel"},
		{"results/report", "results"},
		{"results", "surrogate/cache"},
		{"netmodel/internal/tcp", "webgraph"},
		{"internal/units", "sim"},
		{"unlisted", "sim"},
		{"scenarios", "unlisted"},
	} {
		if mayImport(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
