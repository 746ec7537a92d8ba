package formats

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/cdnlab/cdnlab/internal/gml"
)

type gexf struct {
	xmlReader
	node, edge func(*gml.Element) error
	titles     map[string]string            // of attributes, by their class and id
	defaults   map[string]map[string]string // by class, and then by title
	graphs     int
	directed   bool
}

// readGEXF is gml.Read for Gephi's format, in any version. Nodes within nodes are flattened.
func readGEXF(name string, r io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	g := &gexf{node: node, edge: edge, titles: map[string]string{}, defaults: map[string]map[string]string{"node": {}, "edge": {}}}
	err = g.read(name, r, "gexf", func(start xml.StartElement) error {
		if start.Name.Local != "graph" {
			return g.skip(start)
		}
		if g.graphs++; g.graphs > 1 {
			return errSecondGraph
		}
		g.directed = attribute(start, "defaultedgetype") == "directed"
		return g.children(nil, g.section)
	})
	return g.directed, err
}

func (g *gexf) section(start xml.StartElement) error {
	switch start.Name.Local {
	case "attributes":
		return g.each("attribute", func(child xml.StartElement) error { return g.declare(attribute(start, "class"), child) })
	case "nodes":
		return g.each("node", g.element)
	case "edges":
		return g.each("edge", g.element)
	}
	return g.skip(start)
}

func (g *gexf) declare(class string, start xml.StartElement) error {
	if len(g.titles) == gml.MaxAttributes {
		return errTooManyAttributes
	}
	id := attribute(start, "id")
	title := strings.ToLower(cmp.Or(attribute(start, "title"), id))
	g.titles[class+" "+id] = title
	return g.each("default", func(xml.StartElement) (err error) {
		value, err := g.text()
		if defaults := g.defaults[class]; len(defaults) == maxDefaults {
			return fmt.Errorf("more than %d attributes have a default; check that this is the right file", maxDefaults)
		} else if defaults != nil {
			defaults[title] = value
		}
		return err
	})
}

func (g *gexf) element(start xml.StartElement) error {
	class, e := start.Name.Local, g.newElement(start)
	for title, value := range g.defaults[class] {
		e.Attributes[title] = value
	}
	for _, name := range []string{"label", "weight"} {
		if value := attribute(start, name); value != "" {
			e.Attributes[name] = value
		}
	}
	err := g.children(nil, func(child xml.StartElement) error {
		if child.Name.Local != "attvalues" {
			return g.section(child)
		}
		return g.each("attvalue", func(value xml.StartElement) error {
			if len(e.Attributes) >= gml.MaxAttributes {
				return errTooManyAttributes
			}
			id := cmp.Or(attribute(value, "for"), attribute(value, "id"))
			e.Attributes[cmp.Or(g.titles[class+" "+id], strings.ToLower(id))] = attribute(value, "value")
			return g.skip(value)
		})
	})
	switch {
	case err != nil:
		return err
	case class == "node" && e.ID == "":
		return errNoID
	case class == "node":
		return g.node(e)
	case e.Source == "" || e.Target == "":
		return errNoEnds
	case attribute(start, "type") == "directed":
		e.Attributes["directed"] = "true"
	}
	return g.edge(e)
}
