package scenarios

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

func TestSweptValuesHaveColumnsOfPlainNumbers(t *testing.T) {
	scenariotest.InFolder(t)
	scenariotest.Write(t, "s.yaml", `
network: {model: flow}
topology: {generate: {model: ring, nodes: 4}}
site: {generate: {objects: 20, total_size: 1MB}}
workload: {generate: {requests: 20}}
cdn: {surrogates: 2}
figures: [{y: hit_ratio}]
sweep:
  cdn.storage: [0, 7%, 1MiB]
  network.link_delay: {short: 500us}
  network.loss: [0.1%]
  network.link_rate: [12MB/s]
  network.queue: [1_000]
  seed: [3]
`)
	s, err := Load("s.yaml", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.Run(t.Context(), "out", RunOptions{}); err != nil {
		t.Fatal(err)
	}
	const header = ",cdn.storage_bytes,cdn.storage_ratio,network.link_delay_s,network.loss_ratio," +
		"network.link_rate_bit_s,network.queue_number"
	storage := map[string]string{"0": ",0,0", "7%": ",,0.07", "1MiB": ",1048576,"}
	for _, name := range []string{"runs.csv", "summary.csv", "differences.csv", "links.csv", "plots/hit_ratio.csv"} {
		text, err := os.ReadFile(filepath.Join("out", name))
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(strings.TrimSpace(string(text)), "\n")
		if !strings.HasSuffix(lines[0], header) || len(lines) < 3 {
			t.Errorf("%s has %d lines under %s", name, len(lines), lines[0])
		}
		for _, line := range lines[1:] {
			cells := strings.Split(line, ",")
			if !slices.Equal(cells[1:6], []string{"short", "0.1%", "12MB/s", "1_000", "3"}) ||
				!strings.HasSuffix(line, storage[cells[0]]+",0.0005,0.001,96000000,1000") {
				t.Errorf("%s has the row %s", name, line)
			}
		}
	}
}
