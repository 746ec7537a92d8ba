package formats

import (
	"bufio"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
)

// maxMarkup bounds a tag or a run of text, in bytes. yEd embeds pictures.
const maxMarkup = 16 << 20

var errMarkup = fmt.Errorf("a tag or text is longer than %s bytes; check that this is the right file", count(maxMarkup))

// A meter fails once its allowance is spent, so that the XML decoder cannot
// gather a token of any size.
type meter struct {
	*bufio.Reader
	left int
}

func (m *meter) ReadByte() (byte, error) {
	if m.left--; m.left < 0 {
		return 0, errMarkup
	}
	return m.Reader.ReadByte()
}

// An xmlReader walks a document within the limits on size and depth.
type xmlReader struct {
	decoder *xml.Decoder
	meter   *meter
	depth   int
}

// read calls visit for each child of the root, which must have the given name, and places
// the errors.
func (x *xmlReader) read(name string, r io.Reader, root string, visit func(xml.StartElement) error) error {
	x.meter = &meter{Reader: bufio.NewReader(r)}
	x.decoder = xml.NewDecoder(x.meter)
	x.decoder.Entity = xml.HTMLEntity
	// The text is UTF-8 by now, whatever it declares.
	x.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	err := x.children(nil, func(start xml.StartElement) error {
		if start.Name.Local != root {
			return fmt.Errorf("this is XML, but its root is %s and not %s; export the graph as GraphML, GEXF or GML",
				input.Quote(start.Name.Local), root)
		}
		return x.children(nil, visit)
	})
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = fmt.Errorf("the XML is broken (%.100s); check that the file is whole", syntax.Msg)
	}
	if _, placed := errors.AsType[*input.Error](err); err != nil && !placed {
		err = &input.Error{Path: name, Line: x.line(), Msg: err.Error()}
	}
	return err
}

func (x *xmlReader) line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// children reads to the end of the open element. It gathers the element's own
// text, unless text is nil, and calls visit, which must read each child whole.
func (x *xmlReader) children(text *[]byte, visit func(xml.StartElement) error) error {
	if x.depth++; x.depth > gml.MaxDepth {
		return fmt.Errorf("elements are nested more than %d deep; check that this is the right file", gml.MaxDepth)
	}
	defer func() { x.depth-- }()
	for {
		x.meter.left = maxMarkup
		token, err := x.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil // with an element open, the decoder gives a syntax error
		} else if err != nil {
			return err
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := visit(token); err != nil {
				return err
			}
		case xml.EndElement:
			return nil
		case xml.CharData:
			if text != nil {
				if *text = append(*text, token...); len(*text) > maxMarkup {
					return errMarkup
				}
			}
		case xml.Directive:
			if bytes.Contains(token, []byte("<!ENTITY")) {
				return errors.New("the file declares XML entities, which are not expanded; remove its DOCTYPE, and write their text in place")
			}
		}
	}
}

func (x *xmlReader) skip(xml.StartElement) error { return x.children(nil, x.skip) }

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// text returns that of the open element, which it reads to its end.
func (x *xmlReader) text() (string, error) {
	var text []byte
	err := x.children(&text, x.skip)
	return string(bytes.TrimSpace(text)), err
}

// each reads the open element to its end, with visit for the children of one name.
func (x *xmlReader) each(name string, visit func(xml.StartElement) error) error {
	return x.children(nil, func(child xml.StartElement) error {
		if child.Name.Local != name {
			return x.skip(child)
		}
		return visit(child)
	})
}

// newElement starts a node or an edge with what its tag says.
func (x *xmlReader) newElement(start xml.StartElement) *gml.Element {
	return &gml.Element{
		ID: attribute(start, "id"), Source: attribute(start, "source"), Target: attribute(start, "target"),
		Line: x.line(), Attributes: map[string]string{},
	}
}

var (
	errSecondGraph       = errors.New("a second graph starts here; keep one graph in a file")
	errNoID              = errors.New("this node has no id; give it one")
	errNoEnds            = errors.New("this edge lacks a source or a target; give it both")
	errTooManyAttributes = fmt.Errorf("an element has more than %s attributes; check that this is the right file", count(gml.MaxAttributes))
)
