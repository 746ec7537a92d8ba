package plan

import (
	"os"
	"slices"
	"sync"
	"time"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/input"
)

// bareLists remembers isBareEdgeList, which every point of a sweep asks.
var bareLists sync.Map // of bool, by fileVersion

type fileVersion struct {
	path     string
	size     int64
	modified time.Time
}

// isBareEdgeList reports whether a topology's file starts with rows of two or three whole
// numbers, as the large AS graphs do. It then has no name, header or attribute to misread.
func isBareEdgeList(path string) bool {
	const telling = 5 // rows; fewer could be a matrix
	version := fileVersion{path: path}
	info, err := os.Stat(path)
	lasts := err == nil && info.Mode().IsRegular()
	if lasts {
		version.size, version.modified = info.Size(), info.ModTime()
		if bare, known := bareLists.Load(version); known {
			return bare.(bool)
		}
	}
	text, err := input.Open(path)
	if err != nil {
		return false
	}
	defer text.Close()
	rows := edgelist.Sample(text, 200)
	bare := len(rows) >= telling && !slices.ContainsFunc(rows, func(row []string) bool {
		return !edgelist.AreCounts(row, 2) && !edgelist.AreCounts(row, 3)
	})
	if lasts {
		bareLists.Store(version, bare)
	}
	return bare
}
