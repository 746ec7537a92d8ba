package slurm

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
)

// A results folder keeps its nth submission in slurm/n.
const (
	slurmDir   = "slurm"
	recordFile = "jobs.json"
	taskPrefix = "task-"
)

// A submission is a job array, and the report job after it.
type submission struct {
	// Tasks holds the names of each task's jobs. With none, there is no array.
	Tasks    [][]string `json:"tasks"`
	ArrayID  string     `json:"array_id,omitempty"`
	ReportID string     `json:"report_id,omitempty"`
	Cluster  cluster    `json:"cluster,omitempty"`
	// Released is false if the submitting process has not finished, or never did.
	Released bool `json:"released"`

	dir    string
	tasks  map[string]slurmJob // by index
	report slurmJob
}

func readSubmission(dir string) (*submission, error) {
	path := filepath.Join(dir, recordFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s := &submission{dir: dir, tasks: map[string]slurmJob{}}
	if err := json.Unmarshal(data, s); err != nil {
		return nil, fmt.Errorf("%s: damaged: %w; cancel any of its jobs, and remove its folder", path, err)
	}
	return s, nil
}

// save replaces the record so that a reader sees the old one or the new.
func (s *submission) save() error {
	data, err := json.Marshal(s)
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(s.dir, recordFile), append(data, '\n'))
}

func (s *submission) log(index string) string { return filepath.Join(s.dir, taskPrefix+index+".log") }

func (s *submission) ids() []string {
	return slices.DeleteFunc([]string{s.ArrayID, s.ReportID}, func(id string) bool { return id == "" })
}

// liveIDs returns those of the array and the report job that have not ended.
func (s *submission) liveIDs() []string {
	var ids []string
	for _, task := range s.tasks {
		if task.live() {
			ids = []string{s.ArrayID}
		}
	}
	if s.report.live() {
		ids = append(ids, s.ReportID)
	}
	return ids
}

// ask takes from Slurm the state of the submission's jobs.
func (s *submission) ask(ctx context.Context) error {
	if len(s.ids()) == 0 {
		return nil
	}
	jobs, err := s.Cluster.jobs(ctx, s.ids())
	if err != nil {
		return err
	}
	here, err := os.Stat(s.dir)
	if err != nil {
		return err
	}
	ours := map[string]bool{}
	for _, job := range jobs {
		// IDs come round again, and a folder may be a copy or from another cluster.
		if _, seen := ours[job.workDir]; !seen {
			there, err := os.Stat(job.workDir)
			ours[job.workDir] = err == nil && os.SameFile(here, there)
		}
		switch {
		case !ours[job.workDir]:
		case job.id == s.ArrayID:
			s.tasks[job.task] = job
		case job.id == s.ReportID:
			s.report = job
		}
	}
	return nil
}

// A Queue is what has been submitted to Slurm for a folder, at one moment. Read
// it before the jobs' results, lest a task that ends in between seem to have failed.
type Queue struct {
	// Unreachable says why Slurm could not be asked, if it could not. The tasks
	// are then judged by their logs alone.
	Unreachable error

	dir         string
	submissions []*submission // oldest first
	next        int           // the number of the next
}

// ReadQueue reads a folder's submissions, and asks Slurm about them if there are any.
func ReadQueue(ctx context.Context, dir string) (*Queue, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	q := &Queue{dir: filepath.Join(dir, slurmDir), next: 1}
	entries, err := os.ReadDir(q.dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var numbers []int
	for _, e := range entries {
		if n, err := strconv.Atoi(e.Name()); err == nil {
			numbers, q.next = append(numbers, n), max(q.next, n+1)
		}
	}
	slices.Sort(numbers)
	for _, n := range numbers {
		s, err := readSubmission(filepath.Join(q.dir, strconv.Itoa(n)))
		if errors.Is(err, fs.ErrNotExist) {
			continue // it never reached sbatch
		}
		if err != nil {
			return nil, err
		}
		q.submissions = append(q.submissions, s)
		if q.Unreachable == nil {
			q.Unreachable = s.ask(ctx)
		}
	}
	return q, nil
}

// A TaskState is how far a task of an array has come.
type TaskState int

// A task that has Ended may or may not have done its jobs.
const (
	Waiting TaskState = iota + 1
	Running
	Ended
)

// A Task is a task of a job array.
type Task struct {
	ID    string // as Slurm's commands take it: "4711_3"
	State TaskState
	// Reason is Slurm's word for why the task waits, or else a phrase that says how
	// it ended: "was cancelled".
	Reason string
	Log    string // the path of its log, if it has started
}

// Tasks returns the task of each job that was ever submitted: one that has not
// ended if there is one, or else the latest. Jobs of one task share the pointer.
func (q *Queue) Tasks() map[string]*Task {
	tasks := map[string]*Task{}
	for _, s := range q.submissions {
		if !s.Released {
			continue
		}
		for i, jobs := range s.Tasks {
			task := s.task(strconv.Itoa(i), q.Unreachable == nil)
			for _, job := range jobs {
				if earlier := tasks[job]; earlier == nil || earlier.State == Ended || task.State != Ended || q.Unreachable != nil {
					tasks[job] = task
				}
			}
		}
	}
	return tasks
}

func (s *submission) task(index string, asked bool) *Task {
	job, log := s.tasks[index], s.log(index)
	task := &Task{ID: s.ArrayID + "_" + index, State: Ended}
	started, ending := readLog(log)
	if started {
		task.Log = log
	}
	switch {
	case slices.Contains([]string{"RUNNING", "COMPLETING", "STAGE_OUT", "SIGNALING"}, job.state):
		task.State = Running
	case job.live():
		task.State = Waiting
		if job.reason != "None" {
			task.Reason = job.reason
		}
	case endings[job.state] != "" || ending != "":
		task.Reason = cmp.Or(endings[job.state], ending)
	case !asked && started:
		task.State = Running
	case !asked:
		task.State = Waiting
	case started:
		task.Reason = "stopped without a word: it was killed, or lost its node"
	case job.state == "FAILED":
		task.Reason = "could not start (" + job.reason + "); the nodes must be able to write to this folder"
	default:
		task.Reason = "never started: it was cancelled, or its node could not write to this folder"
	}
	return task
}

// Report returns the ID of the report job that is still to end, or "". It comes
// after every task that has not ended.
func (q *Queue) Report() string {
	for _, s := range slices.Backward(q.submissions) {
		if s.Released && s.report.live() {
			return s.ReportID
		}
		if s.Released && len(s.liveIDs()) > 0 {
			break
		}
	}
	return ""
}

// TaskJobs returns the jobs of a task. dir is the folder of its submission, which
// its command was given.
func TaskJobs(dir string, index int) ([]string, error) {
	s, err := readSubmission(dir)
	if err != nil {
		return nil, err
	}
	if index < 0 || index >= len(s.Tasks) {
		return nil, fmt.Errorf("%s: no task %d among its %d", dir, index, len(s.Tasks))
	}
	return s.Tasks[index], nil
}
