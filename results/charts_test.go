package results

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cdnlab/cdnlab/results/report"
)

func TestPartialFiguresSaySoAndHaveGaps(t *testing.T) {
	dir, p := t.TempDir(), planOf(1, storageKey)
	p.Figures = []Figure{p.Figures[0], p.Figures[2]}
	runs := madeUp(p)
	build(t, dir, p, slices.Delete(slices.Clone(runs), 1, 2))
	for _, file := range []string{"mean.svg", "cdf.svg", "mean.csv", "cdf.csv"} {
		if text := read(t, dir, "plots/"+file); !strings.Contains(text, "partial") || !strings.Contains(text, "3 of 4 runs") {
			t.Errorf("%s does not say that it is partial", file)
		}
	}
	charts, _ := chartsOf(readContents(dir, p).data, p.Figures)
	if gaps := charts[0].Figure.Panels[0].Series[0].Gaps; !slices.Equal(gaps, []float64{10}) {
		t.Errorf("the line has gaps at %v", gaps)
	}
	build(t, dir, p, runs)
	if strings.Contains(read(t, dir, "plots/mean.svg")+read(t, dir, "plots/mean.csv"), "partial") {
		t.Error("a whole study is still called partial")
	}
}

func TestPanelsWithNoValueButZeroAreLeftOut(t *testing.T) {
	p := planOf(1, storageKey)
	p.Figures = []Figure{
		{Name: "zero", Title: "Zero", Metrics: []string{"hits", "byte_hits"}},
		{Name: "some", Title: "Some", Metrics: []string{"hits", "hops", "byte_hits"}},
		{Name: "mean", Title: "Mean", Metrics: []string{"mean_s"}},
	}
	d := uniform(p, Values{"mean_s": 0, "hits": 0, "hops": 3})
	charts, _ := chartsOf(d, p.Figures)
	page := newPage(p, &contents{data: d}, new(writtenTables), charts)
	if len(page.Figures) != 2 || page.Figures[1].Title != "Mean" || !strings.Contains(page.TableNote, "plots/zero.png") {
		t.Fatalf("%d figures, and the note %q", len(page.Figures), page.TableNote)
	}
	some := page.Figures[0]
	if len(some.Panels) != 1 || some.Panels[0].YLabel != "Packet hops" || len(charts[1].Data.Rows) != 8 ||
		!strings.Contains(some.Caption, "Hit ratio (%); Byte hit ratio (%).") {
		t.Errorf("%d rows, and %+v", len(charts[1].Data.Rows), some)
	}
}

func TestSitesAreCountedOverTheRepeats(t *testing.T) {
	dir, p := t.TempDir(), planOf(3)
	p.Sites, p.Figures = "sites", []Figure{{Name: "map", Network: "sites"}}
	runs := madeUp(p)
	for i, nodes := range [][]report.Node{
		{{Name: "a", Size: 1}, {Name: "b", Size: 1}, {Name: "c"}, {Name: "d"}},
		{{Name: "b", Size: 1}, {Name: "c", Size: 1}},
		nil, // on another graph
	} {
		if nodes != nil {
			runs[i].Networks = map[string]report.Network{"sites": {Nodes: nodes}}
		}
	}
	build(t, dir, p, runs)
	want := "router,times_chosen,repeats,chosen_ratio\nb,2,2,1\na,1,2,0.5\nc,1,2,0.5\n" +
		"node,other_node,value\na,,1\nb,,2\nc,,1\nd,,0\n"
	if diff := cmp.Diff(want, read(t, dir, "sites.csv")+read(t, dir, "plots/map.csv")); diff != "" {
		t.Error(diff)
	}
	p.Added = []Output{networkOutput("sites")}
	if outdated(p.Lacks(&Run{}, 2)) == "" {
		t.Error("a later repeat of an earlier build is reused, though it lacks its sites")
	}
}

func TestThePageLinksItsFilesAndSaysHowToChangeTheBaseline(t *testing.T) {
	dir, p := t.TempDir(), planOf(1, tcpKey)
	p.Figures = p.Figures[:1]
	build(t, dir, p, madeUp(p))
	page := read(t, dir, reportFile)
	for _, file := range []string{"summary.csv", "differences.csv", "scenario.yaml", "plots/mean.pdf", "plots/mean.csv"} {
		if read(t, dir, file); !strings.Contains(page, `<a href="`+file+`">`+file+"</a>") {
			t.Errorf("the page has no link to %s", file)
		}
	}
	if !strings.Contains(page, "--set baseline=network.tcp.cc=newreno") {
		t.Error("the page does not say how to change the baseline")
	}
}
