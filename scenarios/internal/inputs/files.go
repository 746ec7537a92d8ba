package inputs

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

// Files holds the files that a scenario names, each read once, by path.
type Files struct {
	// Listed has each file that has been registered, with its checksum.
	Listed []results.Input

	sums      map[string]string // by path
	checksums map[string]string // of all that a key reads, by its text
	spools    []io.Closer
	pins      []*input.Pin
	stdinKey  string // the key that reads standard input
	graphs    memo[FileGraph]
	sites     memo[*webgraph.File]
	logs      memo[*traces.Log]
}

// A FileGraph is the topology in a file, and its largest component, less what
// topology.override replaces.
type FileGraph struct {
	*topology.File
	Largest *topology.Graph
}

// Register takes the checksum of each file that a point names. It must be done
// for all points before runs start.
func (f *Files) Register(p *config.Point) error {
	if f.checksums == nil {
		f.sums, f.checksums = map[string]string{}, map[string]string{}
	}
	for _, s := range p.Resolved {
		if !s.Key.IsPath() {
			continue
		}
		var sums []string
		for _, path := range filesRead(s.Key.Path, s.Text) {
			if err := f.add(s.Key.Path, path); err != nil {
				return p.Errorf(s.Key.Path, "%v", err)
			}
			sums = append(sums, f.sums[path])
		}
		f.checksums[s.Text] = strings.Join(sums, " ")
	}
	return nil
}

// ReadsPipe reports whether any file is one that cannot be read a second time.
func (f *Files) ReadsPipe() bool { return len(f.spools) > 0 }

// Changed returns an error once a file has been read with other bytes than those of its
// checksum. What was read may be shared, so from then on no run can be trusted.
func (f *Files) Changed() error {
	for _, pin := range f.pins {
		if pin.Broken() {
			return fmt.Errorf("%s has changed since its checksum was taken", pin.Path())
		}
	}
	return nil
}

// add takes the checksum of a file, and keeps a copy of a pipe for the readers.
func (f *Files) add(key, path string) error {
	if path == input.Stdin {
		f.stdinKey = cmp.Or(f.stdinKey, key)
		if f.stdinKey != key {
			return fmt.Errorf("standard input is already %s; name a file", f.stdinKey)
		}
	}
	if f.sums[path] != "" {
		return nil
	}
	switch info, err := os.Stat(path); {
	case path == input.Stdin || err == nil && info.Mode()&fs.ModeNamedPipe != 0:
		spool, err := input.Spool(path)
		if err != nil {
			return err
		}
		f.spools = append(f.spools, spool)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("no file %s; a path is relative to the scenario file or, in --set, "+
			"to the working directory", path)
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return fmt.Errorf("%s is a folder or device; name a file, or - for standard input", path)
	}
	sum, err := input.Checksum(path)
	if err != nil {
		return err
	}
	f.sums[path], f.pins = sum, append(f.pins, input.NewPin(path, sum))
	f.Listed = append(f.Listed, results.Input{Path: path, SHA256: sum})
	return nil
}

// Graph reads the topology's file.
func (f *Files) Graph(s config.Topology) (FileGraph, error) {
	reader := topology.Reader{Format: s.Format, DelayPerLength: sim.Time(s.DelayPerLength)}
	return f.graphs.get(fmt.Sprintf("%q %#v %s", s.File, reader, s.Override), func() (FileGraph, error) {
		file, err := reader.Read(string(s.File))
		if err != nil {
			return FileGraph{}, err
		}
		largest := file.Graph.LargestComponent()
		if s.Override == "rates" || s.Override == "both" {
			largest = largest.WithoutRates()
		}
		if s.Override == "delays" || s.Override == "both" {
			largest = largest.WithoutDelays()
		}
		return FileGraph{file, largest}, nil
	})
}

// Site reads the site's file.
func (f *Files) Site(s config.Site) (*webgraph.File, error) {
	reader := webgraph.Reader{Format: s.Format, SizesFile: string(s.SizesFile)}
	return f.sites.get(fmt.Sprintf("%q %#v", s.File, reader), func() (*webgraph.File, error) {
		return reader.Read(string(s.File))
	})
}

// close releases the logs and the copies of pipes. No run may be under way.
func (f *Files) close() {
	for _, pin := range f.pins {
		pin.Close()
	}
	for _, spool := range f.spools {
		defer spool.Close()
	}
	for _, e := range f.logs.entries {
		if log, err := e.get(); err == nil {
			log.Close()
		}
	}
}

// filesRead returns the files on which a key of paths makes a run depend: those
// that it names, and any sizes that a log may find beside it.
func filesRead(key, text string) []string {
	paths := keys.FilePaths(text).List()
	if key == "workload.file" {
		for _, path := range paths {
			if sizes := traces.SizesBeside(path); sizes != "" && !slices.Contains(paths, sizes) {
				paths = append(paths, sizes)
			}
		}
	}
	return paths
}
