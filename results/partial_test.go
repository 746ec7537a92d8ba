package results

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/results/internal/format"
	"github.com/cdnlab/cdnlab/results/internal/tables"
	"github.com/cdnlab/cdnlab/results/report"
)

// A subset is some of the runs of a sweep of methods m0, m1, … over sizes 0, 1, ….
// Within a repeat, the methods of a size always come in the same order. Repeats differ
// far more than methods, so that means over different repeats mislead.
type subset struct {
	*study
	methods, sizes int
	level          []float64 // by point
}

func randomSubset(rng *rand.Rand) subset {
	s := subset{methods: 2 + rng.IntN(3), sizes: 1 + rng.IntN(3)}
	methods, sizes := Key{Name: "method"}, Key{Name: "size"}
	for m := range s.methods {
		methods.Values = append(methods.Values, "m"+strconv.Itoa(m))
	}
	for size := range s.sizes {
		sizes.Values, sizes.Numbers = append(sizes.Values, strconv.Itoa(size)), append(sizes.Numbers, float64(size))
		for _, level := range rng.Perm(s.methods) {
			s.level = append(s.level, 10*float64(level))
		}
	}
	samples, kept := make([][]float64, len(s.level)), 0.3+0.7*rng.Float64()
	for range 1 + rng.IntN(5) {
		shared := 100 + 900*rng.Float64()
		for p, level := range s.level {
			x := shared + level + rng.Float64()
			if rng.Float64() > kept {
				x = math.Inf(1)
			}
			samples[p] = append(samples[p], x)
		}
	}
	s.study = costs(samples, sizes, methods)
	s.Exact = rng.IntN(4) == 0
	for a := range s.methods {
		b := (a + 1) % s.methods
		s.Claims = append(s.Claims, Claim{
			Metric: "cost", Kind: ClaimOrder, Key: "method", Values: []string{methods.Values[a], methods.Values[b]},
			Pooled: rng.IntN(2) == 0,
		})
	}
	return s
}

func (s subset) share(a, b int) bool {
	for repeat, run := range s.runs[a] {
		if run != nil && s.runs[b][repeat] != nil {
			return true
		}
	}
	return false
}

// compared reports whether every two methods of a size share a repeat.
func (s subset) compared(size int) bool {
	for a := range s.methods {
		for b := range a {
			if !s.share(size*s.methods+a, size*s.methods+b) {
				return false
			}
		}
	}
	return true
}

func TestNoSubsetOfRunsNamesAWinnerWithoutASharedRepeat(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 3))
	winners, withheld := 0, 0
	for draw := range 1500 {
		s := randomSubset(rng)
		d := s.dataset(s.runs)
		written := &writtenTables{claims: tables.Claims(d, convertAll(s.Claims, Claim.internal))}
		page := newPage(s.Plan, &contents{data: d}, written, nil)
		named, open, fault := s.checkAnswer(page.Answer)
		winners, withheld = winners+named, withheld+open
		for _, table := range []report.Table{page.Table, tables.Ranked(d)} { // the second is the terminal's
			fault += s.checkTable(table)
		}
		for i, row := range page.Claims.Rows {
			for size := range s.sizes {
				if row[3] != "unclear" && !s.share(size*s.methods+i, size*s.methods+(i+1)%s.methods) {
					fault += fmt.Sprintf("the claim %q; ", row)
				}
			}
		}
		if fault != "" {
			t.Fatalf("draw %d: %s\n%s\n%s", draw, fault, page.Answer, page.Table.CSV())
		}
	}
	if winners < 500 || withheld < 500 {
		t.Errorf("%d winners were named and %d withheld, which tests too little", winners, withheld)
	}
}

var (
	leaderInAnswer = regexp.MustCompile(`m(\d) gives the lowest cost(?: in (\d|every))?|, and m(\d) in (\d)`)
	endsInAnswer   = regexp.MustCompile(`ranges from.*method: `)
)

