package cdnsim

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/traces"
	"github.com/cdnlab/cdnlab/webgraph"
)

// folder is a folder of CDNsim's input, read and checked.
type folder struct {
	dir              string
	website, traffic string // paths
	links            string // an edge list
	graph            *topology.Graph
	site             *webgraph.Site
	objects          inputs.Names
	requests         traces.Stats
	surrogates       []surrogate
}

// surrogate is one record of the placement file.
type surrogate struct {
	index    int
	cache    string
	capacity int64
	copies   []replica
}

// replica is one line of a contents file.
type replica struct {
	object int
	pinned bool
}

func readFolder(dir string) (*folder, error) {
	const needed = "the files routers, website, traffic and placement"
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil, &input.Error{Path: dir, Msg: "no such folder; name the one that holds " + needed}
	}
	var routers, placement string
	f := &folder{dir: dir}
	for i, found := range []*string{&routers, &f.website, &f.traffic, &placement} {
		name := []string{"routers", "website", "traffic", "placement"}[i]
		*found = f.find(savedNames(name)...)
		if *found == "" {
			return nil, &input.Error{Path: dir, Msg: "has no file " + name + "; give a folder with " + needed}
		}
	}
	if err := f.readRouters(routers); err != nil {
		return nil, err
	}
	log, err := traces.Reader{Format: "cdnsim", SizesFile: f.website}.ReadLog(f.traffic)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	f.site, f.requests = log.Site(), log.Stats()
	f.objects = inputs.NumberNames("object", f.site.Objects(), f.site.Name)
	return f, f.readPlacement(placement)
}

// savedNames returns the names under which one of CDNsim's files may be saved.
func savedNames(name string) (names []string) {
	for _, packing := range []string{"", ".gz", ".bz2", ".xz", ".zst", ".zip"} {
		for _, kind := range []string{"", ".txt", ".csv", ".tsv"} {
			names = append(names, name+kind+packing)
		}
	}
	return names
}

// find returns the path of the first of the names that is a file, or "".
func (f *folder) find(names ...string) string {
	for _, name := range names {
		if !filepath.IsAbs(name) {
			name = filepath.Join(f.dir, name)
		}
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			return name
		}
	}
	return ""
}

// eachRecord visits the columns of every line that is neither blank nor a
// comment, and returns the number of the last such line. With isFirst it passes
// over a title and a header.
func eachRecord(
	path string, isFirst func(input.Row) bool, visit func(columns []string) error,
) (last int, err error) {
	text, err := input.Open(path)
	if err != nil {
		return 0, err
	}
	defer text.Close()
	table := input.NewTable(text, "#")
	// A placement file has one column, in which commas belong to paths and numbers.
	if first := table.Peek(1); table.Separator == ',' && len(first) == 1 &&
		input.Row(first).IsNumber(0) && !bytes.Contains(first[0], []byte(",")) {
		table.Separator = input.Blanks
	}
	if isFirst != nil {
		table.SkipTitle(isFirst)
	}
	for table.Scan() {
		var columns []string
		for _, field := range table.Row() {
			columns = append(columns, string(field))
		}
		last = table.Line()
		if err := visit(columns); err != nil {
			return last, table.Errorf("%v", err)
		}
	}
	return last, table.Err()
}

// startsWithDigit tells a record of numbers, even a faulty one, from a title or header.
func startsWithDigit(row input.Row) bool {
	return slices.ContainsFunc(row[:min(2, len(row))], func(field []byte) bool {
		return len(field) > 0 && '0' <= field[0] && field[0] <= '9'
	})
}

func (f *folder) readRouters(path string) error {
	var (
		list   strings.Builder
		links  []topology.Link
		number = map[string]int{}
	)
	_, err := eachRecord(path, startsWithDigit, func(columns []string) error {
		var ends [2]int
		for i := range ends {
			if _, err := strconv.ParseUint(columns[min(i, len(columns)-1)], 10, 64); err != nil ||
				len(columns) < 2 {
				return fmt.Errorf("%s is not a link; write the numbers of two routers",
					input.Quote(strings.Join(columns, " ")))
			}
			if _, known := number[columns[i]]; !known {
				number[columns[i]] = len(number)
			}
			ends[i] = number[columns[i]]
		}
		links = append(links, topology.Link{A: ends[0], B: ends[1], Delay: topology.NoDelay})
		fmt.Fprintln(&list, columns[0], columns[1])
		return nil
	})
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(links, func(l topology.Link) bool { return l.A != l.B }) {
		return &input.Error{Path: path, Msg: "has no links; write the numbers of two routers on each line"}
	}
	f.links = list.String()
	if f.graph, err = topology.New(len(number), links); err != nil {
		return &input.Error{Path: path, Msg: err.Error()}
	}
	return nil
}

