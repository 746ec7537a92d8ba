package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/cmd/internal/scaffold"
	"github.com/cdnlab/cdnlab/scenarios"
)

// A schemaKey is what completion needs of a key in the JSON Schema.
type schemaKey struct {
	Description string
	Enum        []any
	Examples    []any
	Properties  map[string]schemaKey
}

func scenarioKeys() schemaKey {
	var root schemaKey
	cobra.CheckErr(json.Unmarshal(scenarios.Schema(), &root))
	return root
}

// find returns the dotted key within k, or an empty one.
func (k schemaKey) find(dotted string) schemaKey {
	for name := range strings.FieldsFuncSeq(dotted, func(r rune) bool { return r == '.' }) {
		k = k.Properties[name]
	}
	return k
}

func (k schemaKey) choices() []string {
	var choices []string
	for _, value := range slices.Concat(k.Enum, k.Examples) {
		choices = append(choices, fmt.Sprint(value))
	}
	return choices
}

// completeAssignment completes KEY=VALUE: the key a section at a time, then its value.
func completeAssignment(typed string) ([]string, cobra.ShellCompDirective) {
	root := scenarioKeys()
	if key, value, ok := strings.Cut(typed, "="); ok {
		if strings.HasSuffix(key, "file") {
			return withPaths(nil, key+"=", value, "")
		}
		return startingWith(typed, key+"=", root.find(key).choices()), cobra.ShellCompDirectiveNoFileComp
	}
	section := typed[:strings.LastIndex(typed, ".")+1]
	within, swept := strings.CutPrefix(section, "sweep.")
	keys := root.find(within).Properties
	var words []string
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		if _, allowed := root.find("sweep").Properties[within+name]; swept && !allowed {
			continue
		}
		next := "="
		if keys[name].Properties != nil {
			next = "."
		}
		summary, _, _ := strings.Cut(keys[name].Description, ". ")
		words = append(words, cobra.CompletionWithDesc(name+next, summary))
	}
	return startingWith(typed, section, words), cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// withPaths adds to words, behind a prefix, the folders that continue a typed path
// and the files that do so with one of the endings. A shell's own completion of
// files cannot be mixed with other words.
func withPaths(words []string, prefix, typed string, endings ...string) ([]string, cobra.ShellCompDirective) {
	dir, start := filepath.Split(typed)
	entries, _ := os.ReadDir(dir + ".") // a folder that cannot be read offers nothing
	directive := cobra.ShellCompDirectiveNoFileComp
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && name[0] == '.' || name == scaffold.SchemaFile {
			continue
		}
		if info, err := os.Stat(dir + name); err == nil && info.IsDir() {
			words = append(words, prefix+dir+name+string(filepath.Separator))
			directive |= cobra.ShellCompDirectiveNoSpace
		} else if slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) }) {
			words = append(words, prefix+dir+name)
		}
	}
	return words, directive
}
