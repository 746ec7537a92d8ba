package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
)

// settling is how long a task that is being cancelled or requeued is given to
// show which. Slurm kills such a task after 30 s by default.
const settling = 40 * time.Second

// A Job is a named piece of work for a task of an [Array].
type Job struct {
	Name    string
	Seconds float64 // an estimate, on one CPU
}

// An Array is work for Slurm: a job array, and a job after it that makes a report.
type Array struct {
	// Prepare readies the folder and may add to Files. It is called first, once
	// the arguments are known to be good.
	Prepare func() error
	// Missing lists the jobs that have no result.
	Missing func() ([]Job, error)
	// Task is a task's command. It is given two more arguments, for [TaskJobs].
	Task []string
	// Report is the command that follows the tasks, however they end.
	Report []string
	// Files are saved, by name, in the folder that Task is given.
	Files map[string][]byte
	// Tasks is the most tasks. Below 1, it follows from the jobs' seconds.
	Tasks int
	// SbatchArgs are the user's options for sbatch.
	SbatchArgs []string
	// DryRun writes and submits nothing, and needs no sbatch.
	DryRun bool
}

// A Receipt says what [Array.Submit] sent.
type Receipt struct {
	Jobs, Tasks int
	// Queued counts the missing jobs that were left to earlier tasks.
	Queued int
	// Longest is the estimated time of the longest task.
	Longest time.Duration
	// Script is the array's script, which ends with the sbatch commands as comments.
	Script string
	// ArrayID and ReportID are empty for what was not submitted.
	ArrayID, ReportID string
	// Held says that the array waits for the user to release it.
	Held bool
}

// Submit sends the missing jobs that no task is waiting or running for. Both the
// array and the report job go in held, and are released only when Slurm has
// taken both. On any error, neither is left.
func (a Array) Submit(ctx context.Context, dir string) (*Receipt, error) {
	args, err := parseSbatchArgs(a.SbatchArgs)
	if err != nil {
		return nil, err
	}
	if _, err := exec.LookPath("sbatch"); err != nil && !a.DryRun {
		return nil, errors.New("no sbatch on the PATH; submit from a login node of a Slurm cluster, or use `cdnlab run`, with --shard under another scheduler")
	}
	if err := a.Prepare(); err != nil {
		return nil, err
	}
	if !a.DryRun {
		lock, err := lockFolder(dir)
		if err != nil {
			return nil, err
		}
		defer lock.Close()
	}
	q, err := settledQueue(ctx, dir)
	if err != nil {
		return nil, err
	}
	if !a.DryRun {
		if err := q.withdrawUnreleased(ctx); err != nil {
			return nil, err
		}
	}
	jobs, err := a.Missing()
	if err != nil {
		return nil, err
	}
	if q.Unreachable != nil && len(jobs) > 0 {
		return nil, fmt.Errorf("%s: cannot tell which of its tasks are still queued, so nothing was submitted; try again where squeue works:\n%w", dir, q.Unreachable)
	}
	tasks, missing := q.Tasks(), len(jobs)
	jobs = slices.DeleteFunc(jobs, func(j Job) bool { return tasks[j.Name] != nil && tasks[j.Name].State != Ended })
	r := &Receipt{Jobs: len(jobs), Queued: missing - len(jobs)}
	if r.Jobs == 0 && (r.Queued == 0 || q.Report() != "") {
		return r, nil
	}
	o := order{Array: a, args: args, submission: &submission{dir: filepath.Join(q.dir, strconv.Itoa(q.next))}}
	// Earlier report jobs count too, or one could overwrite the whole with a part.
	for _, s := range q.submissions {
		if s.Released {
			o.after = append(o.after, s.liveIDs()...)
		}
	}
	if r.Jobs > 0 {
		o.submission.Tasks, r.Longest = pack(jobs, taskCount(jobs, a.Tasks, args.cpus, arrayLimit(ctx)), args.cpus)
		r.Tasks, r.Script, r.Held = len(o.submission.Tasks), o.taskScript(), args.hold
	}
	if a.DryRun {
		return r, nil
	}
	if err := o.send(ctx); err != nil {
		if left := o.submission.withdraw(ctx); left != nil {
			return nil, errors.Join(err, left)
		}
		return nil, fmt.Errorf("%w\nnothing was submitted", err)
	}
	r.ArrayID, r.ReportID = o.submission.ArrayID, o.submission.ReportID
	return r, nil
}

