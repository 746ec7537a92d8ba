package slurm

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// A job's script writes these to its log, around each attempt.
const (
	startMark = "cdnlab: started as job"
	endMark   = "cdnlab: ended with status"
)

// logTail is how much of a log's end is read.
const logTail = 256 << 10

const (
	timedOut    = "timed out; submit again with a longer --time or more --tasks"
	outOfMemory = "ran out of memory; submit again with more --mem"
	preempted   = "was pre-empted"
	lostNode    = "lost its node"
	cancelled   = "was cancelled"
	endedWell   = "ended well, but the result is missing"
)

// endings word Slurm's final states.
var endings = map[string]string{
	"TIMEOUT": timedOut, "OUT_OF_MEMORY": outOfMemory, "PREEMPTED": preempted, "NODE_FAIL": lostNode,
	"BOOT_FAIL": lostNode, "CANCELLED": cancelled, "DEADLINE": "missed its --deadline",
}

// logSigns are what slurmstepd writes when it ends a job, the most telling first.
var logSigns = []struct {
	sign   *regexp.Regexp
	ending string
}{
	{regexp.MustCompile(`Detected \d+ oom.kill|Exceeded job memory limit`), outOfMemory},
	{regexp.MustCompile(`\*\*\* .* DUE TO TIME LIMIT`), timedOut},
	{regexp.MustCompile(`\*\*\* .* DUE TO PREEMPTION`), preempted},
	{regexp.MustCompile(`\*\*\* .* DUE TO NODE FAILURE`), lostNode},
	{regexp.MustCompile(`\*\*\* .* DUE TO JOB REQUEUE`), "was requeued, and did not start again"},
	{regexp.MustCompile(`\*\*\* .* CANCELLED AT`), cancelled},
}

var endLine = regexp.MustCompile(`(?m)^(.*)\n` + endMark + ` (\d+)$`)

// readLog says whether a task has started, and how its last attempt ended. The
// ending is empty if the log shows none.
func readLog(path string) (started bool, ending string) {
	log, err := readTail(path)
	if err != nil {
		return false, ""
	}
	log = log[max(strings.LastIndex(log, startMark), 0):]
	log += sharedLine(filepath.Join(filepath.Dir(path), sharedLog), log)
	for _, s := range logSigns {
		if s.sign.MatchString(log) {
			return true, s.ending
		}
	}
	end := endLine.FindStringSubmatch(log)
	if end == nil {
		return true, ""
	}
	switch lastWords, status := end[1], end[2]; {
	case status == "0":
		return true, endedWell
	case status == "137":
		return true, "was killed (SIGKILL), as happens when memory runs out"
	case strings.Contains(log, "fatal error: runtime: out of memory"):
		return true, outOfMemory
	case strings.HasPrefix(lastWords, startMark):
		return true, "ended with status " + status
	default:
		return true, fmt.Sprintf("ended with status %s: %s", status, lastWords)
	}
}

func readTail(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	_, _ = f.Seek(-logTail, io.SeekEnd) // a shorter log is read from its start
	data, err := io.ReadAll(io.LimitReader(f, logTail))
	return string(data), err
}

// sharedLine returns what the shared log, if there is one, says of the end of
// the job that made an attempt. A requeue may be of an earlier one, and is left out.
func sharedLine(path, attempt string) string {
	var job int
	if _, err := fmt.Sscanf(attempt, startMark+" %d", &job); err != nil {
		return ""
	}
	shared, _ := readTail(path) // most folders have none
	for line := range strings.Lines(shared) {
		if strings.Contains(line, fmt.Sprintf("*** JOB %d ON", job)) && !strings.Contains(line, "REQUEUE") {
			return line
		}
	}
	return ""
}

// EndedWell reports whether the task came to its end with no failure.
func (t *Task) EndedWell() bool { return t.State == Ended && t.Reason == endedWell }
