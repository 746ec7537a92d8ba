package results

import (
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

func states(t *testing.T, dir string) (all []State) {
	plan, err := ReadPlan(dir)
	must(t, err)
	runs, err := plan.Status(dir)
	must(t, err)
	for _, run := range runs {
		all = append(all, run.State)
	}
	return all
}

func TestEveryCutAndEveryChangedByteIsDamage(t *testing.T) {
	dir := t.TempDir()
	folder, err := Create(dir, planOf(3))
	must(t, err)
	must(t, folder.Attach("p0-r0", "own.csv", func(w io.Writer) error {
		_, err := io.WriteString(w, "a\n12\n")
		return err
	}))
	must(t, folder.Save(Run{ID: "p0-r0", Metrics: Values{"mean_s": 12.5}, Files: []string{"own.csv"}}))
	must(t, folder.Save(Run{ID: "p0-r1", Failure: "no route"}))
	for _, name := range []string{"runs/p0-r0.json", "runs/p0-r0.own.csv"} {
		whole := []byte(read(t, dir, name))
		for i := range whole {
			changed := slices.Clone(whole)
			changed[i] ^= 1
			for _, content := range [][]byte{whole[:i], changed} {
				must(t, os.WriteFile(filepath.Join(dir, name), content, 0o666))
				if got := states(t, dir)[0]; got != Damaged {
					t.Fatalf("%s is %s with %q", name, got, content)
				}
			}
		}
		must(t, os.WriteFile(filepath.Join(dir, name), whole, 0o666))
	}
	if got := states(t, dir); !slices.Equal(got, []State{Done, Failed, Missing}) {
		t.Errorf("got %v", got)
	}
}

func TestOnlyNeedlessPartsAreRemoved(t *testing.T) {
	dir, p := t.TempDir(), planOf(3)
	p.Figures = nil
	save(t, dir, p, madeUp(p)[:1])
	finished, live, old := atomicfile.PartPath(runPath(dir, "p0-r0")), atomicfile.PartPath(runPath(dir, "p0-r1")), atomicfile.PartPath(runPath(dir, "p0-r2"))
	kept := map[string]bool{finished: false, live: true, old: false, atomicfile.PartPath(filepath.Join(dir, reportFile)): false}
	for part := range kept {
		must(t, os.WriteFile(part, nil, 0o666))
	}
	must(t, os.Chtimes(old, time.Time{}, time.Now().Add(-2*atomicfile.PartLifetime)))
	_, err := Build(dir)
	must(t, err)
	for part, want := range kept {
		if _, err := os.Stat(part); (err == nil) != want {
			t.Errorf("%s: %v", part, err)
		}
	}
}

func TestAnotherScenarioIsRefused(t *testing.T) {
	for _, c := range []struct {
		source, study string
		repeats       int
		same          bool
	}{
		{"demo", "hops", 1, true},
		{"/work/demo.yaml", "hops", 1, true},
		{"/work/other.yaml", "hops", 3, true},
		{"/work/other.yaml", "hops", 1, false},
		{"demo", "siting", 1, false},
	} {
		dir, first, next := t.TempDir(), planOf(2), planOf(c.repeats)
		first.Source, first.Study, next.Source, next.Study = "demo", "hops", c.source, c.study
		save(t, dir, first, []Run{{ID: "p0-r1"}})
		if _, err := Create(dir, next); (err == nil) != c.same || err != nil && !strings.Contains(err.Error(), "--replace") {
			t.Errorf("%+v: %v", c, err)
		}
		folder, err := Replace(dir, next)
		must(t, err)
		if folder.Finished("p0-r1") == nil {
			t.Errorf("%+v: a finished run is lost", c)
		}
	}
}

func TestNeededIsTheFirstPrecisePrefix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var xs []float64
		for _, x := range rapid.SliceOfN(rapid.IntRange(50, 150), 3, 30).Draw(t, "values") {
			xs = append(xs, float64(x))
		}
		p := planOf(len(xs))
		p.Precision, p.LeastRepeats = rapid.SampledFrom([]float64{0.05, 0.2, 0.5}).Draw(t, "precision"), 3
		want := 3
		for e := stats.Mean(xs[:want]); want < len(xs) && e.CI95 > p.Precision*math.Abs(e.Mean); e = stats.Mean(xs[:want]) {
			want++
		}
		if got := p.Needed(0, func(r int) *Run { return &Run{Metrics: Values{"mean_s": xs[r]}} }); got != want {
			t.Errorf("got %d repeats, want %d", got, want)
		}
	})
}
