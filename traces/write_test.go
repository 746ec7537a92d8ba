package traces

import (
	"encoding/binary"
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/cdnlab/cdnlab/internal/sharedtest"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

func written(t testing.TB, l *Log, format string) string {
	var b strings.Builder
	if err := l.WriteAs(&b, format); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestThePlainFormatReadsBackAndHoldsNoFormula(t *testing.T) {
	var content string
	for i, name := range []string{"=1+1", "+a", "-", "@a", "'a", "a", "a,=b", `a"b`, "a;=b", "GET /a", "#a"} {
		content += strings.Replace(clfLine(20-i/2, name+"\" 200 5\n"), "h", "=h", 1)
	}
	whole := mustRead(t, content+clfLine(3, "a\" 200 2\n"), defaultLimits)
	for _, part := range []Excerpt{{}, {Speed: 7}, {From: sim.Second, Span: 17 * sim.Second, Speed: 0.3}} {
		l, err := whole.Excerpt(part)
		if err != nil {
			t.Fatal(err)
		}
		text := written(t, l, "csv")
		if back := mustRead(t, text, defaultLimits); describe(back) != describe(l) || !slices.Equal(play(t, back), play(t, l)) {
			t.Errorf("%+v: wrote %s, and read %s", part, describe(l), describe(back))
		}
		rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		if err != nil || slices.ContainsFunc(slices.Concat(rows...), func(cell string) bool { return strings.IndexAny(cell, "=+-@") == 0 }) {
			t.Errorf("wrote %s, %v", text, err)
		}
	}
}

func TestFormatsForOtherTools(t *testing.T) {
	l := mustRead(t, formats.PlainHeader+"\n102.5,bob,b c,20\n100.25,ann,/a,7\n103.25,ann,/a,10\n", defaultLimits)
	for format, want := range map[string]string{
		"time-id-size": "0 0 10\n2 1 20\n3 0 10\n",
		"cdnsim":       "0 0 0\n2.250000 1 1\n3 0 0\n",
		"clf": `ann - - [01/Jan/1970:00:01:40 +0000] "GET /a HTTP/1.1" 200 10
bob - - [01/Jan/1970:00:01:42 +0000] "GET /b%20c HTTP/1.1" 200 20
ann - - [01/Jan/1970:00:01:43 +0000] "GET /a HTTP/1.1" 200 10
`,
		"oracle-general": oracleOf([3]uint64{0, 0, 10})[:16] + "\x03\x00\x00\x00\x00\x00\x00\x00" + oracleOf([3]uint64{2, 1, 20}, [3]uint64{3, 0, 10}),
	} {
		if got := written(t, l, format); got != want {
			t.Errorf("%s: got %q", format, got)
		}
	}
}

func TestNextAccessesAgreeWithLibCacheSim(t *testing.T) {
	path := sharedtest.Data(t, "traces/cloudPhysicsIO.oracleGeneral.bin")
	theirs, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	ours := []byte(written(t, mustRead(t, string(theirs), defaultLimits), "oracle-general"))
	for at := 16; at < len(theirs); at += oracleBytes {
		if got, want := binary.LittleEndian.Uint64(ours[at:]), binary.LittleEndian.Uint64(theirs[at:]); got != want {
			t.Fatalf("record %d: got %d, want %d", at/oracleBytes, got, want)
		}
	}
}

func TestAnExcerptIsTheFileCutByHand(t *testing.T) {
	seconds := []int64{50, 10, 12, 20, 12, 19, 11, 13}
	whole, lines := mustRead(t, logOf(seconds, 5), sortingIn(2, 2)), strings.SplitAfter(logOf(seconds, 5), "\n")
	byHand := mustRead(t, lines[2]+lines[4]+lines[5]+lines[7], defaultLimits)
	for _, speed := range []sim.Time{1, 4} {
		l, err := whole.Excerpt(Excerpt{From: 2 * sim.Second, Span: 8 * sim.Second, Speed: float64(speed)})
		if err != nil {
			t.Fatal(err)
		}
		same := slices.EqualFunc(play(t, l), play(t, byHand), func(got, want Request) bool {
			early := want.Time/speed - got.Time
			return got.Client == want.Client && got.Object == want.Object && early >= 0 && early < sim.Microsecond
		})
		if s := l.Stats(); !same || s.Objects != 3 || s.Clients != 4 || s.Span != 7/float64(speed) || l.Close() != nil {
			t.Errorf("at speed %d: got %v and %+v", speed, play(t, l), s)
		}
	}
	for _, bad := range []Excerpt{{From: sim.Hour}, {From: 15 * sim.Second, Span: sim.Second}, {Span: -1}, {Speed: math.NaN()}} {
		if _, err := whole.Excerpt(bad); err == nil {
			t.Errorf("took %+v", bad)
		}
	}
}

func TestZipfFitFindsTheExponentOfDrawnRequests(t *testing.T) {
	for _, objects := range []int{1000, 50_000} {
		for _, exponent := range []float64{0.6, 0.8, 1, 1.4} {
			weights, counts := make([]float64, objects), make([]int64, objects)
			for k := range weights {
				weights[k] = math.Pow(float64(k+1), -exponent)
			}
			law := distuv.NewCategorical(weights, rand.NewPCG(1, 0))
			for range 200_000 {
				counts[int(law.Rand())]++
			}
			if got := *fitZipf(slices.DeleteFunc(counts, func(n int64) bool { return n == 0 })); math.Abs(got-exponent) > 0.03 {
				t.Errorf("%d objects: got %v, want %v within 0.03", objects, got, exponent)
			}
		}
	}
	if got := fitZipf([]int64{600, 300, 200, 150}); *got != 1 || fitZipf([]int64{5}) != nil {
		t.Errorf("got %v for counts in the ratio 1/r", *got)
	}
}

// oracleBytes is the length of a record of oracleGeneral.
const oracleBytes = 24
