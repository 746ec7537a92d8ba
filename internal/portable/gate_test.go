package portable

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The tests in this file keep the rest of the module portable.

const (
	root   = "../.."
	module = "github.com/cdnlab/cdnlab"
)

// exempt matches the files whose arithmetic reaches no result.
var exempt = []string{
	"results/report/*",                   // drawing
	"scenarios/internal/cost/*",          // estimates of time and memory
	"scenarios/internal/study/*/cost.go", // likewise
}

// exactInMath is what package math has that is the same on every processor.
var exactInMath = regexp.MustCompile(`^(Abs|Ceil|Copysign|Dim|FMA|Float(32|64)(from)?bits|Floor|Frexp|Inf|` +
	`IsInf|IsNaN|Ldexp|(Max|Min|Smallest)\w*|Mod|Modf|NaN|Nextafter|Pow10|Remainder|Round|RoundToEven|` +
	`Signbit|Sqrt\w*|Trunc|E|Ln2|Ln10|Log2E|Log10E|Phi|Pi)$`)

// inexactElsewhere is what the libraries below have that is not.
var inexactElsewhere = regexp.MustCompile(`^(cmplx\.\w+|rand\.NewZipf|\w*\.(Exp|Norm)Float64|` +
	`bloom\.(NewWithEstimates|Estimate\w+)|ddsketch\.(NewDefault|Log)\w+|mapping\.New\w+)$`)

// libraries are those known to round nothing that reaches a result, but for the
// functions above. Of Gonum, only the parser of DOT is.
var libraries = []string{
	module,
	"github.com/DataDog/sketches-go",
	"github.com/bits-and-blooms/bloom",
	"github.com/go-json-experiment/json/jsontext",
	"github.com/goccy/go-yaml",
	"github.com/google/go-cmp",
	"github.com/hashicorp/golang-lru",
	"github.com/klauspost/compress",
	"github.com/parquet-go/parquet-go",
	"github.com/schollz/progressbar",
	"github.com/spf13",
	"github.com/ulikunitz/xz",
	"golang.org/x",
	"gonum.org/v1/gonum/graph/formats/dot",
	"pgregory.net/rapid",
}

func isExempt(name string) bool {
	return slices.ContainsFunc(exempt, func(pattern string) bool {
		matched, _ := path.Match(pattern, name)
		return matched
	})
}

// sources returns the module's Go files by name, less tests and examples.
func sources(t *testing.T) map[string]string {
	texts := map[string]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (name == "examples" || name == ".git" || entry.Name() == "testdata"):
			return fs.SkipDir
		case path.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go"):
			text, err := os.ReadFile(path.Join(root, name))
			texts[name] = string(text)
			return err
		}
		return nil
	})
	if err != nil || len(texts) == 0 {
		t.Fatalf("found %d files: %v", len(texts), err)
	}
	return texts
}

// unportableUses lists the functions and libraries in a file that may differ by processor.
func unportableUses(t *testing.T, name, text string) (found []string) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, name, text, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	renamed := map[string]string{}
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		if spec.Name != nil {
			renamed[spec.Name.Name] = path.Base(strings.TrimRight(imported, "/v0123456789"))
		}
		host, _, _ := strings.Cut(imported, "/")
		known := slices.ContainsFunc(libraries, func(l string) bool { return strings.HasPrefix(imported+"/", l+"/") })
		if strings.Contains(host, ".") && !known {
			found = append(found, fmt.Sprintf("%s: %s may round differently on another processor; "+
				"use internal/portable, or list it among the libraries that do not", files.Position(spec.Pos()), imported))
		}
	}
	ast.Inspect(file, func(node ast.Node) bool {
		use, ok := node.(*ast.SelectorExpr)
		if !ok {
			return true
		}
		owner := ""
		if ident, ok := use.X.(*ast.Ident); ok {
			owner = ident.Name
		}
		if original, ok := renamed[owner]; ok {
			owner = original
		}
		if full := owner + "." + use.Sel.Name; owner == "math" && !exactInMath.MatchString(use.Sel.Name) ||
			owner != "portable" && inexactElsewhere.MatchString(full) {
			found = append(found, fmt.Sprintf("%s: %s differs by processor; use internal/portable",
				files.Position(use.Pos()), full))
		}
		return true
	})
	return found
}

func TestOnlyPortableFunctionsAreUsed(t *testing.T) {
	for name, text := range sources(t) {
		if isExempt(name) || path.Dir(name) == "internal/portable" { // which is held by its digests
			continue
		}
		for _, use := range unportableUses(t, name, text) {
			t.Error(use)
		}
	}
}

var fusedInstruction = regexp.MustCompile(`\((\S+\.go):(\d+)[^)]*\)\s+FN?M(ADD|SUB)[DS]\s`)

// fusedLines compiles the module for arm64, where the compiler fuses all that it does
// anywhere, and returns the places of the fused instructions, as in "sim/clock.go:12".
func fusedLines(t *testing.T) (places []string) {
	build := exec.CommandContext(t.Context(), "go", "build", "-trimpath", "-gcflags=-S", "./...")
	build.Dir = root
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	listing, err := build.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, listing[max(len(listing)-2000, 0):])
	}
	inExemptPackage, inExemptFunction := false, false
	for line := range strings.Lines(string(listing)) {
		if name, ok := strings.CutPrefix(strings.TrimSpace(line), "# "+module+"/"); ok {
			inExemptPackage = isExempt(name + "/any.go")
		}
		// A function that is inlined keeps its own lines, but is exempt in an exempt caller.
		if place, _, ok := strings.Cut(line, ")\tTEXT\t"); ok {
			_, place, _ = strings.Cut(place, "("+module+"/")
			name, _, _ := strings.Cut(place, ":")
			inExemptFunction = isExempt(name)
		}
		if inExemptPackage || inExemptFunction || !strings.Contains(line, "\tF") {
			continue
		}
		if m := fusedInstruction.FindStringSubmatch(line); m != nil {
			places = append(places, strings.TrimPrefix(m[1], module+"/")+":"+m[2])
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}

func TestNothingIsFused(t *testing.T) {
	asked := map[string]bool{}
	for name, text := range sources(t) {
		for i, line := range strings.Split(text, "\n") {
			if strings.Contains(line, "math.FMA(") {
				asked[fmt.Sprintf("%s:%d", name, i+1)] = true
			}
		}
	}
	seen := 0
	for _, place := range fusedLines(t) {
		name, _, _ := strings.Cut(place, ":")
		if asked[place] {
			seen++
		} else if !isExempt(name) {
			t.Errorf("%s: a product is fused with this sum on arm64; write float64(a*b) + c", place)
		}
	}
	if seen == 0 {
		t.Error("the listing shows not even the calls of math.FMA")
	}
}

func TestTheGateRefuses(t *testing.T) {
	for text, want := range map[string]int{
		`import "math"; var x = math.Sqrt(math.Pi) + portable.ExpFloat64(r)`: 0,
		`import "math"; var f = math.Exp`:                                    1,
		`import m "math"; var x = m.Tanh(1)`:                                 1,
		`var x = s.rng.NormFloat64() + rand.ExpFloat64()`:                    2,
		`import "gonum.org/v1/gonum/stat"`:                                   1,
		`var f = bloom.NewWithEstimates(1, 0.1)`:                             1,
	} {
		if found := unportableUses(t, "p.go", "package p; "+text); len(found) != want {
			t.Errorf("%s: found %q, want %d", text, found, want)
		}
	}
}
