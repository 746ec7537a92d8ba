package formats

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/cdnlab/cdnlab/internal/gml"
)

// A graphMLKey declares an attribute.
type graphMLKey struct{ name, domain, fallback string }

type graphML struct {
	xmlReader
	keys       map[string]*graphMLKey
	defaults   []*graphMLKey
	node, edge func(*gml.Element) error
	graphs     int
	directed   bool
	groups     map[string]*gml.Element // nodes that hold a graph, until an edge needs them
}

// readGraphML is gml.Read for GraphML (Brandes, Eiglsperger and Lerner,
// "GraphML primer"). Nested graphs are flattened.
func readGraphML(name string, r io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	g := &graphML{keys: map[string]*graphMLKey{}, groups: map[string]*gml.Element{}, node: node, edge: edge}
	err = g.read(name, r, "graphml", g.topLevel)
	return g.directed, err
}

func (g *graphML) topLevel(start xml.StartElement) error {
	switch start.Name.Local {
	case "key":
		return g.key(start)
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return errSecondGraph
		}
		g.directed = attribute(start, "edgedefault") == "directed"
		return g.children(nil, g.member)
	}
	return g.skip(start)
}

func (g *graphML) key(start xml.StartElement) error {
	if len(g.keys) == gml.MaxAttributes {
		return fmt.Errorf("there are more than %s keys; check that this is the right file", count(gml.MaxAttributes))
	}
	id := attribute(start, "id")
	key := &graphMLKey{name: strings.ToLower(cmp.Or(attribute(start, "attr.name"), id)), domain: cmp.Or(attribute(start, "for"), "all")}
	var fallback []byte
	err := g.each("default", func(xml.StartElement) error { return g.children(&fallback, g.skip) })
	// Gephi gives a key of the nodes and one of the edges the same id.
	g.keys[key.domain+" "+id] = key
	if key.fallback = string(bytes.TrimSpace(fallback)); key.fallback != "" {
		if g.defaults = append(g.defaults, key); len(g.defaults) > maxDefaults {
			return fmt.Errorf("more than %d keys have a default; check that this is the right file", maxDefaults)
		}
	}
	return err
}

// maxDefaults bounds the work for each element.
const maxDefaults = 200

// member reads a child of a graph.
func (g *graphML) member(start xml.StartElement) error {
	kind := start.Name.Local
	if kind == "hyperedge" {
		return errors.New("a hyperedge is not a link; replace it with a node and an edge to each of its ends")
	} else if kind != "node" && kind != "edge" {
		return g.skip(start)
	}
	e := g.newElement(start)
	isGroup := false
	err := g.children(nil, func(child xml.StartElement) error {
		switch child.Name.Local {
		case "data":
			return g.data(kind, attribute(child, "key"), e.Attributes)
		case "graph":
			isGroup = true
			return g.children(nil, g.member)
		}
		return g.skip(child)
	})
	if err != nil {
		return err
	}
	for _, key := range g.defaults {
		if _, given := e.Attributes[key.name]; !given && (key.domain == kind || key.domain == "all") {
			e.Attributes[key.name] = key.fallback
		}
	}
	switch {
	case kind == "edge":
		e.Attributes["directed"] = attribute(start, "directed")
		return g.addEdge(e)
	case e.ID == "":
		return errNoID
	case isGroup:
		g.groups[e.ID] = e
		return checkSize(uint64(len(g.groups)), 0)
	}
	return g.node(e)
}

func (g *graphML) addEdge(e *gml.Element) error {
	if e.Source == "" || e.Target == "" {
		return errNoEnds
	}
	for _, id := range [2]string{e.Source, e.Target} {
		if group := g.groups[id]; group != nil {
			delete(g.groups, id)
			if err := g.node(group); err != nil {
				return err
			}
		}
	}
	return g.edge(e)
}

// data reads one attribute. yEd keeps labels among its graphics.
func (g *graphML) data(kind, id string, attributes map[string]string) error {
	var value, label []byte
	var graphics func(xml.StartElement) error
	graphics = func(child xml.StartElement) error {
		if (child.Name.Local == "NodeLabel" || child.Name.Local == "EdgeLabel") && len(bytes.TrimSpace(label)) == 0 {
			return g.children(&label, g.skip)
		}
		return g.children(nil, graphics)
	}
	if err := g.children(&value, graphics); err != nil {
		return err
	}
	if len(attributes) >= gml.MaxAttributes {
		return errTooManyAttributes
	}
	name := strings.ToLower(id)
	if key := cmp.Or(g.keys[kind+" "+id], g.keys["all "+id]); key != nil {
		name = key.name
	}
	attributes[name] = string(value)
	if len(label) > 0 && attributes["label"] == "" {
		attributes["label"] = string(label)
	}
	return nil
}
