package slurm

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

func TestSbatchArgs(t *testing.T) {
	for words, want := range map[string]sbatchArgs{
		"":                                   {cpus: 1},
		"-p long --time 1:00 --mem=2G":       {cpus: 1, common: []string{"-plong", "--time=1:00", "--mem=2G"}},
		"-c 4 --exclusive -N1":               {cpus: 4, common: []string{"-c4", "--exclusive", "-N1"}},
		"--oom-kill-step --mem=1G":           {cpus: 1, common: []string{"--oom-kill-step", "--mem=1G"}},
		"--x11 -c 2 -Z --hold --own":         {cpus: 2, common: []string{"--x11", "-c2", "-Z", "--own"}, hold: true},
		"--own 5 --tilt -5":                  {cpus: 1, common: []string{"--own=5", "--tilt=-5"}},
		"--cpus-per-t 8":                     {cpus: 8, common: []string{"--cpus-per-t=8"}},
		"-vH --array=%5 -d afterok:7":        {cpus: 1, common: []string{"-v"}, hold: true, throttle: "%5", dependency: "afterok:7"},
		"--comment --wrap -J -o":             {cpus: 1, common: []string{"--comment=--wrap", "-J-o"}},
		"--wait-all-nodes=1 --nodelist n1":   {cpus: 1, common: []string{"--wait-all-nodes=1", "--nodelist=n1"}},
		"--open-mode=append -koff --nice=10": {cpus: 1, common: []string{"--open-mode=append", "-koff", "--nice=10"}},
	} {
		got, err := parseSbatchArgs(strings.Fields(words))
		if diff := cmp.Diff(want, got, cmp.AllowUnexported(got)); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", words, err, diff)
		}
	}
	for words, want := range map[string]string{
		"--array=0-9": "--tasks", "-a 3": "--tasks", "--arr 1": "--tasks", "-o x": "cdnlab status", "--err=x": "cdnlab status",
		"-vW": "report job", "--wait": "report job", "--wrap ls": "writes the script", "-D /": "results folder",
		"--test-only": "--dry-run", "-Q": "ID", "-N 2": "one node", "--open-mode truncate": "requeue", "--output": "cdnlab status",
		"job.sh": "not an option", "--exclusive job.sh": "not an option", "--": "not an option", ":": "not an option",
		"--own --wrap ls": "writes the script",
		"-p":              "needs a value", "--time": "needs a value",
	} {
		if _, err := parseSbatchArgs(strings.Fields(words)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want an error with %q", words, err, want)
		}
	}
}

func TestTheShellReadsWordsBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no sh")
	}
	pieces := []string{"a", " ", "'", `"`, "$HOME", "`", "%a", `\`, "\n", "\r\n", "#SBATCH -x", "*", "~", ";", "é"}
	rapid.Check(t, func(t *rapid.T) {
		word := strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "pieces"), "")
		line := shellWords([]string{"printf", "<%s>", word})
		if out, err := exec.Command("sh", "-c", line).Output(); err != nil || string(out) != "<"+word+">" {
			t.Fatalf("%q came back as %q, %v", word, out, err)
		}
		if strings.Contains(line, "\n#") || strings.Contains(line, "\r\n") {
			t.Fatalf("sbatch would misread %q", line)
		}
	})
}

func TestPackingIsWholeAndEven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seconds := rapid.SliceOfN(rapid.Float64Range(0, 1000), 1, 60).Draw(t, "seconds")
		jobs, left := make([]Job, len(seconds)), map[string]float64{}
		for i, s := range seconds {
			jobs[i] = Job{fmt.Sprintf("%02d", i), s}
			left[jobs[i].Name] = s
		}
		limit := rapid.IntRange(1, 70).Draw(t, "limit")
		tasks, _ := pack(jobs, taskCount(jobs, rapid.IntRange(0, 70).Draw(t, "asked"), 1, limit), 1)
		least, most := math.Inf(1), 0.0
		for _, task := range tasks {
			var load float64
			for _, name := range task {
				s, ok := left[name]
				if !ok {
					t.Fatalf("job %s is in two tasks", name)
				}
				load += s
				delete(left, name)
			}
			if least, most = min(least, load), max(most, load); len(task) == 0 || !slices.IsSorted(task) {
				t.Fatalf("task %v is empty or out of order", task)
			}
		}
		if len(left) > 0 || len(tasks) > limit || most-least > slices.Max(seconds)+1e-3 {
			t.Fatalf("%d jobs left out of %d tasks, with loads from %g to %g", len(left), len(tasks), least, most)
		}
	})
}

func TestTaskCount(t *testing.T) {
	for _, c := range []struct {
		jobs              int
		seconds           float64
		asked, cpus, want int
	}{
		{5000, 0.001, 0, 1, 8}, {5000, 12, 0, 1, 500}, {5000, 12, 0, 4, 125}, {5000, 3600, 0, 1, 1001},
		{5000, 1, 5000, 1, 1001}, {3, 1, 10, 1, 3}, {20, 3600, 0, 16, 2},
	} {
		if got := taskCount(slices.Repeat([]Job{{Seconds: c.seconds}}, c.jobs), c.asked, c.cpus, defaultArraySize); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestALogTellsOfItsLastAttempt(t *testing.T) {
	const (
		start   = startMark + " 5 on n1\n"
		stepd   = "slurmstepd: error: *** JOB 5 ON n1 CANCELLED AT 2026-01-02T03:04:05 "
		requeue = start + stepd + "DUE TO JOB REQUEUE ***\n"
	)
	for log, want := range map[string]string{
		start:                             "",
		requeue + start:                   "",
		requeue + start + stepd + "***\n": cancelled,
		start + stepd + "DUE TO TIME LIMIT ***\n":                                          timedOut,
		start + stepd + "DUE TO PREEMPTION ***\n" + endMark + " 1\n":                       preempted,
		start + endMark + " 137\nslurmstepd: error: Detected 1 oom_kill event in StepId\n": outOfMemory,
		start + strings.Repeat("noise\n", logTail) + "disk full\n" + endMark + " 1\n":      "ended with status 1: disk full",
		start + endMark + " 3\n": "ended with status 3",
	} {
		path := filepath.Join(t.TempDir(), "log")
		if err := os.WriteFile(path, []byte(log), 0o666); err != nil {
			t.Fatal(err)
		}
		if started, got := readLog(path); !started || got != want {
			t.Errorf("%.200q: got %q, want %q", log, got, want)
		}
	}
}

func TestASharedLogTellsOfItsOwnJob(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"a": startMark + " 5 on n1\n", "b": startMark + " 51 on n1\n",
		sharedLog: "slurmstepd-n1: error: *** JOB 51 ON n1 CANCELLED AT 2026-01-02T03:04:05 DUE TO TIME LIMIT ***\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for name, want := range map[string]string{"a": "", "b": timedOut} {
		if _, got := readLog(filepath.Join(dir, name)); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
