package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/input"
)

// A matrix has a row and a column for each node. This is how one starts.
type matrix struct {
	separator input.Separator
	skip      int      // rows of the title and the header
	title     string   // their words, less the nodes' names
	names     []string // of the columns, or nil
	labelled  bool     // each row starts with its node's name
	size      int
}

// matrixRow splits a line, or returns nothing for a comment.
func matrixRow(separator input.Separator, line []byte) input.Row {
	if text := bytes.TrimSpace(line); len(text) == 0 || text[0] == '#' || text[0] == '%' {
		return nil
	}
	return separator.Split(nil, line)
}

func isCell(field []byte) bool { return missing(string(field)) || withUnit.Match(field) }

// isNoLink is true of a cell that is empty, 0 or -1.
func isNoLink(field []byte) bool {
	x, numeric := edgelist.Number(strings.TrimRight(string(field), " ms"))
	return missing(string(field)) || numeric && (x == 0 || x == -1)
}

// findMatrix returns nil unless the start of text, below any title, is a square matrix.
func findMatrix(text *input.Text) *matrix {
	const mostTitleRows = 10
	lines := text.Peek(1 << 16)
	isWhole := len(text.Head()) < 64<<10
	for _, separator := range []input.Separator{'\t', ';', ',', input.Blanks} {
		var rows []input.Row
		for _, line := range lines {
			if row := matrixRow(separator, line); len(row) > 0 {
				rows = append(rows, row)
			}
			// A square has no more rows than columns, and a triangle no row wider than its last.
			if n := len(rows); n > mostTitleRows+3 && len(rows[n-1]) <= 3 && len(rows[n/2]) <= 3 && len(rows[mostTitleRows]) <= 3 {
				rows = nil
				break
			}
		}
		var title []string
		for i := range min(len(rows), mostTitleRows+1) {
			if m := matrixAt(rows[i:], isWhole); m != nil {
				m.separator, m.skip, m.title = separator, m.skip+i, strings.Join(append(title, m.title), " ")
				return m
			}
			if rows[i].IsNumber(0) && len(rows[i]) > 1 { // it is no title
				break
			}
			title = append(title, string(bytes.Join(rows[i], []byte(" "))))
		}
	}
	return nil
}

// matrixAt tries the ways in which a matrix may name its rows and columns.
func matrixAt(rows []input.Row, isWhole bool) *matrix {
	var header []string
	for _, field := range rows[0] {
		header = append(header, string(field))
	}
	n := len(header)
	for _, m := range []*matrix{
		{skip: 1, title: header[0], names: header[1:], labelled: true, size: n - 1},
		{skip: 1, names: header, labelled: true, size: n},
		{size: n},
		{skip: 1, names: header, size: n},
		{labelled: true, size: n - 1},
	} {
		if m.fits(rows[m.skip:], isWhole) {
			return m
		}
	}
	return nil
}

// fits reports whether the rows under the header, if any, are those of m.
func (m *matrix) fits(rows []input.Row, isWhole bool) bool {
	switch {
	case m.size < 2 || len(rows) < 2:
		return false
	case m.labelled && m.names != nil && !slices.ContainsFunc(m.names, func(name string) bool { return withUnit.MatchString(name) }):
		// Names that head both rows and columns are sign enough, so a fault is left for the reader to place.
		return !bytes.Equal(rows[0][0], rows[1][0]) && !slices.ContainsFunc(rows[:2], func(row input.Row) bool {
			return !slices.Contains(m.names, string(row[0])) || len(row) > m.size+1 || !isCell(row.Field(1))
		})
	}
	return m.fitsByShape(rows, isWhole)
}

// fitsByShape tells a matrix from an edge list where there are no names, or only numbers. It
// needs rows numbered as the columns are, or else three nodes and an empty diagonal.
func (m *matrix) fitsByShape(rows []input.Row, isWhole bool) bool {
	numbered := m.labelled && m.names != nil
	if len(rows) > m.size || isWhole && len(rows) < m.size ||
		numbered && (isNumber(m.title) || len(rows[0]) != m.size+1) || !numbered && m.size < 3 {
		return false
	}
	for i, row := range rows {
		if m.labelled {
			if numbered && string(row[0]) != m.names[i] || !numbered && row.IsNumber(0) {
				return false
			}
			row = row[1:]
		}
		isLoop := string(row.Field(i)) == "1" && m.size > 3
		if len(row) > m.size || slices.ContainsFunc(row, func(field []byte) bool { return !isCell(field) }) ||
			!numbered && !isNoLink(row.Field(i)) && !isLoop {
			return false
		}
	}
	return true
}

// What a title may say of the values, as in "Mean RTT between our sites (ms)".
var (
	quantityWord = regexp.MustCompile(`(?i)(?:^|[^\pL])(rate|bandwidth|capacity|speed|delay|latency|rtt|ping|round[ _-]?trip|length|distance)`)
	matrixUnit   = regexp.MustCompile(`(?i)(?:^|[ _(\[])(ms|µs|km|miles|[kmgt]bps|[kmgt]bit/s)(?:$|[ )\]])`)
)

