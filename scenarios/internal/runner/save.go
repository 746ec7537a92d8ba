package runner

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"time"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
)

// try makes a run and saves it, or else its failure. It returns an error only
// if it can save neither, or if an input has changed, so that no run can be made.
func (r *runner) try(ctx context.Context, s slot) error {
	failure := r.make(ctx, s)
	// Another process may have finished the same run meanwhile.
	if failure == nil || ctx.Err() != nil || r.read(s) != nil {
		return nil
	}
	r.mu.Lock()
	r.failures[s] = failure
	r.mu.Unlock()
	var err error
	if r.folder.Finished(r.id(s)) == nil { // a run that was to be made again stays
		err = r.folder.Save(results.Run{ID: r.id(s), Failure: cmp.Or(failure.Error(), "no reason given")})
	}
	return cmp.Or(err, r.shared.Files.Changed())
}

// make makes a run, and saves it with its files.
func (r *runner) make(ctx context.Context, s slot) error {
	start := time.Now()
	files := &runFiles{folder: r.folder, id: r.id(s), inputs: &r.shared.Files}
	result, err := Evaluate(ctx, r.scenario.Study, r.builder(s), files)
	if err != nil {
		return err
	}
	for _, table := range result.Tables {
		if err := table.WriteInto(files); err != nil {
			return err
		}
	}
	run := result.Run
	run.ID, run.Files, run.Elapsed = files.id, files.names, time.Since(start)
	if err = r.folder.Save(run); err == nil {
		r.record(run.ID, &run)
	}
	return err
}

// runFiles is the [study.Files] of a run in a results folder.
type runFiles struct {
	folder *results.Folder
	id     string
	inputs *inputs.Files
	names  []string
}

func (f *runFiles) Write(name string, write func(io.Writer) error) error {
	f.names = append(f.names, name)
	var failure error
	err := f.folder.Attach(f.id, name, func(w io.Writer) error {
		failure = cmp.Or(write(w), f.inputs.Changed())
		return failure
	})
	// A log is written while the run goes on, whose own failure is no fault of the folder.
	if _, ofFile := errors.AsType[*fs.PathError](failure); failure != nil && !ofFile {
		return failure
	}
	return err
}

func (f *runFiles) Path(name string) string { return f.folder.Path(f.id, name) }
