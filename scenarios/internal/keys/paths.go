package keys

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/cdnlab/cdnlab/internal/input"
)

// A FilePath is absolute once read, or else "-" for standard input.
type FilePath string

func (v *FilePath) String() string { return string(*v) }

// JSONSchema implements [Value].
func (*FilePath) JSONSchema() *JSONSchema { return TextSchema() }

// Parse implements [Value].
func (v *FilePath) Parse(n *Node) error {
	text, err := n.Scalar()
	if err == nil && (text == "" || strings.Contains(text, pathSeparator)) {
		err = errors.New("is empty or not text; name a file")
	}
	*v = FilePath(n.At.Absolute(text))
	if strings.ContainsFunc(text, unicode.IsControl) {
		if _, missing := os.Lstat(string(*v)); missing != nil {
			err = fmt.Errorf("there is no file %s; %s", input.Quote(text), backslashAdvice)
		}
	}
	return err
}

// Absolute resolves a path that was written at p.
func (p Place) Absolute(path string) string {
	if filepath.IsAbs(path) || path == input.Stdin {
		return filepath.Clean(path)
	}
	return filepath.Join(p.Dir, path)
}

// FilePaths is the type of a key that takes a path, a pattern such as
// access.log*, or a list of either. It is a string so that it compares with "".
type FilePaths string

// pathSeparator joins [FilePaths]. No path can hold it.
const pathSeparator = "\x00"

func (v *FilePaths) String() string { return string(*v) }

// List returns the paths in the order written, and a pattern's by name.
func (v FilePaths) List() []string {
	if v == "" {
		return nil
	}
	return strings.Split(string(v), pathSeparator)
}

// JSONSchema implements [Value].
func (*FilePaths) JSONSchema() *JSONSchema { return OneOrListSchema() }

// Parse implements [Value].
func (v *FilePaths) Parse(n *Node) error {
	items := n.Items
	if n.Kind != ListNode {
		items = []*Node{n}
	} else if len(items) == 0 {
		return errors.New("is an empty list; name a file")
	}
	var paths []string
	seen := map[string]bool{}
	for _, item := range items {
		var written FilePath
		if err := written.Parse(item); err != nil {
			return err
		}
		for _, path := range item.At.matches(item.Text) {
			if seen[path] {
				return errors.New(path + " is named twice; keep one")
			}
			seen[path], paths = true, append(paths, path)
		}
	}
	*v = FilePaths(strings.Join(paths, pathSeparator))
	return nil
}

// matches returns the files that a pattern written at p stands for. A name that
// exists is no pattern, and one that matches nothing stays, to be reported.
func (p Place) matches(pattern string) []string {
	literal := p.Absolute(pattern)
	if _, err := os.Lstat(literal); err != nil {
		p.Dir = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(p.Dir)
		if found, _ := filepath.Glob(p.Absolute(pattern)); found != nil {
			return found
		}
	}
	return []string{literal}
}

// quotedPaths writes the text of a [FilePath] or [FilePaths] as YAML.
func quotedPaths(text string) string {
	paths := FilePaths(text).List()
	if len(paths) == 1 {
		return Quoted(text)
	}
	for i, path := range paths {
		paths[i] = Quoted(path)
	}
	return "[" + strings.Join(paths, ", ") + "]"
}
