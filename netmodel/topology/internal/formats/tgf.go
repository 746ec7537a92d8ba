package formats

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
)

// The Trivial Graph Format has a line of "id label" for each node, a line of "#", and then a
// line of "from to label" for each edge.

// isTGF tells the format from an edge list that has an empty comment.
func isTGF(text *input.Text) bool {
	if strings.EqualFold(filepath.Ext(text.Name()), ".tgf") {
		return true
	}
	ids, edges, inNodes := map[string]bool{}, 0, true
	var labels []string // but for those that repeat the id
	for _, line := range text.Peek(1 << 16) {
		switch words := strings.Fields(string(line)); {
		case len(words) == 0:
		case inNodes && len(words) == 1 && words[0] == "#":
			inNodes = false
		case inNodes && !ids[words[0]] && words[0][0] != '#':
			if ids[words[0]] = true; len(words) > 1 && words[1] != words[0] {
				labels = append(labels, words[1])
			}
		case !inNodes && len(words) >= 2 && ids[words[0]] && ids[words[1]]:
			edges++
		default:
			return false
		}
	}
	// As links, the first lines would lead to other nodes of the list.
	return edges > 0 && !slices.ContainsFunc(labels, func(label string) bool { return ids[label] })
}

// readTGF is an elementReader for the draft's own lines.
func (d *draft) readTGF(_ string, _ io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	inNodes := true
	for err == nil && d.text.Scan() {
		words := strings.Fields(string(d.text.Bytes()))
		labelled := func(from int) *gml.Element {
			return &gml.Element{Line: d.text.Line(), Attributes: map[string]string{"label": strings.Join(words[from:], " ")}}
		}
		switch {
		case len(words) == 0:
		case words[0][0] == '#':
			inNodes = false
		case inNodes:
			e := labelled(1)
			e.ID = words[0]
			err = node(e)
		case len(words) < 2:
			err = errNoEnds
		default:
			e := labelled(2)
			e.Source, e.Target = words[0], words[1]
			err = edge(e)
		}
	}
	if err != nil {
		return false, d.text.Errorf("%v", err)
	}
	if err = d.text.Err(); err == nil && inNodes {
		err = d.errorf("there are no links: no line of # follows the nodes; check that the file is whole")
	}
	return false, err
}
