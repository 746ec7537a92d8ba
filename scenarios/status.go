package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/slurm"
)

// A brief status gives mostReasons, and names mostListed runs and tasks for each.
const mostReasons, mostListed = 20, 5

// A Status counts the runs of a results folder.
type Status struct {
	// Running counts the runs without a result in the tasks that Slurm is running,
	// and Waiting those in the tasks that it has queued.
	Done, Running, Waiting, Failed int
	// Missing counts those with no result that were never submitted, and those that
	// are outdated. A process that Slurm did not start may be making them.
	Missing int
	// Warnings tell of what may mislead.
	Warnings []string

	failures  []*failedRuns
	waitsFor  map[string]bool
	reportJob string
	submitted bool
}

// failedRuns have one reason.
type failedRuns struct {
	reason string
	names  []string
	tasks  []*slurm.Task // if the reason is how these ended
}

// heading gives the reason, with at most so many other tasks than the first.
func (f *failedRuns) heading(most int) string {
	if f.tasks == nil {
		return f.reason
	}
	text := "task " + f.tasks[0].ID + " " + f.reason
	if log := f.tasks[0].Log; log != "" {
		text += " (log: " + log + ")"
	}
	var others []string
	for _, task := range f.tasks[1:] {
		others = append(others, task.ID)
	}
	if others != nil {
		text += "; likewise " + strings.Join(firstFew(others, most), ", ")
	}
	return text
}

func firstFew(items []string, most int) []string {
	if len(items) <= most {
		return items
	}
	return append(items[:most:most], "and "+input.Count(len(items)-most)+" more")
}

// ReadStatus judges the runs of a results folder by their files. For those with
// no result it asks Slurm and reads the tasks' logs, if the folder was submitted.
func ReadStatus(ctx context.Context, dir string) (*Status, error) {
	plan, err := results.ReadPlan(dir)
	if err != nil {
		return nil, err
	}
	queue, err := slurm.ReadQueue(ctx, dir)
	if err != nil {
		return nil, err
	}
	runs, err := plan.Status(dir)
	if err != nil {
		return nil, err
	}
	tasks, byReason := queue.Tasks(), map[string]*failedRuns{}
	s := &Status{waitsFor: map[string]bool{}, reportJob: queue.Report(), submitted: len(tasks) > 0}
	outdated := map[string]int{}
	for _, run := range runs {
		task := cmp.Or(tasks[run.ID], &slurm.Task{})
		if run.State == results.Outdated {
			outdated[run.Reason]++
			run.State = results.Missing
			if task.EndedWell() { // it is the task that made the run
				task = &slurm.Task{}
			}
		}
		reason := s.count(run, task)
		if reason == "" {
			continue
		}
		if byReason[reason] == nil {
			byReason[reason] = &failedRuns{reason: reason}
			s.failures = append(s.failures, byReason[reason])
		}
		f := byReason[reason]
		f.names = append(f.names, run.Name)
		if run.State == results.Missing && !slices.Contains(f.tasks, task) {
			f.tasks = append(f.tasks, task)
		}
	}
	if queue.Unreachable != nil && s.Done < len(runs) {
		s.Warnings = []string{"Slurm cannot be asked, so tasks are judged by their logs, " +
			"and may have ended unseen: " + queue.Unreachable.Error()}
	}
	for _, reason := range slices.Sorted(maps.Keys(outdated)) {
		s.Warnings = append(s.Warnings,
			fmt.Sprintf("To be made again: %s %s.", input.Plural(outdated[reason], "run"), input.Printable(reason)))
	}
	return s, nil
}

// count adds a run to the counts, and returns the reason if it has failed.
func (s *Status) count(run results.RunStatus, task *slurm.Task) (reason string) {
	switch {
	case run.State == results.Done:
		s.Done++
	case task.State == slurm.Waiting:
		s.Waiting++
		if task.Reason != "" {
			s.waitsFor[task.Reason] = true
		}
	case run.State != results.Missing:
		s.Failed++
		return cmp.Or(run.Reason, string(run.State))
	case task.State == slurm.Running:
		s.Running++
	case task.State == slurm.Ended:
		s.Failed++
		return task.Reason
	default:
		s.Missing++
	}
	return ""
}

// Print writes the counts and each reason for failure, with the first few runs
// that it befell, or with all.
func (s *Status) Print(w io.Writer, all bool) error {
	var out strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	row := func(name string, n int) { line("%-8s%8s", name, input.Count(n)) }
	row("done", s.Done)
	row("running", s.Running)
	row("waiting", s.Waiting)
	row("failed", s.Failed)
	if s.Missing > 0 {
		row("missing", s.Missing)
	}
	reasons, most := min(len(s.failures), mostReasons), mostListed
	if all {
		reasons, most = len(s.failures), s.Failed
	}
	cut := reasons < len(s.failures)
	for _, f := range s.failures[:reasons] {
		line("\n%s: %s", input.Plural(len(f.names), "run"), input.Printable(f.heading(most)))
		for _, name := range firstFew(f.names, most) {
			line("  %s", input.Printable(name))
		}
		cut = cut || len(f.names) > most
	}
	if cut {
		line("\n--all lists every reason and every run.")
	}
	if advice := s.advice(); advice != nil {
		line("\n%s", strings.Join(advice, "\n"))
	}
	_, err := io.WriteString(w, out.String())
	return err
}

func (s *Status) advice() (lines []string) {
	if len(s.waitsFor) > 0 {
		lines = append(lines,
			"Slurm's reason for the wait: "+strings.Join(slices.Sorted(maps.Keys(s.waitsFor)), ", ")+".")
	}
	if s.reportJob != "" {
		lines = append(lines, "Job "+s.reportJob+" will build the report.")
	}
	switch lacking := s.Failed+s.Missing > 0; {
	case lacking && s.submitted:
		lines = append(lines,
			"The same `cdnlab submit` sends only the runs that have no result and are not in the queue.")
	case lacking:
		lines = append(lines,
			"The same `cdnlab run`, or `cdnlab submit`, makes only the runs that have no result.")
	}
	return lines
}
