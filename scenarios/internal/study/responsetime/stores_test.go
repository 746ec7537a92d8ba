package responsetime

import (
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/webgraph"
)

func TestSurrogateFileInEveryForm(t *testing.T) {
	const clean = "surrogate,storage,cache\n0,1.5 kB,fifo\n1,2kB,\n"
	forms := append(inputtest.Headed(clean, ","), inputtest.Form{Name: "decimal comma", Content: "surrogate;storage\n0;1,5 kB\n1;2kB\n"})
	site, err := webgraph.New([]int64{100}, nil)
	if err != nil {
		t.Fatal(err)
	}
	inputtest.Same(t, clean, forms, func(path string) ([2]int64, error) {
		run := &inputs.Builder{Point: &config.Point{}, Shared: inputs.NewShared(inputs.Methods{})}
		run.CDN.SurrogateFile = keys.FilePath(path)
		stores, err := emptyStores(run, site, 2)
		return [2]int64{stores[0].CacheBytes, stores[1].CacheBytes}, err
	})
}
