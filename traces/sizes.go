package traces

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/sizefile"
	"github.com/cdnlab/cdnlab/traces/internal/formats"
	"github.com/cdnlab/cdnlab/webgraph"
)

// A sizeList is a file of `object size` lines.
type sizeList struct {
	path    string
	objects *numbering
	sizes   []int64
}

func readSizes(path string) (*sizeList, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	rows := sizefile.NewReader(text)
	list := &sizeList{path: path, objects: newNumbering("objects", defaultLimits)}
	var total int64
	for rows.Scan() {
		name := rows.Object()
		size, err := rows.Size()
		if input.IsAmbiguous(err) {
			return nil, text.Errorf("%v", err)
		}
		// A log's objects have no order by which to match sizes that have no names.
		if err != nil || size > formats.MaxSize || !rows.Named() {
			return nil, text.Errorf("%s is not `object size`; write a name, then a number of bytes from 0 to 2^50",
				input.Quote(string(text.Bytes())))
		}
		switch k, err := list.objects.of(name); {
		case err != nil:
			return nil, text.Errorf("%v", err)
		case int(k) == len(list.sizes):
			list.sizes, total = append(list.sizes, size), total+size
		case list.sizes[k] != size:
			return nil, text.Errorf("object %s was given %d bytes above; keep one of its lines", input.Quote(string(name)), list.sizes[k])
		}
		if total < 0 {
			return nil, text.Errorf("the sizes so far add up to more than 2^63 bytes; check that the second column is a size")
		}
	}
	if text.Err() == nil && len(list.sizes) == 0 {
		return nil, &input.Error{Path: path, Msg: "has no objects; write `object size` on each line"}
	}
	return list, text.Err()
}

// SizesBeside returns the file from which CDNsim's traffic at path takes its
// sizes if it is given none, or "" if there is no such file.
func SizesBeside(path string) string {
	names := []string{"website", "website.txt", "website.gz", "website.txt.gz"}
	for _, name := range names {
		website := filepath.Join(filepath.Dir(path), name)
		if info, err := os.Stat(website); err == nil && info.Mode().IsRegular() && path != input.Stdin && !slices.Contains(names, filepath.Base(path)) {
			return website
		}
	}
	return ""
}

// findWebsite gives CDNsim's traffic the sizes beside it, which also help to
// tell it from `time id size`.
func (s *source) findWebsite(path string) error {
	if s.sizes != nil || s.ObjectSize > 0 || s.tally.lines > 0 || s.Format != "" && s.Format != "cdnsim" {
		return nil
	}
	website := SizesBeside(path)
	if website == "" {
		return nil
	}
	if f, err := s.file.Recognise(); err == nil && f.Name != "cdnsim" && (!f.Plain || !strings.HasPrefix(filepath.Base(path), "traffic")) {
		return nil
	}
	sizes, err := readSizes(website)
	if err != nil {
		return err
	}
	s.file.Listed = sizes.has
	if f, err := s.file.Recognise(); err == nil && f.Name == "cdnsim" {
		s.sizes = sizes
		s.assume("CDNsim's traffic has no sizes, so they are taken from %s beside it", filepath.Base(website))
	}
	return nil
}

func (l *sizeList) site() (*webgraph.Site, error) { return namedSite(l.objects.names, l.sizes) }

func (l *sizeList) has(object []byte) bool {
	_, listed := l.objects.numbers[string(object)]
	return listed
}

func (l *sizeList) of(object []byte) (int64, error) {
	k, listed := l.objects.numbers[string(object)]
	if !listed {
		return 0, fmt.Errorf("object %s is not in %s; add it there with its size", input.Quote(string(object)), l.path)
	}
	return l.sizes[k], nil
}