// checkAnswer counts the settings whose leader is named, and those not compared.
func (s subset) checkAnswer(answer string) (named, open int, fault string) {
	wins := make([]int, s.methods)
	for size := range s.sizes {
		if s.compared(size) {
			wins[slices.Index(s.level[size*s.methods:], 0)]++
		} else {
			open++
		}
	}
	for _, match := range leaderInAnswer.FindAllStringSubmatch(answer, -1) {
		method, _ := strconv.Atoi(match[1] + match[3])
		n, err := strconv.Atoi(match[2] + match[4])
		if err != nil {
			n = s.sizes
		}
		if named += n; n > wins[method] {
			fault += fmt.Sprintf("m%d leads only %d settings; ", method, wins[method])
		}
	}
	counted := s.sizes == 1 || strings.Contains(answer, fmt.Sprintf("settings, %d ", open)) ||
		open == s.sizes && strings.Contains(answer, fmt.Sprintf("any of the %d settings", open))
	switch says := strings.Contains(answer, "not yet compared"); {
	case strings.HasPrefix(answer, "No run finished"):
	case says != (open > 0), says && !counted, says && endsInAnswer.MatchString(answer):
		fault += fmt.Sprintf("%d settings are not compared; ", open)
	}
	return named, open, fault
}

func (s subset) checkTable(table report.Table) (fault string) {
	for i, row := range table.Rows {
		cell := func(heading string) string {
			if column := slices.Index(table.Header, heading); column >= 0 {
				return row[column]
			}
			return ""
		}
		size, place := i/s.methods, i%s.methods
		point, base := size*s.methods+int(cell("method")[1]-'0'), size*s.methods
		switch rank := cell("Rank"); {
		case !s.compared(size) && (rank != format.NoValue || point != i):
			fault += fmt.Sprintf("%q is ranked; ", row)
		case s.compared(size) && (s.level[point] != 10*float64(place) || rank != "" && rank != strconv.Itoa(place+1)):
			fault += fmt.Sprintf("%q is out of order; ", row)
		}
		verdict := cell("Against baseline")
		if verdict != "" && !s.share(point, base) &&
			(cell("Difference") != format.NoValue || verdict != format.NoValue && verdict != "baseline") {
			fault += fmt.Sprintf("%q has a difference; ", row)
		}
		planned := len(s.runs[point])
		finished := len(slices.DeleteFunc(slices.Clone(s.runs[point]), func(r *Run) bool { return r == nil }))
		if runs := cell("Runs"); (runs != "" || finished < planned) && runs != fmt.Sprintf("%d of %d", finished, planned) {
			fault += fmt.Sprintf("%q has %d runs; ", row, finished)
		}
	}
	return fault
}

func TestAPartialPageSaysHowToFinish(t *testing.T) {
	dir, p := t.TempDir(), planOf(1, claimMethods)
	p.Figures, p.Exact = p.Figures[:1], true
	build(t, dir, p, madeUp(p)[:1])
	page := read(t, dir, reportFile)
	if !strings.Contains(page, "cdnlab run scenario.yaml -o ./<") {
		t.Error("the page has no command that finishes the study")
	}
	if strings.Contains(page, "One repeat") || strings.Count(page, "the values are exact") < 2 {
		t.Error("the table and the caption do not both say that the values are exact")
	}
}

func TestTheReportsCommandWorksAnywhereAndHasAFolderOfItsOwn(t *testing.T) {
	const (
		source = "cdnlab run '/home/my study.yaml'"
		folder = " -o out/my-study-ba7816bf" // from the SHA-256 of abc
		sets   = ` --set 'title=it'\''s -o'`
	)
	for command, want := range map[string]string{
		"cdnlab run '../my study.yaml'":                  source + folder,
		"cd '/a b' && cdnlab run 'my study.yaml'" + sets: "cd '/a b' && " + source + sets + folder,
		"cdnlab run out/scenario.yaml":                   "cdnlab run out/scenario.yaml" + folder,
		"cdnlab run demo -o mine":                        "cdnlab run demo -o mine",
		"make study":                                     "make study",
	} {
		p := Plan{Command: command, Source: "/home/my study.yaml", Scenario: "abc"}
		if got := p.repeatCommand(); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}
