package traces

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
)

// A reading is one pass over the files of a log.
type reading struct {
	Reader
	account
	paths []string
	// open is input.OpenBytes, but for tests.
	open   func(path string) (io.ReadCloser, error)
	limits limits

	options       formats.Options
	clock         *clock.Clock
	sizes         *sizeList // nil if the log's own are used
	sizesOptional bool
	sizeless      bool // and some file has none

	index *index
}

// An account is how the files of a log were read.
type account struct {
	name    string   // of them all, for messages
	formats []string // the names of those seen
	readAs  string
	columns map[string]string // by role, as last found
	exact   bool              // times stand as they are, even if all are whole seconds
	tally   tally
	notes   []string // what had to be assumed
	doubts  []string // signs that they were misread
}

func newReading(r Reader, paths []string) *reading {
	in := &reading{Reader: r, paths: paths, open: input.OpenBytes, limits: defaultLimits}
	in.name = pathName(paths[0])
	if len(paths) > 1 {
		in.name += fmt.Sprintf(" and %d more", len(paths)-1)
	}
	return in
}

func pathName(path string) string {
	if path == input.Stdin {
		return "standard input"
	}
	return path
}

// assume notes an assumption, once.
func (in *reading) assume(format string, args ...any) {
	formats.AddOnce(&in.notes, fmt.Sprintf(format, args...))
}

// each visits the requests of all the files. A log with none is an error.
func (in *reading) each(visit func(record) error) error {
	paths, err := in.inOrder()
	if err != nil {
		return err
	}
	in.index = newIndex(in.limits)
	for _, path := range paths {
		if err := in.with(path, func(s *source) error { return s.each(visit) }); err != nil {
			return err
		}
	}
	if len(in.index.hosts) > 1 && in.index.apart {
		in.assume("several virtual hosts are named, and the same target on two of them is two objects; the columns host=none would make it one")
	}
	switch {
	case in.tally.lines == 0:
		return &input.Error{Path: in.name, Msg: "the log is empty; give one with lines like " + formats.CLFExample}
	case in.tally.by[formats.NotSkipped] == 0:
		return &input.Error{Path: in.name, Msg: "no requests: " + in.tally.summary() + "; give a log that has a GET with status 200 and a size"}
	}
	in.doubtResult()
	return nil
}

// with opens one file for the length of use.
func (in *reading) with(path string, use func(*source) error) error {
	file, err := in.open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	s, err := newSource(in, path, file)
	if err != nil {
		return err
	}
	defer s.file.Close()
	return use(s)
}

// inOrder sorts the files by their first entries, since rotation numbers them
// backwards. If one is a pipe, which can be read only once, they stay as given.
func (in *reading) inOrder() ([]string, error) {
	if len(in.paths) == 1 {
		return in.paths, nil
	}
	var files []os.FileInfo
	for i, path := range in.paths {
		info, err := os.Stat(path)
		if slices.Contains(in.paths[:i], path) || err == nil && slices.ContainsFunc(files, func(f os.FileInfo) bool { return os.SameFile(f, info) }) {
			return nil, &input.Error{Path: pathName(path), Msg: "this file is named twice, which would double its requests; name it once"}
		}
		if err == nil && path != input.Stdin && info.Mode().IsRegular() {
			files = append(files, info)
		}
	}
	if len(files) < len(in.paths) {
		return in.paths, nil
	}
	// One file may settle the order of day and month for all. Faults are left
	// for the pass that counts.
	firsts, trial := map[string]clock.Stamp{}, *in
	for _, path := range in.paths {
		_ = trial.with(path, func(*source) error { return nil })
		if !in.clock.InDoubt() {
			break
		}
	}
	for _, path := range in.paths {
		_ = trial.with(path, func(s *source) error {
			for e := new(formats.Entry); ; {
				if why, err := s.file.Next(e); err != nil || why != formats.Malformed {
					firsts[path] = e.Stamp
					return nil
				}
			}
		})
	}
	return slices.SortedFunc(slices.Values(in.paths), func(a, b string) int {
		return cmp.Or(cmp.Compare(firsts[a], firsts[b]), cmp.Compare(a, b))
	}), nil
}

// log sorts the requests by time.
func (in *reading) log() (*Log, error) {
	sorting := newSorter(in.limits)
	err := in.each(sorting.add)
	if err == nil {
		err = sorting.finish()
	}
	if err != nil {
		return nil, errors.Join(err, sorting.spool.close())
	}
	c := &contents{
		account: in.account, records: sorting.spool, totals: in.index.totals, sizesGiven: in.sizes != nil || in.ObjectSize > 0,
		clients: in.index.clients.names, objects: in.index.objectNames(), places: in.index.places.names,
	}
	c.exact = c.exact || in.index.fractions
	if n := in.index.drawn; n > 0 {
		c.notes = append(c.notes, fmt.Sprintf("no client is named for %s requests, so each comes from a random one of %s",
			input.Count(int64(n)), input.Count(assumedClients)))
	}
	if len(c.clients) == 2 && slices.Contains(c.clients, "local") && slices.Contains(c.clients, "remote") {
		c.notes = append(c.notes, "local and remote are taken as two clients; the columns client=none would make up many")
	}
	if in.sizes != nil {
		if c.site, err = in.sizes.site(); err != nil {
			return nil, errors.Join(err, c.records.close())
		}
		for _, name := range c.objects {
			c.listed = append(c.listed, in.sizes.objects.numbers[name])
		}
	}
	return c.whole()
}
