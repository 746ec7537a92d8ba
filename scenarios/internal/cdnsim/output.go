package cdnsim

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/results/report"
)

// An output is a file to write: a copy of another, or else a text.
type output struct{ name, copyOf, text string }

func csvText(rows [][]string) string {
	return string(report.Table{Header: rows[0], Rows: rows[1:]}.CSV())
}

// writeAllNew writes all the files, none of which may exist, or none of them.
func writeAllNew(dir string, outputs []output) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("%w; name a folder that can be written", err)
	}
	for i, o := range outputs {
		if err := o.write(filepath.Join(dir, o.name)); err != nil {
			for _, written := range slices.Backward(outputs[:i]) {
				err = errors.Join(err, os.Remove(filepath.Join(dir, written.name)))
			}
			return err
		}
	}
	return nil
}

func (o output) write(path string) error {
	var content io.Reader = strings.NewReader(o.text)
	if o.copyOf != "" {
		original, err := os.Open(o.copyOf)
		if err != nil {
			return err
		}
		defer original.Close()
		content = original
	}
	err := atomicfile.New(path, func(w io.Writer) error {
		_, err := io.Copy(w, content)
		return err
	})
	if errors.Is(err, fs.ErrExist) {
		return &input.Error{Path: path, Msg: "already exists; name another folder, or remove the file"}
	}
	return err
}
