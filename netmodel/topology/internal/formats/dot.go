package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
)

// Limits on a file in DOT, which is parsed whole.
const (
	maxDOTBytes = 16 << 20
	maxDOTEdges = 1_000_000 // as drawn between groups, too
)

var errDOTEdges = fmt.Errorf("there are more than %s edges; export the graph as GraphML or an edge list", count(maxDOTEdges))

// A dotGraph gathers the nodes of a graph, which need not be declared before their edges.
type dotGraph struct {
	nodes []*gml.Element
	byID  map[string]*gml.Element
	edge  func(*gml.Element) error
	edges int
}

// readDOT is gml.Read for Graphviz's language. Subgraphs are flattened.
func readDOT(name string, r io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	text, err := readWhole(r, maxDOTBytes)
	if err == nil && bytes.Count(text, []byte("--"))+bytes.Count(text, []byte("->")) > maxDOTEdges {
		err = errDOTEdges
	}
	if err != nil {
		return false, placedAt(name, nil, -1, err)
	}
	file, err := dot.ParseBytes(append(text, '\n')) // a comment needs its line end
	if err != nil {
		return false, brokenDOT(name, err)
	}
	if len(file.Graphs) != 1 {
		return false, placedAt(name, nil, -1, errors.New("there are several graphs; keep one graph in a file"))
	}
	g := &dotGraph{byID: map[string]*gml.Element{}, edge: edge}
	_, err = g.statements(file.Graphs[0].Stmts, nil, 0)
	for _, e := range g.nodes {
		if err == nil {
			err = node(e)
		}
	}
	return file.Graphs[0].Directed, placedAt(name, nil, -1, err)
}

var dotPlace = regexp.MustCompile(`(?:^|line=)(\d+)(?::|, column=)(\d+)`)

func brokenDOT(name string, cause error) error {
	placed := &input.Error{Path: name, Msg: fmt.Sprintf("this is not valid DOT (%.150s); check that the file is whole, "+
		"and put double quotes round any name or value that is not one plain word", input.Printable(cause.Error()))}
	if m := dotPlace.FindStringSubmatch(cause.Error()); m != nil {
		placed.Line, _ = strconv.Atoi(m[1])
	}
	return placed
}

// statements reads a graph or a subgraph, given the defaults for its edges, and returns
// the nodes that it mentions.
func (g *dotGraph) statements(list []ast.Stmt, defaults map[string]string, depth int) (ids []string, err error) {
	if depth > gml.MaxDepth {
		return nil, fmt.Errorf("subgraphs are nested more than %d deep; check that this is the right file", gml.MaxDepth)
	}
	for _, statement := range list {
		var mentioned []string
		switch s := statement.(type) {
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				defaults, err = withAttributes(maps.Clone(defaults), s.Attrs, maxDefaults)
			}
		case *ast.NodeStmt:
			n := g.node(s.Node)
			n.Attributes, err = withAttributes(n.Attributes, s.Attrs, gml.MaxAttributes)
			mentioned = []string{n.ID}
		case *ast.Subgraph:
			mentioned, err = g.statements(s.Stmts, defaults, depth+1)
		case *ast.EdgeStmt:
			mentioned, err = g.chain(s, defaults, depth)
		}
		if err != nil {
			return nil, err
		}
		if depth > 0 {
			ids = append(ids, mentioned...)
		}
	}
	return ids, nil
}

func (g *dotGraph) node(n *ast.Node) *gml.Element {
	id := tidy(unquoted(n.ID))
	if g.byID[id] == nil {
		g.byID[id] = &gml.Element{ID: id}
		g.nodes = append(g.nodes, g.byID[id])
	}
	return g.byID[id]
}

// chain reads a -- b -- {c d}, which joins each node of a group to each of the next.
func (g *dotGraph) chain(s *ast.EdgeStmt, defaults map[string]string, depth int) (ids []string, err error) {
	attributes, err := withAttributes(maps.Clone(defaults), s.Attrs, maxDefaults)
	var from []string
	for link := (&ast.Edge{Vertex: s.From, To: s.To}); link != nil && err == nil; link = link.To {
		var to []string
		if to, err = g.group(link.Vertex, defaults, depth); err == nil {
			err = g.join(from, to, attributes)
		}
		from, ids = to, append(ids, to...)
	}
	return ids, err
}

// group returns the nodes at one end of an edge, each once.
func (g *dotGraph) group(v ast.Vertex, defaults map[string]string, depth int) (ids []string, err error) {
	switch v := v.(type) {
	case *ast.Node:
		return []string{g.node(v).ID}, nil
	case *ast.Subgraph:
		all, err := g.statements(v.Stmts, defaults, depth+1)
		seen := map[string]bool{}
		for _, id := range all {
			if !seen[id] {
				seen[id], ids = true, append(ids, id)
			}
		}
		return ids, err
	}
	return nil, nil
}

func (g *dotGraph) join(from, to []string, attributes map[string]string) error {
	if g.edges += len(from) * len(to); g.edges > maxDOTEdges {
		return errDOTEdges
	}
	for _, a := range from {
		for _, b := range to {
			if err := g.edge(&gml.Element{Source: a, Target: b, Attributes: attributes}); err != nil {
				return fmt.Errorf("the edge from %s to %s: %w", input.Quote(a), input.Quote(b), err)
			}
		}
	}
	return nil
}

func withAttributes(to map[string]string, list []*ast.Attr, most int) (map[string]string, error) {
	if to == nil {
		to = map[string]string{}
	}
	for _, a := range list {
		name, value := strings.ToLower(unquoted(a.Key)), unquoted(a.Val)
		if name == "label" && (value == `\N` || strings.HasPrefix(a.Val, "<")) { // the node's id, or markup
			continue
		}
		if to[name] = value; len(to) > most {
			return nil, fmt.Errorf("there are more than %s attributes in one place; check that this is the right file", count(most))
		}
	}
	return to, nil
}

var dotEscapes = strings.NewReplacer(`\"`, `"`, "\\\n", "", `\n`, "\n", `\l`, "\n", `\r`, "\n")

func unquoted(id string) string {
	if len(id) < 2 || id[0] != '"' {
		return id
	}
	return dotEscapes.Replace(id[1 : len(id)-1])
}
