package report

import (
	"net/url"
	"regexp"
	"strings"
)

// A textPiece is a stretch of text and, if it names a file, the address of that.
type textPiece struct{ Text, Address string }

// pathPattern matches what may be a path, short of a full stop after it.
var pathPattern = regexp.MustCompile(`[\pL\pN_./\\-]*[\pL\pN_/]`)

// linker returns a function that cuts a text at each of the given relative paths.
func linker(paths []string) func(text string) []textPiece {
	known := make(map[string]bool, len(paths))
	for _, path := range paths {
		known[path] = !strings.HasPrefix(path, "/")
	}
	return func(text string) (pieces []textPiece) {
		done := 0
		for _, match := range pathPattern.FindAllStringIndex(text, -1) {
			if path := text[match[0]:match[1]]; known[path] {
				pieces = append(pieces,
					textPiece{Text: text[done:match[0]]}, textPiece{path, (&url.URL{Path: path}).String()})
				done = match[1]
			}
		}
		return append(pieces, textPiece{Text: text[done:]})
	}
}