// readPlacement reads five lines for each surrogate, and sorts them by index.
func (f *folder) readPlacement(path string) error {
	const form = "give each surrogate five lines: its index, 1, a contents file or NULL, " +
		"a cache policy, and its capacity in bytes"
	steps := []func(*surrogate, []string) error{
		f.readIndex, readCacheCount, f.readContents, readCachePolicy, f.readCapacity,
	}
	var s surrogate
	step := 0
	last, err := eachRecord(path, startsWithDigit, func(columns []string) error {
		err := steps[step](&s, columns)
		step++
		if step == len(steps) {
			f.surrogates, s, step = append(f.surrogates, s), surrogate{}, 0
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case last == 0:
		return &input.Error{Path: path, Msg: "has no surrogates; " + form}
	case step != 0:
		return &input.Error{
			Path: path, Line: last, Msg: fmt.Sprintf("surrogate %d is cut short; %s", s.index, form),
		}
	}
	slices.SortFunc(f.surrogates, func(a, b surrogate) int { return a.index - b.index })
	return nil
}

func (f *folder) readIndex(s *surrogate, columns []string) (err error) {
	if s.index, err = strconv.Atoi(columns[0]); err != nil || s.index < 0 {
		return fmt.Errorf(
			"%s is not a surrogate's index; start each record of five lines with a whole number",
			input.Quote(columns[0]))
	}
	if slices.ContainsFunc(f.surrogates, func(other surrogate) bool { return other.index == s.index }) {
		return fmt.Errorf("surrogate %d is listed twice; keep one", s.index)
	}
	if len(f.surrogates) == inputs.MaxSharingSurrogates {
		return fmt.Errorf("more than %s surrogates; use fewer", input.Count(inputs.MaxSharingSurrogates))
	}
	return nil
}

func readCacheCount(_ *surrogate, columns []string) error {
	if columns[0] != "1" {
		return fmt.Errorf("expected 1 after a surrogate's index, not %s; "+
			"give each surrogate one cache, in five lines", input.Quote(columns[0]))
	}
	return nil
}

// readContents also looks in the folder itself, since a path may be that of the
// machine on which the files were made.
func (f *folder) readContents(s *surrogate, columns []string) error {
	if strings.EqualFold(columns[0], "NULL") {
		return nil
	}
	name := strings.ReplaceAll(strings.Join(columns, " "), `\`, "/")
	file := f.find(name, columns[0], path.Base(name), path.Base(columns[0]))
	if file == "" {
		return fmt.Errorf("no contents file %s; put it in %s, or write NULL", input.Quote(name), f.dir)
	}
	listed := map[int]bool{}
	_, err := eachRecord(file, nil, func(columns []string) error {
		object, known := f.objects.Number[columns[0]]
		mark := strings.ToLower(append(columns, "v")[1])
		switch {
		case !known:
			return fmt.Errorf("object %s is not in %s; add it there, or remove this line",
				input.Quote(columns[0]), f.website)
		case mark != "s" && mark != "v":
			return fmt.Errorf(
				"unknown mark %s; write s for a pinned object, and v or nothing for an evictable one",
				input.Quote(mark))
		case listed[object]:
			return fmt.Errorf("object %s is listed twice; keep one", input.Quote(columns[0]))
		}
		listed[object], s.copies = true, append(s.copies, replica{object, mark == "s"})
		return nil
	})
	return err
}

func readCachePolicy(s *surrogate, columns []string) error {
	s.cache = strings.ToLower(columns[0])
	if !slices.Contains(cache.Names(), s.cache) {
		return input.Unknown("cache policy", columns[0], cache.Names())
	}
	return nil
}

// readCapacity rounds as sizes are rounded, and makes room for the half byte
// that rounding may have added to each copy.
func (f *folder) readCapacity(s *surrogate, columns []string) error {
	written := columns[0]
	if all := strings.Join(columns, " "); (input.Row{[]byte(all)}).IsNumber(0) {
		written = all // 1 000 000
	}
	capacity, err := input.Decimal(0).Float([]byte(written))
	if input.IsAmbiguous(err) {
		return err
	}
	if credible := capacity >= 0 && capacity <= 1e15; err != nil || !credible {
		return fmt.Errorf("%s is not a capacity; write a number of bytes from 0 to 1e15",
			input.Quote(columns[0]))
	}
	var needed int64
	for _, c := range s.copies {
		needed += f.site.Sizes()[c.object]
	}
	if float64(needed) > capacity+float64(0.5*float64(len(s.copies))) {
		return fmt.Errorf("the contents of surrogate %d take %s bytes, more than its capacity; "+
			"raise it, or list fewer objects", s.index, input.Count(needed))
	}
	s.capacity = max(int64(math.Round(capacity)), needed)
	return nil
}
