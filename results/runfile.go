package results

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
)

// A runFile is the content of runs/ID.json. One more field ends it: the seal,
// which is the checksum of all bytes before it.
type runFile struct {
	Run
	Attached map[string]fileSum `json:"attached,omitempty"`
}

// A fileSum tells whether a file is still as it was written.
type fileSum struct {
	Bytes  int64  `json:"bytes"`
	CRC32C uint32 `json:"crc32c"`
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func seal(body []byte) []byte {
	return fmt.Appendf(nil, `,"crc32c":"%08x"}`+"\n", crc32.Checksum(body, castagnoli))
}

func isSealed(data []byte) bool {
	n := len(data) - len(seal(nil))
	return n > 0 && bytes.Equal(data[n:], seal(data[:n]))
}

func sumFile(path string) (fileSum, error) {
	file, err := os.Open(path)
	if err != nil {
		return fileSum{}, err
	}
	defer file.Close()
	hash := crc32.New(castagnoli)
	n, err := io.Copy(hash, file)
	return fileSum{n, hash.Sum32()}, err
}

// Save writes a run, failed or not, to runs/ID.json, with the size and checksum
// of each of its Files. The file appears whole or not at all, and replaces one
// of the same ID.
func (f *Folder) Save(run Run) error {
	if f.dir == "" {
		return errNoFolder
	}
	err := run.validate()
	if err != nil {
		return fmt.Errorf("%s: %w", f.dir, err)
	}
	run.Build, run.Undefined = thisProgram(), slices.DeleteFunc(slices.Clone(f.plan.Added), run.has)
	file := runFile{run, map[string]fileSum{}}
	for _, name := range run.Files {
		if file.Attached[name], err = sumFile(f.Path(run.ID, name)); err != nil {
			return fmt.Errorf("%w; attach a run's files before saving it", err)
		}
	}
	data, err := json.Marshal(file)
	if err != nil {
		return fmt.Errorf("%s: run %s: curves must be finite: %w", f.dir, run.ID, err)
	}
	body := bytes.TrimSuffix(data, []byte("}"))
	return atomicfile.Write(runPath(f.dir, run.ID), append(body, seal(body)...))
}

// Finished returns the run of that ID, or nil if it is missing, has failed, or
// has a damaged file.
func (f *Folder) Finished(id string) *Run {
	if f.dir == "" || checkStem("run ID", id) != nil {
		return nil
	}
	return readRun(f.dir, id).run
}

func runPath(dir, id string) string { return filepath.Join(dir, runsDir, id+".json") }

// A finding is what a folder holds of one run.
type finding struct {
	state  State
	reason string // if it has failed or is damaged
	run    *Run   // if it is done
	lacks  []Lack
}

func (f finding) String() string {
	switch f.state {
	case Missing:
		return "not run"
	case Failed:
		return "failed: " + f.reason
	default:
		return f.reason
	}
}

func readRun(dir, id string) finding {
	damaged := func(name string, err error) finding {
		path := attachedPath(id, name)
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			return finding{state: Damaged, reason: fmt.Sprintf("%s cannot be read: %v", path, cause.Err)}
		}
		return finding{state: Damaged, reason: path + " is damaged; run it again"}
	}
	data, err := atomicfile.Read(runPath(dir, id))
	if errors.Is(err, fs.ErrNotExist) {
		return finding{state: Missing}
	}
	var file runFile
	if err != nil || !isSealed(data) || json.Unmarshal(data, &file) != nil || file.ID != id || file.validate() != nil {
		return damaged("json", err)
	}
	if file.Failure != "" {
		return finding{state: Failed, reason: file.Failure}
	}
	for _, name := range file.Files {
		if sum, err := sumFile(filepath.Join(dir, attachedPath(id, name))); err != nil || sum != file.Attached[name] {
			return damaged(name, err)
		}
	}
	return finding{state: Done, run: &file.Run}
}
