package topology

import (
	"errors"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology/internal/formats"
	"github.com/cdnlab/cdnlab/sim"
)

// Formats lists the names that [Reader.Format] may have.
func Formats() []string { return formats.Names() }

// A Reader reads topologies from files, in the formats that docs/reference/formats.md
// describes. The zero value tells the format by content.
type Reader struct {
	Format string // one of [Formats], or empty
	// DelayPerLength turns lengths that have no unit, as in Inet and GT-ITM,
	// into delays. With 0 such links have no delay.
	DelayPerLength sim.Time
}

// A File is a topology, and how it was read.
type File struct {
	Graph    *Graph
	Format   string
	Assumed  []string // a sentence each
	Warnings []string // what the user may have meant otherwise
}

// Read returns the graph that the zero [Reader] finds in a file.
func Read(path string) (*Graph, error) {
	file, err := Reader{}.Read(path)
	if err != nil {
		return nil, err
	}
	return file.Graph, nil
}

// Read reads a file, which may be compressed, or standard input for "-". Nodes
// are numbered in the order in which they appear. Loops are dropped. Parallel
// links become one, with the sum of their rates and the least of their delays;
// but in an edge list a pair that is listed again is the same link.
func (r Reader) Read(path string) (*File, error) {
	if r.DelayPerLength < 0 {
		return nil, errors.New("the delay per length is negative; give one of 0 or more")
	}
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	t, err := formats.Read(text, formats.Options(r))
	if err != nil {
		return nil, err
	}
	return newFile(t), nil
}

func newFile(t *formats.Topology) *File {
	links := make([]Link, len(t.Links))
	for i, l := range t.Links {
		links[i] = Link(l)
	}
	g := build(len(t.Names), links)
	g.setASes(t.ASes)
	g.names = t.Names
	return &File{Graph: g, Format: t.Format, Assumed: t.Assumed, Warnings: t.Warnings}
}

// Gaps counts the links that have no rate, and those that have no delay.
func (g *Graph) Gaps() (rates, delays int) {
	for _, l := range g.links {
		if l.Rate == 0 {
			rates++
		}
		if l.Delay == NoDelay {
			delays++
		}
	}
	return rates, delays
}

// FileStats describes a file and its graph.
type FileStats struct {
	Format string `json:"format"`
	Stats
	LinksWithoutRate  int      `json:"links_without_rate"`
	LinksWithoutDelay int      `json:"links_without_delay"`
	Assumed           []string `json:"assumed,omitempty"` // warnings included
}

// StatsBy is [Graph.StatsBy] with what the reader saw and assumed.
func (f *File) StatsBy(convention string) (FileStats, error) {
	stats, err := f.Graph.StatsBy(convention)
	rates, delays := f.Graph.Gaps()
	return FileStats{f.Format, stats, rates, delays, slices.Concat(f.Assumed, f.Warnings)}, err
}
