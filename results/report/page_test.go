package report

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCell(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "+A1": "'+A1", "-2+3": "'-2+3", "@x": "'@x", "  =1": "'  =1", "\ufeff=1": "'\ufeff=1", "＝1": "'＝1",
		"\t=1": "\t'=1", "a;=1": "a;'=1", "a\r\n@b": "a\r\n'@b", `a;"=1`: `a;'"=1`,
		"": "", "-2.5": "-2.5", "+1e-3": "+1e-3", "-5%": "-5%", "lat-cdn": "lat-cdn", "/a;id=1": "/a;id=1",
	} {
		if got := Cell(text); got != want || Cell(got) != got {
			t.Errorf("%q becomes %q and then %q, want %q", text, got, Cell(got), want)
		}
	}
}

func TestManyFiguresAndLongListsKeepThePageSmall(t *testing.T) {
	rng, series := rand.New(rand.NewPCG(1, 2)), Series{Name: "a"}
	for x := range 5000 {
		series.Points = append(series.Points, Point{X: float64(x), Y: rng.Float64()})
	}
	f := Figure{Title: "Dense", Curves: true, Panels: []Panel{{Series: []Series{series}}}}
	last := f
	last.Title = "Last"
	page, err := Page{Figures: slices.Repeat([]Figure{f}, 200), Details: []Figure{last}, Unfinished: slices.Repeat([]string{"not run"}, 200_000)}.HTML()
	if err != nil || len(page) > drawingBudget*5/4 {
		t.Fatalf("%d bytes (%v)", len(page), err)
	}
	for _, want := range []string{"only in plots/", "199500 not listed", `aria-label="Last"`} {
		if !bytes.Contains(page, []byte(want)) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestManyClaimsDoNotPushTheFiguresDown(t *testing.T) {
	for count, folded := range map[int]bool{10: false, 11: true} {
		claims := Table{Header: []string{"Claim", "Verdict"}, Rows: slices.Repeat([][]string{{"It is so.", "holds"}}, count)}
		page, err := Page{Claims: claims}.HTML()
		if err != nil || bytes.Contains(page, []byte("<details>")) != folded || bytes.Count(page, []byte("It is so.")) != count {
			t.Errorf("%d claims should all be there, and folded: %v (%v)", count, folded, err)
		}
	}
}
