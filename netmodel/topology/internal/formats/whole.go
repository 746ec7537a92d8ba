package formats

import (
	"bytes"
	"fmt"
	"io"

	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
)

// readWhole returns the text of a format that its parser cannot stream, within the limits on
// size and depth.
func readWhole(r io.Reader, most int) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(r, int64(most)+1))
	switch {
	case err != nil:
		return nil, err
	case len(text) > most:
		return nil, fmt.Errorf("the text is longer than %d MiB; export the graph as GraphML or an edge list", most>>20)
	case depthOf(text) > gml.MaxDepth:
		return nil, fmt.Errorf("brackets are nested more than %d deep; check that this is the right file", gml.MaxDepth)
	}
	return text, nil
}

// depthOf returns how deep the brackets outside double quotes are nested.
func depthOf(text []byte) (deepest int) {
	depth, quoted := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quoted && c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			depth++
			deepest = max(deepest, depth)
		case c == '}' || c == ']':
			depth = max(depth-1, 0)
		}
	}
	return deepest
}

// placedAt returns err as one about a byte of a file's text, or about all of it if the
// offset is negative.
func placedAt(name string, text []byte, offset int, err error) error {
	if err == nil {
		return nil
	}
	placed := &input.Error{Path: name, Msg: err.Error()}
	if offset >= 0 {
		placed.Line = 1 + bytes.Count(text[:min(offset, len(text))], []byte("\n"))
	}
	return placed
}
