package formats

import (
	"fmt"
	"strings"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/sizefile"
)

const edgeListForm = `a site's edge list has a line "from to" per link, with two whole numbers or names`

func readEdges(text *input.Text, forced bool) (*Site, error) {
	o := newObjects()
	assumed, err := edgelist.List{
		Form: edgeListForm, Forced: forced, Declare: o.declare,
		IsDeclared: func(id string) bool { _, known := o.find(id); return known },
		Add: func(row *edgelist.Row) error {
			if !forced && (len(row.Further) > 0 || isOddNumber(row.From) || isOddNumber(row.To)) {
				return fmt.Errorf("%s is not a link; %s", input.Quote(string(text.Bytes())), edgeListForm)
			}
			return o.link(row.From, row.To)
		},
	}.Read(text)
	if err != nil {
		return nil, err
	}
	if len(o.list) == 0 {
		return nil, fileError(text, `the file has no links; give a line "from to" for each`)
	}
	if x := o.unsized(); x != nil {
		return nil, fileError(text, `object %s has no size, though others do; give it a line "%s object %[1]s size BYTES"`, x.id(), edgelist.Declaration)
	}
	site := o.site("edges")
	site.Assumed = assumed
	return site, nil
}

// isOddNumber reports whether an id is a negative number or a fraction, which
// suggests another kind of file.
func isOddNumber(id string) bool {
	if !strings.ContainsAny(id, "-.,") || strings.Trim(id, "-.,0123456789") != "" {
		return false
	}
	_, isNumber := edgelist.Number(id)
	return isNumber
}

// declare reads the words after "#cdnlab".
func (o *objects) declare(words []string) (err error) {
	errForm := fmt.Errorf(`cannot read this declaration; in a site it is "%s object ID", then optionally "size BYTES" and "name NAME"`, edgelist.Declaration)
	if len(words) < 2 || len(words)%2 != 0 || words[0] != "object" {
		return errForm
	}
	if words[1] == "" || isOddNumber(words[1]) {
		return fmt.Errorf("%s is not an object's id; give a name or a whole number, 0 or more", input.Quote(words[1]))
	}
	k := o.rank(words[1])
	x := &o.list[k]
	if x.declared {
		return fmt.Errorf("object %s is declared twice; keep one line", x.id())
	}
	x.declared = true
	for words = words[2:]; len(words) > 0; words = words[2:] {
		switch words[0] {
		case "size":
			if x.size, err = sizefile.ParseSize(words[1], 0); err != nil {
				return err
			}
		case "name":
			x.name = words[1]
		default:
			return errForm
		}
	}
	return o.checkSize()
}
