package formats

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/sizefile"
)

// ReadSizes gives the site the sizes in text: rows of "object size", or one
// size on each line in the order of the objects. Every object needs one. An
// edge list gains the objects that only text mentions.
func (s *Site) ReadSizes(text *input.Text) error {
	rows := sizefile.NewReader(text)
	if !rows.Named() {
		s.Assumed = append(s.Assumed, "The sizes have no names, and are taken in the order of the objects.")
	}
	if s.Sizes != nil {
		s.Assumed = append(s.Assumed, "The file of sizes replaces the sizes in the site's own file.")
	}
	s.Sizes = slices.Repeat([]int64{noSize}, s.Objects)
	linked, number := s.Objects, make(map[string]int, len(s.Names))
	for k, name := range s.Names {
		number[name] = k
	}
	for k := 0; rows.Scan(); k++ {
		size, err := rows.Size()
		object := k
		if err == nil && rows.Named() {
			object, err = s.find(string(rows.Object()), number)
		}
		switch {
		case err != nil:
			return text.Errorf("%v", err)
		case object >= s.Objects || !rows.Named() && rows.Fields() > 1:
			return text.Errorf(`the sizes do not match the %s objects one to a line; write "object size" on each line`, count(s.Objects))
		case s.Sizes[object] != noSize && s.Sizes[object] != size:
			return text.Errorf("object %s was given %d bytes above; keep one of its lines", input.Quote(s.Name(object)), s.Sizes[object])
		}
		s.Sizes[object] = size
	}
	if err := text.Err(); err != nil {
		return err
	}
	if k := slices.Index(s.Sizes, noSize); k >= 0 {
		return fileError(text, `object %s has no size; give a line "object size" for every object, under its name in the site's file`, input.Quote(s.Name(k)))
	}
	if s.Objects > linked {
		s.Assumed = append(s.Assumed, "Objects that only the file of sizes mentions, added with no links: "+count(s.Objects-linked)+".")
	}
	return nil
}

// find returns the object with a name, and adds one to an edge list if need be.
func (s *Site) find(name string, number map[string]int) (int, error) {
	if k, known := number[name]; known {
		return k, nil
	}
	if s.Names == nil {
		if id, err := strconv.Atoi(name); err == nil && id >= s.First && id-s.First < s.Objects {
			return id - s.First, nil
		}
	}
	if s.Format != "edges" || name == "" {
		return 0, fmt.Errorf("the site has no object %s; its names run from %s to %s", input.Quote(name), input.Quote(s.Name(0)), input.Quote(s.Name(s.Objects-1)))
	}
	for k := len(s.Names); k < s.Objects; k++ {
		s.Names = append(s.Names, strconv.Itoa(k))
		number[s.Names[k]] = k
	}
	number[name], s.Names, s.Sizes = s.Objects, append(s.Names, name), append(s.Sizes, noSize)
	s.Objects++
	return s.Objects - 1, checkSize(uint64(s.Objects), 0)
}
