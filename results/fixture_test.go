package results

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results/internal/dataset"
)

var (
	placementKey = Key{Name: "cdn.placement", Label: "Placement", Values: []string{"random", "popularity", "lat-cdn", "il2p"}}
	storageKey   = Key{Name: "cdn.storage", Label: "Storage per surrogate", Unit: "% of site", Values: []string{"5%", "10%", "20%", "40%"}, Numbers: []float64{5, 10, 20, 40}}
	alphaKey     = Key{Name: "plan.alpha", Label: "Storage cost α", Values: []string{"1", "30", "1000"}, Numbers: []float64{1, 30, 1000}}
	tcpKey       = Key{Name: "network.tcp.cc", Label: "TCP", Values: []string{"cubic", "newreno"}}
)

// planOf plans the full product of the keys, with three figures.
func planOf(repeats int, keys ...Key) *Plan {
	p := &Plan{
		Title: "Placement against storage", Scenario: "version: 1\n", Command: "cdnlab run demo", Keys: keys,
		Points: []Point{{}}, Headline: "mean_s",
		Metrics: []Metric{
			{Name: "mean_s", Label: "Mean response time", Unit: Seconds, Better: Lower},
			{Name: "hits", Label: "Hit ratio", Unit: Ratio, Brief: true},
			{Name: "byte_hits", Label: "Byte hit ratio", Unit: Ratio},
			{Name: "hops", Label: "Packet hops"},
		},
		Figures: []Figure{
			{Name: "mean", Title: "Mean response time", Metrics: []string{"mean_s"}},
			{Name: "ratios", Title: "Hit ratios", Metrics: []string{"hits", "byte_hits"}},
			{Name: "cdf", Title: "Distribution", Curve: "cdf", CurveX: Metric{Label: "Response time", Unit: Seconds}, CurveY: Metric{Label: "Requests completed", Unit: Ratio}},
		},
	}
	for _, k := range keys {
		var points []Point
		for _, pt := range p.Points {
			for v := range k.Values {
				points = append(points, Point{Values: append(slices.Clone(pt.Values), v)})
			}
		}
		p.Points = points
	}
	for i := range p.Points {
		for r := range repeats {
			p.Points[i].Runs = append(p.Points[i].Runs, fmt.Sprintf("p%d-r%d", i, r))
		}
	}
	return p
}

// madeUp returns runs that improve along every key.
func madeUp(p *Plan) []Run {
	var runs []Run
	rng := rand.New(rand.NewPCG(1, 2))
	for _, pt := range p.Points {
		level := 0.4
		for _, v := range pt.Values {
			level /= 1 + 0.3*float64(v)
		}
		for r, id := range pt.Runs {
			var d Distribution
			for range 2000 {
				d.Add(level * (1 + 0.04*float64(r)) * math.Exp(rng.NormFloat64()))
			}
			runs = append(runs, Run{
				ID: id, Curves: map[string]Curve{"cdf": d.Curve()},
				Metrics:  Values{"mean_s": d.Mean(), "hits": 1 - d.Mean(), "byte_hits": 0.5 - level, "hops": 123456789},
				Warnings: []string{"access.log: skipped 3 of 20 lines"}, Assumptions: []string{"Servers answer at once."},
			})
		}
	}
	return runs
}

// uniform returns a dataset with one repeat, and the same values at every point.
func uniform(p *Plan, values Values) *dataset.Dataset {
	return p.dataset(slices.Repeat([][]*Run{{{Metrics: values}}}, len(p.Points)))
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func save(t testing.TB, dir string, p *Plan, runs []Run) {
	t.Helper()
	folder, err := Create(dir, p)
	must(t, err)
	for _, run := range runs {
		must(t, folder.Save(run))
	}
}

func build(t testing.TB, dir string, p *Plan, runs []Run) *Summary {
	t.Helper()
	save(t, dir, p, runs)
	summary, err := Build(dir)
	must(t, err)
	return summary
}

func read(t testing.TB, dir, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(dir, name))
	must(t, err)
	return string(data)
}

func readCSV(t testing.TB, dir, name string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(read(t, dir, name))).ReadAll()
	must(t, err)
	return rows
}