// quantity returns the name of an attribute that the values could have.
func (m *matrix) quantity() string {
	var words []string
	for _, pattern := range []*regexp.Regexp{quantityWord, matrixUnit} {
		if found := pattern.FindStringSubmatch(m.title); found != nil {
			words = append(words, found[1])
		}
	}
	if strings.Contains(strings.ToLower(m.title), "round") && len(words) == 2 { // as in "latency (round trip, ms)"
		words[0] = "rtt"
	}
	return strings.ToLower(strings.Join(words, " "))
}

func (d *draft) readMatrix() error {
	m := findMatrix(d.text)
	if m == nil {
		return d.errorf("this is not a square matrix; give a row and a column for each node, " +
			"with the same names for both or none, and 0 or nothing where there is no link")
	}
	decimal := input.NewTable(d.text, "#%").Decimal
	if d.text.Line() > 0 { // it has passed Excel's "sep="
		m.skip--
	}
	for i := range m.size {
		if !m.labelled || m.names != nil {
			name := strconv.Itoa(i)
			if m.names != nil {
				name = m.names[i]
			}
			if _, err := d.newNode(name); err != nil {
				return d.errorf("%v", err)
			}
		}
	}
	cells := &matrixCells{draft: d, matrix: m, decimal: decimal, quantity: m.quantity(), listed: make([]bool, m.size)}
	for d.text.Scan() {
		row := matrixRow(m.separator, d.text.Bytes())
		if len(row) == 0 {
			continue
		}
		if m.skip--; m.skip >= 0 {
			continue
		}
		if err := cells.addRow(row); err != nil {
			return d.text.Errorf("%v", err)
		}
	}
	if err := d.text.Err(); err != nil {
		return err
	}
	if cells.rows < m.size {
		return d.errorf("the matrix has %s columns and %s rows; check that the file is whole", count(m.size), count(cells.rows))
	}
	cells.finish()
	return nil
}

// matrixCells makes links of the cells of a matrix.
type matrixCells struct {
	*draft
	*matrix
	decimal  input.Decimal
	quantity string // as the title has it
	rows     int
	listed   []bool // whether each node has had its row
	weighted bool   // some value with no unit is other than 1
}

func (c *matrixCells) addRow(row input.Row) (err error) {
	from := c.rows
	if c.rows++; c.rows > c.size {
		return fmt.Errorf("the matrix has more rows than its %s columns; give it one of each for every node", count(c.size))
	}
	if c.labelled {
		if from, err = c.nodeOfRow(string(row[0])); err != nil {
			return err
		}
		row = row[1:]
	}
	if len(row) > c.size {
		return fmt.Errorf("this row has %s values, and the matrix %s columns; remove the others", count(len(row)), count(c.size))
	}
	for to, field := range row {
		if to == from || isNoLink(field) {
			continue
		}
		r := record{Link: Link{A: from, B: to, Delay: noDelay}, oneWay: true}
		if err := c.setValue(&r, string(field)); err != nil {
			return err
		}
		if err := c.add(r); err != nil {
			return err
		}
	}
	return nil
}

func (c *matrixCells) nodeOfRow(name string) (int, error) {
	if name == "" || strings.Contains(name, `"`) {
		return 0, fmt.Errorf("%s is not a node's name; start each row with one, on a single line", input.Quote(name))
	}
	if c.names == nil {
		return c.newNode(name)
	}
	n, known := c.find(name)
	if !known || c.listed[n] {
		return 0, fmt.Errorf("%s is not a column's name, or has had a row; give each node one row and one column", input.Quote(name))
	}
	c.listed[n] = true
	return n, nil
}

func (c *matrixCells) setValue(r *record, value string) error {
	plain, err := c.decimal.Plain(value)
	switch m := c.meaning(c.quantity); {
	case input.IsAmbiguous(err):
		return err
	case !isCell([]byte(value)) && err != nil:
		return fmt.Errorf("%s is not a number; correct it, or leave the cell empty for no link", input.Quote(value))
	case err != nil && m.quantity == noQuantity:
		return r.setByUnit(value)
	case err != nil:
		return c.setQuantity(r, c.quantity, value, m)
	case m.factor != 0:
		return c.setQuantity(r, c.quantity, plain, m)
	}
	x, _ := edgelist.Number(plain)
	c.weighted = c.weighted || x != 1
	return c.setLength(r, plain)
}

func (c *matrixCells) finish() {
	c.assume("The file is a matrix. Where a link's two directions differ, it has the lesser delay and rate.")
	if c.options.DelayPerLength > 0 {
		return
	}
	for i := range c.records {
		c.records[i].measured = false
	}
	if c.weighted {
		c.warn("the matrix's values have no unit, so they only say where links are; write one in its first cell or above it, " +
			"as in rtt_ms, delay_ms or km, or set the delay per length")
	}
}
