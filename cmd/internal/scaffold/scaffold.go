// Package scaffold writes a bundled scenario for a user to edit, with the schema
// that editors check it against. It is what "cdnlab init" does.
package scaffold

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/scenarios"
)

const (
	// SchemaFile is the name of the JSON Schema that lies beside a scenario.
	SchemaFile = "cdnlab.schema.json"
	// SchemaLine is how a YAML file names its schema, by a path from its own folder.
	SchemaLine = "# yaml-language-server: $schema=./" + SchemaFile + "\n"
)

// Write puts the named scenario and the schema in the working directory, and
// returns the scenario's path. It overwrites no file, and warns if the schema
// that is already there is of another version.
func Write(name string, warn func(string)) (path string, err error) {
	bundle, err := scenarios.Lookup(name)
	if err != nil {
		return "", err
	}
	path = bundle.Name + ".yaml"
	if err := writeNew(path, SchemaLine+bundle.YAML); err != nil {
		return "", err
	}
	return path, writeSchema(warn)
}

// writeSchema puts the schema in the working directory, unless one is there.
func writeSchema(warn func(string)) error {
	schema := scenarios.Schema()
	found, err := os.ReadFile(SchemaFile)
	if errors.Is(err, fs.ErrNotExist) {
		return writeNew(SchemaFile, string(schema))
	}
	if !bytes.Equal(found, schema) {
		warn(SchemaFile + ": not this version's schema; to renew it: cdnlab schema > " + SchemaFile)
	}
	return nil
}

// writeNew writes a file that must not exist yet.
func writeNew(path, text string) error {
	err := atomicfile.New(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s: already exists; rename or remove it first", path)
	}
	return err
}
