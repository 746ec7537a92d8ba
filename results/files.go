package results

import (
	"io"
	"path"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/results/report"
)

// Attach writes a file that belongs to a run, as runs/ID.NAME. The file appears
// whole or not at all. The run should list the name among its Files.
func (f *Folder) Attach(id, name string, write func(io.Writer) error) error {
	if f.dir == "" {
		return errNoFolder
	}
	if err := checkStem("file", id+"."+name); err != nil {
		return err
	}
	return atomicfile.Stream(f.Path(id, name), write)
}

// Path returns where [Folder.Attach] writes a run's file.
func (f *Folder) Path(id, name string) string { return filepath.Join(f.dir, attachedPath(id, name)) }

func attachedPath(id, name string) string { return path.Join(runsDir, id+"."+name) }

// An attachment is a file of one finished run.
type attachment struct {
	point, repeat int
	name, path    string
}

// filesTable says which run each attached file belongs to, but for those that
// are joined into tables.
func filesTable(c *contents, joined []string) report.Table {
	t := report.Table{Header: c.data.Header("repeat", "file", "path")}
	for _, a := range c.attachments {
		if !slices.Contains(joined, a.name) {
			t.Rows = append(t.Rows, c.data.Row(a.point, strconv.Itoa(a.repeat), a.name, a.path))
		}
	}
	return t
}
