package formats

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/gml"
)

// readSNDlib reads a network of the Survivable Network Design Library, in either of its
// forms. A link has the capacity that is installed on it, and not one of the modules that
// could be bought for it. Demands are left out.
func (d *draft) readSNDlib() error {
	if bytes.HasPrefix(bytes.TrimSpace(d.text.Head()), []byte("<")) {
		return d.readMarkup(readSNDlibXML)
	}
	return d.readElements(d.readSNDlibNative, nil)
}

var (
	sndSection = regexp.MustCompile(`^([A-Z_]+)\s*\($`)
	sndNode    = regexp.MustCompile(`^([^\s()]+)(?:\s*\(\s*(\S+)\s+([^\s)]+)\s*\))?$`)
	sndLink    = regexp.MustCompile(`^[^\s()]+\s*\(\s*(\S+)\s+([^\s)]+)\s*\)\s*([^\s(]*)`)
	sndUnit    = regexp.MustCompile(`^unit\s*=\s*(\S+)`)
)

// sndCapacity returns the attributes of a link, given its capacity and the file's unit.
func sndCapacity(capacity, unit string) map[string]string {
	if x, ok := edgelist.Number(capacity); !ok || x == 0 {
		return nil
	}
	return map[string]string{"capacity" + map[string]string{"MBITPERSEC": "_mbps", "GBITPERSEC": "_gbps"}[unit]: capacity}
}

// readSNDlibNative is an elementReader for the draft's own lines.
func (d *draft) readSNDlibNative(_ string, _ io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	section, unit, hasLinks := "", "", false
	for err == nil && d.text.Scan() {
		line, _, _ := strings.Cut(string(d.text.Bytes()), "#")
		switch line = strings.TrimSpace(line); {
		case line == "":
		case section == "":
			if m := sndSection.FindStringSubmatch(line); m != nil {
				section, hasLinks = m[1], hasLinks || m[1] == "LINKS"
			}
		case line == ")":
			section = ""
		case section == "META" && sndUnit.MatchString(line):
			unit = sndUnit.FindStringSubmatch(line)[1]
		case section == "NODES":
			err = errors.New("this is not a node; write NAME ( LONGITUDE LATITUDE )")
			if m := sndNode.FindStringSubmatch(line); m != nil {
				err = node(&gml.Element{ID: m[1], Line: d.text.Line(), Attributes: map[string]string{"lon": m[2], "lat": m[3]}})
			}
		case section == "LINKS":
			err = errors.New("this is not a link; write NAME ( SOURCE TARGET ) and then its capacity")
			if m := sndLink.FindStringSubmatch(line); m != nil {
				err = edge(&gml.Element{Source: m[1], Target: m[2], Line: d.text.Line(), Attributes: sndCapacity(m[3], unit)})
			}
		}
	}
	if err != nil {
		return false, d.text.Errorf("%v", err)
	}
	if err = d.text.Err(); err == nil && (!hasLinks || section == "NODES" || section == "LINKS") {
		err = d.errorf("the section LINKS is missing, or is not closed; check that the file is whole")
	}
	return false, err
}

type sndXML struct {
	xmlReader
	node, edge func(*gml.Element) error
	unit       string
}

func readSNDlibXML(name string, r io.Reader, node, edge func(*gml.Element) error) (directed bool, err error) {
	s := &sndXML{node: node, edge: edge}
	return false, s.read(name, r, "network", s.section)
}

func (s *sndXML) section(start xml.StartElement) error {
	switch start.Name.Local {
	case "meta":
		return s.each("unit", func(xml.StartElement) (err error) {
			s.unit, err = s.text()
			return err
		})
	case "networkStructure":
		return s.children(nil, s.section)
	case "nodes":
		geographical := attribute(start, "coordinatesType") != "pixel"
		return s.each("node", func(child xml.StartElement) error { return s.readNode(child, geographical) })
	case "links":
		return s.each("link", s.readLink)
	}
	return s.skip(start)
}

func (s *sndXML) readNode(start xml.StartElement, geographical bool) error {
	e, texts := s.newElement(start), map[string]string{}
	if err := s.each("coordinates", func(xml.StartElement) error { return s.texts(texts, "x", "y") }); err != nil {
		return err
	}
	if e.ID == "" {
		return errNoID
	}
	if geographical {
		e.Attributes["lon"], e.Attributes["lat"] = texts["x"], texts["y"]
	}
	return s.node(e)
}

func (s *sndXML) readLink(start xml.StartElement) error {
	e, texts := s.newElement(start), map[string]string{}
	if err := s.texts(texts, "source", "target", "capacity"); err != nil {
		return err
	}
	if e.Source, e.Target = texts["source"], texts["target"]; e.Source == "" || e.Target == "" {
		return errNoEnds
	}
	e.Attributes = sndCapacity(texts["capacity"], s.unit)
	return s.edge(e)
}

// texts gathers those of the open element's children with the given names, and of its
// installed module's.
func (s *sndXML) texts(into map[string]string, names ...string) error {
	return s.children(nil, func(child xml.StartElement) (err error) {
		switch name := child.Name.Local; {
		case name == "preInstalledModule":
			return s.texts(into, names...)
		case slices.Contains(names, name):
			into[name], err = s.text()
			return err
		}
		return s.skip(child)
	})
}
