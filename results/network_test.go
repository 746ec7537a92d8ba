package results

import (
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/results/report"
)

func TestFiguresHoldKeysAndNetworksSpanTheSweep(t *testing.T) {
	p, dir := planOf(1, tcpKey, storageKey, alphaKey), t.TempDir()
	held := []string{"network.tcp", "cdn.store", "seed"}
	p.Figures = []Figure{{Name: "map", Network: "map", Held: held}, {Name: "mean", Metrics: []string{"mean_s"}, Held: held}}
	runs := madeUp(p)
	for i := range runs {
		runs[i].Networks = map[string]report.Network{"map": {Nodes: []report.Node{{Name: "a", Size: float64(i)}}}}
	}
	build(t, dir, p, runs)
	var drawn []string
	nodes := readCSV(t, dir, "plots/map.csv")
	for _, row := range nodes[1:] {
		drawn = append(drawn, row[slices.Index(nodes[0], "value")])
	}
	if want := []string{"0", "2", "4", "6", "8", "11"}; !slices.Equal(drawn, want) {
		t.Errorf("points %v are drawn, want %v", drawn, want)
	}
	rows := readCSV(t, dir, "plots/mean.csv")[1:]
	if len(rows) != 12 || slices.ContainsFunc(rows, func(row []string) bool { return row[0] != "cubic" }) {
		t.Errorf("want the 12 points of cubic, got %v", rows)
	}
}
