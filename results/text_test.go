package results

import (
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/cdnlab/cdnlab/results/report"
)

const markup = `</title></script><b a='1' c="2">&amp;</b><img src=x onerror=alert(1)>]]><!--`

// studyWithText has every kind of figure, and the text wherever a user's can go.
// Its repeats differ by 1 s.
func studyWithText(text string) (*Plan, []Run) {
	p := planOf(3, Key{Name: "cdn.placement", Values: []string{"random", text}},
		Key{Name: "cdn.storage", Label: "Storage", Unit: "MB", Values: []string{"500MB", "2GB"}, Numbers: []float64{500, 2000}})
	p.Title, p.Command, p.Scenario, p.Inputs = text, text, text, []Input{{Path: text}}
	p.Claims = []Claim{{Text: text, Metric: "mean_s", Kind: ClaimOrder, Key: "cdn.placement", Values: []string{text, "random"}}}
	p.Figures = []Figure{
		p.Figures[0], p.Figures[2],
		{Name: "time", Title: text, Timeline: []Metric{{Name: "load", Label: "Load", Unit: "streams"}}},
		{Name: "parts", Stacked: true, Metrics: []string{"hits", "byte_hits"}, CurveY: Metric{Label: text, Unit: Ratio}},
		{Name: "map", Network: "map", Most: 1},
	}
	runs := madeUp(p)
	for i := range runs {
		run := &runs[i]
		run.Metrics["mean_s"] = []float64{1100, 10, 200, 8}[i/3] + float64(i%3)
		run.Curves["load"] = Curve{X: []float64{0, 1, 2}, Y: []float64{1, 2, float64(i)}}
		run.Events, run.Warnings, run.Assumptions = []Event{{Label: text, Start: 1}}, []string{text}, []string{text}
		run.Networks = map[string]report.Network{"map": {
			SizeLabel: "Served", LoadLabel: text, Note: text,
			Nodes: []report.Node{{Name: "hub", Size: 42}, {Name: text, Origin: true}}, Links: []report.Link{{B: 1, Load: 1}},
		}}
	}
	return p, runs
}

func TestNoFileTurnsTextIntoMarkupOrAFormula(t *testing.T) {
	for _, text := range []string{markup, "=1+1", " \u200b@SUM(A1);-A1\t+A1\r\n=A1", "<b>\x00\x1b[2J\x7f\u0085\uffff\xff</b>"} {
		dir := t.TempDir()
		p, runs := studyWithText(text)
		p.Tables, runs[0].Files = []string{"nodes.csv"}, []string{"nodes.csv", "notes.txt"}
		folder, err := Create(dir, p)
		must(t, err)
		for _, name := range runs[0].Files {
			must(t, folder.Attach(runs[0].ID, name, func(w io.Writer) error { return csv.NewWriter(w).WriteAll([][]string{{text}, {text}}) }))
		}
		build(t, dir, p, runs)
		top, _ := fs.Glob(os.DirFS(dir), "*")
		plots, _ := fs.Glob(os.DirFS(dir), plotsDir+"/*")
		checked := 0
		for _, name := range append(top, plots...) {
			check := map[string]func(string) error{".csv": checkCSV, ".svg": checkSVG, ".html": checkHTML}[path.Ext(name)]
			if check == nil {
				continue
			}
			checked++
			if err := check(read(t, dir, name)); err != nil {
				t.Errorf("with %q, %s has %v", text, name, err)
			}
		}
		if want := 7 + 2*len(p.Figures); checked < want {
			t.Errorf("checked %d files, want %d or more", checked, want)
		}
	}
}

// checkCSV splits a file wherever any spreadsheet might.
func checkCSV(file string) error {
	for _, piece := range regexp.MustCompile("[,;\t\r\n]").Split(file, -1) {
		piece = strings.Trim(piece, "\" \u200b")
		// Commas in a quoted sentence can stand before a signed amount.
		number, _, _ := strings.Cut(piece, " ")
		if _, err := strconv.ParseFloat(strings.TrimSuffix(number, "%"), 64); err != nil && strings.IndexAny(piece, "=+-@") == 0 {
			return errors.New("the formula " + piece)
		}
	}
	return nil
}

func checkSVG(file string) error {
	for d := xml.NewDecoder(strings.NewReader(file)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if e, ok := token.(xml.StartElement); ok && !slices.Contains([]string{"svg", "g", "path", "text"}, e.Name.Local) {
			return errors.New("the element " + e.Name.Local)
		}
	}
}

func checkHTML(file string) error {
	if strings.ContainsFunc(file, func(r rune) bool { return r != '\n' && r != '\t' && unicode.IsControl(r) }) {
		return errors.New("a control character")
	}
	if strings.Count(file, "</script") != 1 || regexp.MustCompile(`<b\b|<img|<!--`).MatchString(file) {
		return errors.New("markup")
	}
	return nil
}
