package runner

import (
	"cmp"
	"context"
	"io"
	"time"

	"github.com/cdnlab/cdnlab/results"
)

// try makes a run and saves it, or else its failure. It returns an error only
// if it can save neither.
func (r *runner) try(ctx context.Context, s slot) error {
	failure := r.make(ctx, s)
	// Another process may have finished the same run meanwhile.
	if failure == nil || ctx.Err() != nil || r.record(r.id(s), r.folder.Finished(r.id(s))) != nil {
		return nil
	}
	r.mu.Lock()
	r.failures[s] = failure
	r.mu.Unlock()
	return r.folder.Save(results.Run{ID: r.id(s), Failure: cmp.Or(failure.Error(), "no reason given")})
}

// make makes a run, and saves it with its files.
func (r *runner) make(ctx context.Context, s slot) error {
	start, files := time.Now(), &runFiles{folder: r.folder, id: r.id(s)}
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
	names  []string
}

func (f *runFiles) Write(name string, write func(io.Writer) error) error {
	f.names = append(f.names, name)
	return f.folder.Attach(f.id, name, write)
}

func (f *runFiles) Path(name string) string { return f.folder.Path(f.id, name) }
