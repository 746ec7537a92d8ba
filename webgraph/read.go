package webgraph

import (
	"cmp"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/webgraph/internal/formats"
)

// Formats lists the names that [Reader.Format] may have.
func Formats() []string { return formats.Names() }

// A Reader reads sites from files, in the formats that docs/reference/formats.md
// describes. The zero value tells the format by content.
type Reader struct {
	Format    string // one of [Formats], or empty
	SizesFile string // optional, with a line "object size" for every object
}

// A File is a site, and how it was read.
type File struct {
	Site    *Site
	Format  string
	Assumed []string // a sentence each
}

// Read returns the site that the zero [Reader] finds in a file.
func Read(path string) (*Site, error) {
	file, err := Reader{}.Read(path)
	if err != nil {
		return nil, err
	}
	return file.Site, nil
}

// Read reads a file, which may be compressed, or standard input for "-". Objects
// are numbered in ascending order of their ids. Unless a file gives sizes, every
// size is 0: draw them with [LogT.Sizes] and attach them with [Site.WithSizes].
func (r Reader) Read(path string) (*File, error) {
	found, err := r.parse(path)
	if err != nil {
		return nil, err
	}
	links, sizes := make([]Link, len(found.Links)), found.Sizes
	for i, l := range found.Links {
		links[i] = Link(l)
	}
	if sizes == nil {
		sizes = make([]int64, found.Objects)
	}
	site, err := New(sizes, links)
	if err != nil {
		return nil, &input.Error{Path: path, Msg: err.Error()}
	}
	if found.Sizes != nil && site.Bytes() == 0 {
		return nil, &input.Error{Path: cmp.Or(r.SizesFile, path), Msg: "every object has size 0; give their sizes, or leave the sizes out"}
	}
	site.names, site.firstName = found.Names, found.First
	return &File{Site: site, Format: found.Format, Assumed: found.Assumed}, nil
}

func (r Reader) parse(path string) (*formats.Site, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	site, err := formats.Read(text, r.Format)
	if err != nil || r.SizesFile == "" {
		return site, err
	}
	sizes, err := input.Open(r.SizesFile)
	if err != nil {
		return nil, err
	}
	defer sizes.Close()
	return site, site.ReadSizes(sizes)
}

// FileStats describes a file and its site.
type FileStats struct {
	Format string `json:"format"`
	Stats
	Assumed []string `json:"assumed,omitempty"`
}

// Stats is [Site.Stats] with what the reader saw and assumed.
func (f *File) Stats() FileStats { return FileStats{f.Format, f.Site.Stats(), f.Assumed} }
