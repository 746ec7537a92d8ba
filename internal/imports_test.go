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

// anyStudy stands for each study. No study imports another.
const anyStudy = "scenarios/internal/study/*"

// layers lists the packages from the top down. One that is not listed, such as
// internal/units, stands with the nearest that holds it.
var layers = []string{
	"cmd/cdnlab", "cmd/internal",
	"scenarios", "scenarios/internal/scenariotest", "scenarios/internal/cdnsim",
	"scenarios/internal/runner", "scenarios/internal/plan",
	anyStudy, "scenarios/internal/study/placing", "scenarios/internal/study",
	"scenarios/internal/cost", "scenarios/internal/inputs", "scenarios/internal/config", "scenarios/internal/keys",
	"scenarios/internal/slurm", "scenarios/batch",
	"results", "results/internal/answer", "results/internal/tables", "results/internal/figures",
	"results/internal/ranking", "results/internal/claims", "results/internal/dataset", "results/report",
	"results/internal/sweep", "results/internal/format", "results/internal/stats",
	"surrogate", "surrogate/routing", "surrogate/internal/directory", "surrogate/internal/store",
	"surrogate/cache", "surrogate/placement", "surrogate/siting", "surrogate/dimension",
	"clientgen",
	"netmodel", "netmodel/internal/tcp", "netmodel/internal/congestion", "netmodel/topology",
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

// layer returns the place of a package in layers, or -1, and the folder that has that place.
func layer(pkg string) (place int, folder string) {
	for ; pkg != "."; pkg = path.Dir(pkg) {
		if i := slices.Index(layers, pkg); i >= 0 {
			return i, pkg
		}
		if path.Dir(pkg) == path.Dir(anyStudy) {
			return slices.Index(layers, anyStudy), pkg
		}
	}
	return -1, ""
}

func mayImport(from, to string) bool {
	top, _, _ := strings.Cut(from, "/")
	hidden := slices.ContainsFunc(unknownTo[top], func(folder string) bool { return within(to, folder) })
	fromPlace, fromFolder := layer(from)
	toPlace, toFolder := layer(to)
	return fromPlace >= 0 && (fromPlace < toPlace || fromFolder == toFolder) && !hidden
}

// sourceFiles lists the module's Go files, less tests and examples. Unlike go list,
// it also sees the files of other systems.
func sourceFiles(t *testing.T) (names []string) {
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == "examples" || name == ".git" || entry.Name() == "testdata"):
			return fs.SkipDir
		case path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go"):
			names = append(names, name)
		}
		return nil
	})
	if err != nil || len(names) == 0 {
		t.Fatalf("found %d files: %v", len(names), err)
	}
	return names
}

func TestImportsGoDown(t *testing.T) {
	checked := 0
	for _, name := range sourceFiles(t) {
		file, err := parser.ParseFile(token.NewFileSet(), "../"+name, nil, parser.ImportsOnly)
		if err != nil {
			t.Fatal(err)
		}
		for _, spec := range file.Imports {
			to, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			if !ours {
				continue
			}
			checked++
			if !mayImport(path.Dir(name), to) {
				t.Errorf("%s imports %s, against the order in docs/architecture.md", name, to)
			}
		}
	}
	if checked == 0 {
		t.Fatal("checked no import")
	}
}

func TestPackagesStaySmall(t *testing.T) {
	lines := map[string]int{}
	for _, name := range sourceFiles(t) {
		text, err := os.ReadFile("../" + name)
		if err != nil {
			t.Fatal(err)
		}
		lines[path.Dir(name)] += strings.Count(string(text), "\n")
	}
	for pkg, count := range lines {
		most := 4500
		if pkg == "scenarios" {
			most = 1500 // it is only the public face
		}
		if count > most {
			t.Errorf("%s has %d lines, more than %d; give one of its jobs a package", pkg, count, most)
		}
	}
}

func TestTheOrderRefuses(t *testing.T) {
	for _, pair := range [][2]string{
		{"sim", "netmodel"},
		{"results/report", "results"},
		{"results", "surrogate/cache"},
		{"netmodel/internal/tcp", "webgraph"},
		{"internal/units", "sim"},
		{"scenarios/internal/study/hops", "scenarios/internal/study/siting"},
		{"scenarios/internal/study/placing", "scenarios/internal/study/hops"},
		{"scenarios/internal/study/hops", "scenarios/internal/plan"},
		{"scenarios/internal/keys", "scenarios/internal/config"},
		{"netmodel/internal/congestion", "netmodel/internal/tcp"},
		{"unlisted", "sim"},
		{"scenarios", "unlisted"},
	} {
		if mayImport(pair[0], pair[1]) {
			t.Errorf("%s may import %s", pair[0], pair[1])
		}
	}
}
