package scenarios

import (
	"embed"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

//go:embed *.yaml
var bundledFiles embed.FS

// A Bundle is a scenario that is built into the program.
type Bundle struct {
	Name  string
	Title string
	YAML  string // with its comments
}

// Bundled returns the bundled scenarios in order of name.
func Bundled() []Bundle {
	files, _ := bundledFiles.ReadDir(".") // embedded files cannot fail to be read
	bundles := make([]Bundle, len(files))
	for i, file := range files {
		text, _ := bundledFiles.ReadFile(file.Name())
		bundles[i] = Bundle{Name: strings.TrimSuffix(file.Name(), ".yaml"), YAML: string(text)}
		root, _ := keys.ParseYAML(bundles[i].YAML, keys.Place{})
		if title := root.Child("title"); title != nil {
			bundles[i].Title = title.Text
		}
	}
	return bundles
}

// Lookup returns the bundled scenario of that name.
func Lookup(name string) (Bundle, error) {
	var names []string
	for _, b := range Bundled() {
		if b.Name == name {
			return b, nil
		}
		names = append(names, b.Name)
	}
	return Bundle{}, input.Unknown("bundled scenario", name, names)
}
