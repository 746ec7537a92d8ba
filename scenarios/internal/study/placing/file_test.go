package placing

import (
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/traces"
)

// placementReader reads placements of three objects on two surrogates.
func placementReader(t testing.TB) func(path string) ([]any, error) {
	log, err := traces.Reader{}.ReadLog(inputtest.File(t, `h - - [01/Aug/1995:00:00:01 -0400] "GET /é HTTP/1.0" 200 5
h - - [01/Aug/1995:00:00:02 -0400] "GET /b HTTP/1.0" 200 5
h - - [01/Aug/1995:00:00:03 -0400] "GET /c HTTP/1.0" 200 5
`))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { log.Close() })
	return func(path string) ([]any, error) {
		run := &inputs.Builder{Point: &config.Point{}}
		run.CDN.PlacementFile = keys.FilePath(path)
		s := &Instance{Routers: []string{"x", "y"}, Site: log.Site(), Problem: &placement.Problem{Capacity: []int64{10, 10, 0}, Size: log.Site().Sizes(), Origin: []int{2, 2, 2}}}
		stored, err := ReadFile(run, s)
		return []any{stored, s.Pinned}, err
	}
}

const savedPlacement = "surrogate,object,pinned\n0,/é,true\n1,/b,false\n1,/c,\n"

func TestPlacementInEveryForm(t *testing.T) {
	forms := append(inputtest.Headed(savedPlacement, ","),
		inputtest.Form{Name: "whole numbers with a point", Content: strings.ReplaceAll(savedPlacement, "1,", "1.0,")})
	inputtest.Same(t, savedPlacement, forms, placementReader(t))
}

func FuzzPlacementFile(f *testing.F) {
	f.Add(savedPlacement)
	f.Add("sep=;\nTitle\n;;\nObject;Router\n\"/b\";x\n'/c;y\n")
	read := placementReader(f)
	f.Fuzz(func(t *testing.T, text string) {
		got, err := read(inputtest.File(t, text))
		if stored := got[0].(placement.Placement); err == nil && (len(stored[0]) > 2 || len(stored[1]) > 2 || len(stored[2]) > 0) {
			t.Errorf("%v does not fit", stored)
		}
	})
}
