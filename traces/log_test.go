package traces

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

func readString(content string, limits limits) (*Log, error) {
	return Reader{}.readString(content, limits)
}

func (r Reader) readString(content string, limits limits) (*Log, error) {
	in, err := r.start([]string{"f"})
	if err != nil {
		return nil, err
	}
	in.limits, in.open = limits, func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(content)), nil }
	return in.log()
}

func sortingIn(batch, fanIn int) limits {
	small := defaultLimits
	small.batch, small.fanIn = batch, fanIn
	return small
}

func mustRead(t testing.TB, content string, limits limits) *Log {
	l, err := readString(content, limits)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { l.Close() })
	return l
}

func play(t testing.TB, l *Log) (all []Request) {
	for source := l.Requests(); ; {
		r, err := source.Next()
		if err != nil {
			if _, again := source.Next(); !errors.Is(err, io.EOF) || !errors.Is(again, io.EOF) {
				t.Errorf("ended with %v, then %v", err, again)
			}
			return all
		}
		all = append(all, r)
	}
}

// logOf returns a log whose line i is at seconds[i] and asks for object i mod objects.
func logOf(seconds []int64, objects int) string {
	var b strings.Builder
	for i, s := range seconds {
		fmt.Fprintf(&b, "client%d.example.net - - [%s] \"GET /images/object-%d.gif HTTP/1.0\" 200 1839\n",
			i%1000, time.Unix(s, 0).UTC().Format(clock.CLFLayout), i%objects)
	}
	return b.String()
}

func TestRequestsAreSortedStablyWhateverTheLimits(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	rng := rand.New(rand.NewPCG(1, 0))
	for trial := range 40 {
		seconds := make([]int64, 1+rng.IntN(1<<rng.IntN(15)))
		order := make([]int32, len(seconds))
		for i := range seconds {
			seconds[i], order[i] = int64(i/7*(trial%2))+rng.Int64N(int64(1+trial/2)), int32(i)
		}
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(seconds[a], seconds[b]) })
		content := logOf(seconds, len(seconds))
		inMemory := mustRead(t, content, defaultLimits)
		want := play(t, inMemory)
		if len(want) != len(order) || want[0].Time != 0 {
			t.Fatalf("trial %d: %d requests of %d, from %v", trial, len(want), len(order), want[0].Time)
		}
		for i, r := range want {
			logged := sim.Time(seconds[order[i]]-seconds[order[0]]) * sim.Second
			if inMemory.Site().Name(int(r.Object)) != fmt.Sprintf("/images/object-%d.gif", order[i]) || r.Time < want[max(i-1, 0)].Time || max(r.Time-logged, logged-r.Time) >= sim.Second {
				t.Fatalf("trial %d: request %d is %+v, want object %d near %v", trial, i, r, order[i], logged)
			}
		}
		spooled := mustRead(t, content, sortingIn(1+rng.IntN(100), 2+rng.IntN(4)))
		var readers sync.WaitGroup
		for range 3 {
			readers.Go(func() {
				if !slices.Equal(play(t, spooled), want) {
					t.Errorf("trial %d: the spooled requests differ", trial)
				}
			})
		}
		readers.Wait()
		spooled.Close()
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v behind", left)
	}
}

// Poisson arrivals have gaps whose standard deviation equals their mean.
func TestOneStampIsSpreadAsPoissonArrivals(t *testing.T) {
	const n = 20_000
	all := play(t, mustRead(t, logOf(make([]int64, n), 1), defaultLimits))
	var gaps []float64
	for i := 1; i < n; i++ {
		gaps = append(gaps, n*(all[i].Time-all[i-1].Time).Seconds())
	}
	for _, half := range [][]float64{gaps[:n/2], gaps[n/2:]} {
		if mean, sd := stat.MeanStdDev(half, nil); min(mean, sd) < 0.95 || max(mean, sd) > 1.05 {
			t.Errorf("gaps have mean %.3f and deviation %.3f, want 1 and 1", mean, sd)
		}
	}
}

func TestTemporaryFileFailuresAreErrors(t *testing.T) {
	content, limits := logOf([]int64{3, 2, 1}, 1), sortingIn(1, 2)
	l := mustRead(t, content, limits)
	l.Close()
	if _, err := l.Requests().Next(); !errors.Is(err, os.ErrClosed) {
		t.Errorf("after Close: got %v", err)
	}
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "absent"))
	if _, err := readString(content, limits); err == nil || !strings.Contains(err.Error(), "set TMPDIR") {
		t.Errorf("got %v", err)
	}
}

func TestUnusableLogsAreRefused(t *testing.T) {
	for content, want := range map[string]string{
		"\n \n":      "f: the log is empty",
		"\n1 2\n3 4": `f:2: no header says which field is the time, the object or the size; parted at blanks, the first line has 1="1" 2="2"`,
		strings.Replace(formats.CLFExample, "200", "404", 1): "f: no requests: skipped 1 of 1 lines (1 error)",
		logOf([]int64{0, 5e9}, 1):                            "f:2: the log spans more than",
	} {
		if _, err := readString(content, defaultLimits); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkReadLog(b *testing.B) {
	const lines = 1_000_000
	for _, disorder := range []int64{1, 86400} {
		rng := rand.New(rand.NewPCG(1, 0))
		seconds := make([]int64, lines)
		for i := range seconds {
			seconds[i] = int64(i/100) + rng.Int64N(disorder)
		}
		content := logOf(seconds, 10_000)
		b.Run(fmt.Sprintf("disorder=%ds", disorder), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, content, defaultLimits).Close()
			}
			b.ReportMetric(lines*float64(b.N)/b.Elapsed().Seconds(), "lines/s")
		})
	}
}
