package inputs

import (
	"bytes"
	"fmt"

	"github.com/cdnlab/cdnlab/internal/input"
)

// maxListedClients is the most that [clientgen.Apportion] takes.
const maxListedClients = 100_000_000

type namedNodes interface {
	Nodes() int
	Name(node int) string
}

// A clientFile is being read. Its rows are "NODE [COUNT]", perhaps under a header.
type clientFile struct {
	*input.Table
	graph       namedNodes
	routers     map[string]int
	node, count int // columns
	width       int
}

// ReadClients returns the number of clients at each node. Its counts add up.
func ReadClients(path string, graph namedNodes) ([]int, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	f := clientFile{Table: input.NewTable(text, "#"), graph: graph, count: 1, width: 2}
	f.routers = NumberNames("node", graph.Nodes(), graph.Name).Number
	f.readHeader()
	counts, total := make([]int, graph.Nodes()), int64(0)
	for f.Scan() {
		router, count, err := f.record()
		if err != nil {
			return nil, f.Errorf("%v", err)
		}
		if count > maxListedClients-total {
			return nil, f.Errorf("more than %s clients in all; scale the counts down",
				input.Count(maxListedClients))
		}
		counts[router], total = counts[router]+int(count), total+count
	}
	if f.Err() == nil && total == 0 {
		return nil, &input.Error{Path: path, Msg: "has no clients; write a node's name on each line"}
	}
	return counts, f.Err()
}

func (f *clientFile) names(field []byte) bool {
	_, ok := f.routers[string(field)]
	return ok
}

func (f *clientFile) readHeader() {
	if first := f.Ahead(1); len(first) == 0 || f.names(first[0].Field(0)) {
		return
	}
	nodeColumn := []string{"node", "router", "name"}
	header := f.Header(nodeColumn)
	if header == nil {
		return
	}
	f.node, f.count = header.Column(nodeColumn...), header.Column("clients", "count")
	f.width = max(len(header), 2)
	if f.count < 0 {
		f.count, f.width = 1-f.node, 2
	}
}

// row also finds a name that holds the separator, as "New York 5" does.
func (f *clientFile) row() input.Row {
	if f.node == 0 && f.count == 1 && (!f.names(f.Row()[0]) || len(f.Row()) > f.width) {
		line := bytes.TrimSpace(f.Bytes())
		if f.names(line) {
			return input.Row{line}
		}
		if last := bytes.LastIndexAny(line, " \t,;"); last >= 0 && f.names(bytes.TrimSpace(line[:last])) {
			return input.Row{bytes.TrimSpace(line[:last]), line[last+1:]}
		}
	}
	return f.Row()
}

func (f *clientFile) record() (router int, count int64, err error) {
	row := f.row()
	router, known := f.routers[string(row.Field(f.node))]
	if !known {
		return 0, 0, fmt.Errorf(
			"no node %s in the part of the topology that is used; its names run from %q to %q",
			input.Quote(string(row.Field(f.node))), f.graph.Name(0), f.graph.Name(f.graph.Nodes()-1))
	}
	const form = "after the name write one whole number of 0 or more, or nothing"
	written := row.Field(f.count)
	if len(row) > f.width {
		return 0, 0, fmt.Errorf("%s is not a number of clients; %s",
			input.Quote(string(bytes.Join(row[1:], []byte(" ")))), form)
	} else if len(written) == 0 {
		return router, 1, nil
	}
	count, err = f.Decimal.Int(written)
	if count < 0 || err != nil && !input.IsAmbiguous(err) {
		err = fmt.Errorf("%s is not a number of clients; %s", input.Quote(string(written)), form)
	}
	return router, count, err
}
