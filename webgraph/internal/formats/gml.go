package formats

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/sizefile"
)

// readGML names each object by its label if no other has the same, else by its id.
func readGML(text *input.Text) (*Site, error) {
	markup, err := gml.Markup(text)
	if err != nil {
		return nil, err
	}
	o, uses, drawn := newObjects(), map[string]int{}, false
	directed, err := gml.Read(text.Name(), markup, func(e *gml.Element) (err error) {
		k, a := o.rank(e.ID), e.Attributes
		x := &o.list[k]
		if x.declared {
			return fmt.Errorf("node %s is listed twice; give each node its own id", input.Quote(e.ID))
		}
		x.declared, x.name = true, strings.Join(strings.Fields(cmp.Or(a["label"], a["name"], a["url"])), " ")
		uses[x.name]++
		if size := cmp.Or(a["bytes"], a["size_bytes"]); size != "" {
			x.size, err = sizefile.ParseSize(size, '.')
		}
		drawn = drawn || a["size"] != ""
		return cmp.Or(err, o.checkSize())
	}, func(e *gml.Element) error { return o.link(e.Source, e.Target) })
	if err != nil {
		return nil, err
	}
	if len(o.list) == 0 {
		return nil, fileError(text, "the graph has no nodes; check that this is the right file")
	}
	if x := o.unsized(); x != nil && x.declared {
		return nil, fileError(text, `node %s has no "bytes", though others do; give it that attribute`, input.Quote(x.id()))
	}
	repeated := 0
	for k := range o.list {
		x := &o.list[k]
		if !x.declared {
			return nil, fileError(text, "an edge names node %s, which is not among the nodes; add it, or correct the edge", input.Quote(x.id()))
		}
		if x.name != "" && uses[x.name] > 1 {
			x.name += "#" + x.id()
			repeated++
		}
	}
	site := o.site("gml")
	if repeated > 0 {
		site.Assumed = append(site.Assumed, "Objects that share a label, named LABEL#ID: "+count(repeated)+".")
	}
	if drawn && site.Sizes == nil {
		site.Assumed = append(site.Assumed, `The attribute "size" may be that of a drawing, and is left out; call it "bytes" to use it.`)
	}
	if !directed {
		site.Assumed = append(site.Assumed, `The graph lacks "directed 1", so each edge is a link both ways.`)
		for _, l := range site.Links {
			site.Links = append(site.Links, Link{l.To, l.From})
		}
	}
	return site, nil
}
