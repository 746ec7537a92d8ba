package netmodel

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/sim"
)

// ReadCase reads a case from a file of such lines, where # starts a comment:
//
//	tcp cc=newreno mss=1460 initial_window=10 sack=1 window=1048576
//	link 0 1 100000000 1000000 100 0.001   # a b bit/s delay_ns queue_packets loss
//	get 0 0 1 50000                        # start_ns client server bytes
//
// The tcp line and each of its settings are optional, and default to the above.
// Gets are in order of time. Routes have the fewest hops.
func ReadCase(path string) (*Case, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	return readCase(text)
}

type caseReader struct {
	Case
	nodes    map[int64]int // by the number in the file
	numbers  []int64       // the reverse
	links    []topology.Link
	linked   map[[2]int]bool
	getLines []int
	sawTCP   bool
}

func readCase(text *input.Text) (*Case, error) {
	r := caseReader{nodes: map[int64]int{}, linked: map[[2]int]bool{}}
	r.tcp = TCP{CC: "newreno", MSS: 1460, InitialWindow: 10, SACK: true, Window: 1 << 20}
	table := caseTable(text)
	var fields [][]byte
	for table.Scan() {
		line, _, _ := bytes.Cut(text.Bytes(), []byte("#"))
		fields = table.Separator.Split(fields, line)
		if len(fields) == 0 {
			continue
		}
		var err error
		switch string(bytes.ToLower(fields[0])) {
		case "get":
			err = r.get(fields[1:])
			r.getLines = append(r.getLines, text.Line())
		case "link":
			err = r.link(fields[1:])
		case "tcp":
			err = r.settings(fields[1:])
		default:
			err = input.Unknown("kind of line", string(fields[0]), []string{"tcp", "link", "get"})
		}
		if err != nil {
			return nil, text.Errorf("%v", err)
		}
	}
	if err := text.Err(); err != nil {
		return nil, err
	}
	return r.finish(text.Name())
}

// caseTable takes the separator from the first record, in which it follows a
// word, since comments at the ends of lines may have commas of their own.
func caseTable(text *input.Text) *input.Table {
	table := input.NewTable(text, "#")
	if first := table.Ahead(1); table.Separator == '\t' || len(first) == 1 && bytes.ContainsAny(first[0][0], " \t") {
		table.Separator = input.Blanks
	}
	return table
}

// finish builds the routes and checks that every get has one.
func (r *caseReader) finish(path string) (*Case, error) {
	if len(r.gets) == 0 {
		return nil, &input.Error{Path: path, Msg: `the case has no transfer; add a line "get START_NS CLIENT SERVER BYTES"`}
	}
	graph, err := topology.New(len(r.nodes), r.links)
	if err != nil {
		return nil, &input.Error{Path: path, Msg: err.Error()}
	}
	r.routes = topology.NewRoutes(graph, topology.Hops)
	var arcs []topology.Arc
	for i, g := range r.gets {
		var found bool
		arcs, found = r.routes.Path(arcs[:0], int(g.client), int(g.server))
		if !found {
			return nil, &input.Error{Path: path, Line: r.getLines[i], Msg: fmt.Sprintf(
				"no links lead from node %d to node %d; add them, or correct the nodes", r.numbers[g.client], r.numbers[g.server])}
		}
	}
	return &r.Case, nil
}

func (r *caseReader) node(number int64) int {
	n, ok := r.nodes[number]
	if !ok {
		n = len(r.numbers)
		r.nodes[number], r.numbers = n, append(r.numbers, number)
	}
	return n
}

// wholeNumbers parses the first len(into) fields.
func wholeNumbers(fields [][]byte, into []int64) error {
	for i := range into {
		n, err := input.Decimal(0).Int(fields[i])
		if input.IsAmbiguous(err) {
			return err
		}
		if err != nil || n < 0 || n >= int64(sim.Horizon) {
			return fmt.Errorf("%s is not a whole number from 0 to 2⁶²; write digits only, with no unit", input.Quote(string(fields[i])))
		}
		into[i] = n
	}
	return nil
}

func (r *caseReader) get(fields [][]byte) error {
	var v [4]int64
	if len(fields) != len(v) {
		return fmt.Errorf(`a get has 4 values, not %d; write "get START_NS CLIENT SERVER BYTES"`, len(fields))
	}
	if err := wholeNumbers(fields, v[:]); err != nil {
		return err
	}
	g := get{sim.Time(v[0]), Host(r.node(v[1])), Host(r.node(v[2])), v[3]}
	switch {
	case g.client == g.server:
		return fmt.Errorf("node %d is both client and server; use two nodes", v[1])
	case g.bytes == 0:
		return errors.New("the get is for 0 bytes; ask for at least 1")
	case len(r.gets) > 0 && g.start < r.gets[len(r.gets)-1].start:
		return errors.New("this get starts before the one above; put gets in order of time")
	}
	r.gets = append(r.gets, g)
	return nil
}

func (r *caseReader) link(fields [][]byte) error {
	var v [5]int64
	if len(fields) != len(v)+1 {
		return fmt.Errorf(`a link has 6 values, not %d; write "link A B BIT/S DELAY_NS QUEUE_PACKETS LOSS"`, len(fields))
	}
	if err := wholeNumbers(fields, v[:]); err != nil {
		return err
	}
	loss, err := input.Decimal(0).Float(fields[5])
	if err != nil {
		return fmt.Errorf("the loss %s is not a number; write it like 0.001", input.Quote(string(fields[5])))
	}
	spec := Access{Rate: v[2], Delay: sim.Time(v[3]), Queue: int(v[4]), Loss: loss}
	if err := spec.validate(); err != nil {
		return err
	}
	a, b := r.node(v[0]), r.node(v[1])
	pair := [2]int{min(a, b), max(a, b)}
	if a == b || r.linked[pair] {
		return fmt.Errorf("the link from %d to %d is a loop or a repeat; give each pair of nodes once, since links carry both ways", v[0], v[1])
	}
	r.linked[pair] = true
	r.links = append(r.links, topology.Link{A: a, B: b, Rate: spec.Rate, Delay: spec.Delay})
	r.specs = append(r.specs, spec)
	return nil
}

func (r *caseReader) settings(fields [][]byte) error {
	if r.sawTCP {
		return errors.New("a second tcp line; the settings hold for the whole case, so give them once")
	}
	r.sawTCP = true
	for _, field := range fields {
		key, value, _ := strings.Cut(strings.ToLower(string(field)), "=")
		n, err := strconv.Atoi(value)
		switch key {
		case "cc":
			r.tcp.CC, err = value, nil
		case "mss":
			r.tcp.MSS = n
		case "initial_window":
			r.tcp.InitialWindow = n
		case "window":
			r.tcp.Window = int64(n)
		case "sack":
			r.tcp.SACK = n == 1
			if err != nil || n != 0 && n != 1 {
				return fmt.Errorf("sack is %s; write sack=0 or sack=1", input.Quote(value))
			}
		default:
			return input.Unknown("tcp setting", key, []string{"cc", "mss", "initial_window", "sack", "window"})
		}
		if err != nil {
			return fmt.Errorf("%s is %s; write a whole number, as in %s=1460", key, input.Quote(value), key)
		}
	}
	return r.tcp.Validate()
}
