package inputs_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestSeveralFilesAreEachChecksummed(t *testing.T) {
	t.Chdir(t.TempDir())
	scenariotest.Write(t, "a[1]/x.log", "1")
	scenariotest.Write(t, "a[1]/x.log.1", "2")
	scenariotest.Write(t, "a[1]/y", "3")
	k, _ := config.Root.Lookup("workload.file")
	dir, _ := filepath.Abs("a[1]")
	parsed := func(text string) (paths keys.FilePaths, err error) {
		n, _ := keys.ParseYAML(text, keys.Place{Dir: dir})
		err = paths.Parse(n)
		return paths, err
	}
	paths, err := parsed(`[y, "x.log*"]`)
	if want := []string{filepath.Join(dir, "y"), filepath.Join(dir, "x.log"), filepath.Join(dir, "x.log.1")}; err != nil || !slices.Equal(paths.List(), want) {
		t.Fatalf("got %q, %v", paths, err)
	}
	if again, err := parsed(k.YAML(string(paths))); again != paths || err != nil {
		t.Errorf("reads back as %q, %v", again, err)
	}
	if _, err := parsed(`[x.log, "x*"]`); err == nil {
		t.Error("a file named twice was accepted")
	}
	var files inputs.Files
	if err := files.Register(&config.Point{Decoded: keys.Decoded{Resolved: []keys.Setting{{Key: k, Text: string(paths)}}}}); err != nil || len(files.Listed) != 3 {
		t.Errorf("listed %v, %v", files.Listed, err)
	}
}
