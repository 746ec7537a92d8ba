package formats

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// People add fields to the Common Log Format wherever they like. To find those that have a
// role, a line is made a row with these columns.
const (
	clientColumn = iota
	targetColumn
	statusColumn
	sizeColumn
	hostColumn
	domainColumn
	middleColumns // the first of those before the request
	tailColumns   = middleColumns + 4
	endOfColumns  = tailColumns + 24
)

// fill makes a row of the last line, and gives names the keys of its fields that have one.
func (p *clfParser) fill(row input.Row, e *Entry, names []string) input.Row {
	row = append(row[:0], p.parts.client, e.Target, p.parts.status, p.parts.size, p.parts.host, p.parts.domain)
	for k, text := range [][]byte{p.parts.middle, p.parts.tail} {
		for text = bytes.TrimLeft(text, " "); len(row) < []int{tailColumns, endOfColumns}[k] && (k == 0 || len(text) > 0); {
			var name, value []byte
			if name, value, text = cutWord(text); name != nil && names != nil {
				names[len(row)] = string(name)
			}
			row = append(row, bytes.Trim(value, "[]"))
		}
	}
	return row
}

// findFurtherFields looks in the sample for a virtual host, a forwarded client, and what the
// server says of itself.
func (p *clfParser) findFurtherFields() {
	names := []string{"remote_addr", "request_uri", "status", "size", "host", fields.Unnamed + "before the time"}
	for i := middleColumns; i < endOfColumns; i++ {
		if i < tailColumns {
			names = append(names, fmt.Sprintf("%s%d after the time", fields.Unnamed, i-middleColumns+1))
		} else {
			names = append(names, fmt.Sprintf("%s%d after the size", fields.Unnamed, i-tailColumns+1))
		}
	}
	var rows []input.Row
	trial := clfParser{file: p.file.sample.trial()}
	for _, line := range p.file.sample.lines {
		var e Entry
		if len(rows) == fields.MostRows {
			break
		} else if ok, _ := trial.parse(line, &e); ok {
			rows = append(rows, trial.fill(nil, &e, names))
		}
	}
	hasHosts := slices.ContainsFunc(rows, func(row input.Row) bool { return len(row[hostColumn]) > 0 })
	if !hasHosts {
		names[hostColumn] = fields.Unused
	}
	l, _ := p.file.Chosen.Find(names, rows) // it lacks the time, which is read apart
	p.ignoresHost = hasHosts && l.Column[fields.Host] != hostColumn
	p.doubtSize(rows)
	if l.Column[fields.Host] <= hostColumn && l.Column[fields.Client] <= clientColumn && !isDetailed(&l) {
		return
	}
	p.further = &rowParser{Layout: l, file: p.file}
	p.file.Columns = l.Taken()
	for r, i := range l.Column {
		if i <= hostColumn || fields.Role(r) < fields.Client {
			delete(p.file.Columns, fields.Role(r).String())
		}
	}
}

func (p *clfParser) takeFurtherFields(e *Entry) {
	p.row = p.fill(p.row, e, nil)
	if p.further.Has(fields.Host) {
		e.Host = p.further.cell(p.row, fields.Host)
	}
	e.Client = p.further.client(p.row)
	p.further.details(p.row, e)
}

// doubtSize tells of a number after the size that behaves more like one, as where the
// request's length or the time taken comes first.
func (p *clfParser) doubtSize(rows []input.Row) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(row input.Row) bool { return string(row[statusColumn]) != "200" })
	isNumbers := !slices.ContainsFunc(rows, func(row input.Row) bool {
		return digits.Value(row.Field(tailColumns), MaxSize) < 0
	})
	varies := slices.ContainsFunc(rows, func(row input.Row) bool {
		return !bytes.Equal(row.Field(tailColumns), rows[0].Field(tailColumns))
	})
	repeats, steady := fields.Steadiness(rows, targetColumn, sizeColumn)
	_, nextSteady := fields.Steadiness(rows, targetColumn, tailColumns)
	if isNumbers && varies && repeats >= 2 && 2*steady < repeats && 10*nextSteady >= 9*repeats {
		AddOnce(&p.file.Doubts, "the number after the status changes between requests for one object, and the next "+
			"does not, so that one may be the size; "+giveLogFormat)
	}
}
