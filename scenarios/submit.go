package scenarios

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/runner"
	"github.com/cdnlab/cdnlab/scenarios/internal/slurm"
)

// SubmitOptions say how to submit a scenario. None of them changes a result.
type SubmitOptions struct {
	// Program is the absolute path of cdnlab, as the cluster's nodes see it.
	Program string
	// Tasks is the most tasks in the array. Below 1, it follows from the runs'
	// estimated time. The cluster's MaxArraySize caps it.
	Tasks int
	// SbatchArgs are options for sbatch. Those that would break the sweep are refused.
	SbatchArgs []string
	// DryRun makes the script, but writes and submits nothing.
	DryRun bool
	// Replace and Warn are as in [RunOptions].
	Replace bool
	Warn    func(warning string)
}

// A Submission is what [Scenario.Submit] sent to Slurm. Its jobs are runs.
type Submission struct {
	slurm.Receipt
	// Done counts the runs that the folder already held.
	Done int

	dir, report string
	dryRun      bool
}

// goRunPath matches where `go run` keeps a program for a while.
var goRunPath = regexp.MustCompile(`/go-build\d*/(b\d+/exe|[0-9a-f]{2}/[0-9a-f]+-d)/[^/]+$`)

// Submit sends to Slurm the runs that are neither in the results folder dir nor
// in the queue, as a job array with a job after it that builds the report. If
// every run is done, it builds the report itself. On an error no job is left.
func (s *Scenario) Submit(ctx context.Context, dir string, options SubmitOptions) (*Submission, error) {
	switch {
	case !filepath.IsAbs(options.Program):
		return nil, errors.New("the nodes need the absolute path of cdnlab; set SubmitOptions.Program")
	case goRunPath.MatchString(options.Program) && !options.DryRun:
		return nil, errors.New("the nodes cannot run the temporary program of `go run`; " +
			"use `go install ./cmd/cdnlab`, and submit with that")
	case s.loaded.UsesOwnMethods():
		return nil, fmt.Errorf("%s: cdnlab on the nodes lacks the methods of your own; "+
			"have your program run shards instead", s.loaded.Source)
	}
	absolute, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	submission := &Submission{dir: dir, dryRun: options.DryRun}
	array := slurm.Array{
		Task: []string{options.Program, "task"}, Report: []string{options.Program, "report", absolute},
		Tasks: options.Tasks, SbatchArgs: options.SbatchArgs, DryRun: options.DryRun,
		Files: map[string][]byte{}, // filled by Prepare
	}
	given := map[string]bool{}
	warn := func(text string) {
		if options.Warn != nil && !given[text] {
			given[text] = true
			options.Warn(text)
		}
	}
	var planned *results.Plan
	array.Prepare = func() (err error) {
		if options.DryRun {
			planned, err = s.Preview(dir)
		} else {
			planned, err = s.Prepare(dir, RunOptions{Replace: options.Replace, Warn: warn})
		}
		if err != nil {
			return err
		}
		frozen, err := runner.Freeze(planned)
		maps.Copy(array.Files, frozen)
		return err
	}
	array.Missing = func() (missing []slurm.Job, err error) {
		runs, err := planned.Status(dir)
		for _, run := range runs {
			if run.State == results.Outdated {
				warn("Runs are made again that were " + run.Reason + ".")
			}
			if run.State != results.Done {
				missing = append(missing, slurm.Job{Name: run.ID, Seconds: run.Seconds})
			}
		}
		submission.Done = len(runs) - len(missing)
		return missing, err
	}
	receipt, err := array.Submit(ctx, dir)
	if err != nil {
		return nil, err
	}
	submission.Receipt = *receipt
	if receipt.Jobs+receipt.Queued == 0 && !options.DryRun {
		summary, err := planned.Build(dir)
		if err != nil {
			return nil, fmt.Errorf("%w: %w", ErrIncomplete, err)
		}
		submission.report = summary.Report
		for _, text := range slices.Concat(summary.Notes, summary.Warnings) {
			warn(text)
		}
	}
	return submission, nil
}

// Print says what was submitted, and what to do next.
func (s *Submission) Print(w io.Writer) error {
	var lines []string
	line := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	if s.Done+s.Queued > 0 {
		line("Of %s: %s done, %s already in the queue.", input.Plural(s.Done+s.Queued+s.Jobs, "run"),
			input.Count(s.Done), input.Count(s.Queued))
	}
	work := input.Plural(s.Jobs, "run") + " in " + input.Plural(s.Tasks, "task")
	switch {
	case s.Jobs == 0 && s.ReportID == "":
		line("Nothing to submit.")
	case s.dryRun:
		line("Would submit %s.", work)
	case s.Jobs > 0:
		line("Submitted %s as job array %s.", work, s.ArrayID)
	}
	if s.Jobs > 0 {
		line("The longest task should take roughly %v.", max(s.Longest.Round(time.Second), time.Second))
	}
	if s.ReportID != "" {
		line("Job %s will build the report. To follow: cdnlab status %s", s.ReportID, plan.ShellWord(s.dir))
	}
	if s.Held && s.ArrayID != "" {
		line("The array is held. To start it: scontrol release %s", s.ArrayID)
	}
	if s.report != "" {
		line("Report: %s", s.report)
	}
	_, err := fmt.Fprintln(w, strings.Join(lines, "\n"))
	return err
}

// RunTask makes the missing runs of one task of a job array, and tells log of
// its work. submission is the folder that the array's script names. The scenario
// is the one frozen there, whatever the results folder has been given since.
func RunTask(ctx context.Context, submission string, index int, log io.Writer) error {
	return runner.RunTask(ctx, submission, index, log)
}