// lockFolder returns a lock that keeps other submitters out.
func lockFolder(dir string) (*os.File, error) {
	if err := os.MkdirAll(filepath.Join(dir, slurmDir), 0o777); err != nil {
		return nil, unwritable(err)
	}
	lock, err := os.OpenFile(filepath.Join(dir, slurmDir, "lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, unwritable(err)
	}
	if atomicfile.LockedByAnother(lock) {
		lock.Close()
		return nil, fmt.Errorf("%s: another submission is under way; wait for it to end", dir)
	}
	return lock, nil
}

func unwritable(err error) error {
	return fmt.Errorf("%w; check the folder's permissions and free space", err)
}

// settledQueue reads the queue once no task is COMPLETING, a state that does not
// tell a cancelled task from a requeued one. One that stays so counts as running.
func settledQueue(ctx context.Context, dir string) (*Queue, error) {
	for start, pause := time.Now(), 100*time.Millisecond; ; pause = min(2*pause, 5*time.Second) {
		q, err := ReadQueue(ctx, dir)
		if err != nil || !q.completing() || time.Since(start) > settling {
			return q, err
		}
		select {
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		case <-time.After(pause):
		}
	}
}

// completing looks only at tasks that were stopped. One that ran to its end is
// not worth waiting for, and in a big array there is always such a one.
func (q *Queue) completing() bool {
	for _, s := range q.submissions {
		for index, task := range s.tasks {
			if task.state != "COMPLETING" {
				continue
			}
			if _, ending := readLog(s.log(index)); ending != endedWell {
				return true
			}
		}
	}
	return false
}

// withdrawUnreleased clears up after submitters that were killed half-way.
func (q *Queue) withdrawUnreleased(ctx context.Context) error {
	for _, s := range q.submissions {
		if s.Released || q.Unreachable != nil {
			continue
		}
		if len(s.liveIDs()) == 0 { // the IDs may be other jobs' by now
			s.ArrayID, s.ReportID = "", ""
		}
		if err := s.withdraw(ctx); err != nil {
			return err
		}
	}
	return nil
}

// withdraw cancels the submission's jobs, and removes its folder.
func (s *submission) withdraw(ctx context.Context) error {
	// The report job goes first, since the end of the array would let it start.
	ids := s.ids()
	slices.Reverse(ids)
	if len(ids) > 0 {
		if _, err := s.Cluster.run(context.WithoutCancel(ctx), "scancel", ids...); err != nil {
			return fmt.Errorf("held jobs are left; submit again, or run `scancel %s`:\n%w", strings.Join(ids, " "), err)
		}
	}
	return os.RemoveAll(s.dir)
}

// An order is a submission in the making.
type order struct {
	Array
	args       sbatchArgs
	after      []string // earlier jobs that the report job waits for
	submission *submission
}

// send records each ID as soon as it is known, so that it can be withdrawn.
func (o order) send(ctx context.Context) error {
	s := o.submission
	if err := o.writeFiles(); err != nil {
		return err
	}
	var err error
	if len(s.Tasks) > 0 {
		if s.ArrayID, s.Cluster, err = sbatch(ctx, filepath.Join(s.dir, taskScript), o.arrayArgs()...); err != nil {
			return fmt.Errorf("the job array was rejected:\n%w", err)
		}
		if err := s.save(); err != nil {
			return err
		}
	}
	id, cluster, err := sbatch(ctx, filepath.Join(s.dir, reportScript), o.reportArgs(s.ArrayID)...)
	if err != nil {
		return fmt.Errorf("the report job was rejected:\n%w", err)
	}
	s.ReportID, s.Cluster = id, cluster
	if err := s.save(); err != nil {
		return err
	}
	ids := s.ids()
	if o.args.hold {
		ids = []string{s.ReportID}
	}
	if _, err := s.Cluster.run(ctx, "scontrol", "release", strings.Join(ids, ",")); err != nil {
		return fmt.Errorf("the jobs could not be released:\n%w", err)
	}
	s.Released = true
	return s.save()
}

func (o order) writeFiles() error {
	s := o.submission
	if err := os.Mkdir(s.dir, 0o777); err != nil {
		s.dir = "" // not ours to remove
		return unwritable(err)
	}
	write := func(name string, data []byte) error { return atomicfile.Write(filepath.Join(s.dir, name), data) }
	errs := []error{s.save(), write(reportScript, []byte(o.reportScript()))}
	if len(s.Tasks) > 0 {
		errs = append(errs, write(taskScript, []byte(o.taskScript())))
	}
	for name, data := range o.Files {
		errs = append(errs, write(name, data))
	}
	return errors.Join(errs...)
}
