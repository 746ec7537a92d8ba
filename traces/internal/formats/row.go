package formats

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// A rowParser makes entries of the rows of a table, or of anything else whose
// fields have names.
type rowParser struct {
	fields.Layout
	file     *File
	decimal  input.Decimal
	ours     bool // the plain format, whose names stand as they are but for a guard
	detailed bool // some column tells of the cache, the time taken or a place

	rows         clock.Stamp // so far, if they have no times
	when, target []byte      // where two cells are joined
}

// newRowParser also notes what the layout leaves to be assumed.
func newRowParser(f *File, l fields.Layout, decimal input.Decimal) *rowParser {
	header := strings.Join(l.Names, ",")
	p := &rowParser{Layout: l, file: f, decimal: decimal, ours: isOurHeader(header), detailed: isDetailed(&l)}
	f.clock.SetUnit(clock.Unit(l.Unit[fields.Time]))
	f.Exact = f.Exact || p.ours && strings.HasPrefix(header, ExactMark)
	f.Columns = l.Taken()
	if !l.Has(fields.Status) && l.Has(fields.Method) {
		AddOnce(&f.Assumed, "no column is the status, so every GET is taken to have succeeded")
	}
	return p
}

func isDetailed(l *fields.Layout) bool {
	return l.Has(fields.Cache) || l.Has(fields.Taken) || slices.ContainsFunc(whereRoles[:], l.Has)
}

func (p *rowParser) cell(row input.Row, r fields.Role) []byte { return fields.Cell(row, p.Column[r]) }

var errNoObject = flaw{errors.New("no object is named; correct the line, or choose the columns (" + fields.Hint + ")")}

func (p *rowParser) parse(row input.Row, e *Entry) (why Reason, err error) {
	*e = Entry{Status: 200, Size: AbsentSize, Width: len(row) - len(p.Names), get: true}
	e.Open = slices.Contains(p.Column[:], len(row)-1)
	if e.Stamp, err = p.stamp(row); err != nil {
		return Malformed, err
	}
	p.names(row, e)
	if p.Has(fields.Status) {
		if e.Status, err = p.status(p.cell(row, fields.Status)); err != nil {
			return Malformed, err
		}
	}
	switch why = p.file.Statuses.judge(e); why {
	case NotSkipped:
	case Malformed:
		return why, errNoObject
	default:
		return why, nil
	}
	if err := p.sizes(row, e); err != nil {
		return Malformed, err
	}
	if p.detailed {
		p.details(row, e)
	}
	why = p.file.Statuses.judge(e)
	if !p.Has(fields.Status) && e.Size < e.Total {
		e.Status = 206 // a cache's trace says no more of a range than its sizes
	}
	return why, nil
}

// stamp reads the time, the date, or the two together.
func (p *rowParser) stamp(row input.Row) (clock.Stamp, error) {
	date, text := p.cell(row, fields.Date), p.cell(row, fields.Time)
	switch colon := bytes.IndexByte(text, ':'); {
	case !p.Has(fields.Time) && !p.Has(fields.Date):
		p.rows++
		return p.rows * clock.Second, nil
	case len(date) == 0:
	case !p.Has(fields.Time), bytes.IndexByte(date, ':') >= 0 && !p.file.Chosen.Chose(fields.Time):
		text = date // and any time is how long the reply took
	case colon == 1 || colon == 2:
		p.when = append(append(append(p.when[:0], date...), ' '), text...)
		text = p.when
	}
	at, err := p.file.clock.ReadCell(text, p.decimal)
	if err == nil {
		err = p.file.clock.CheckNotDays(at)
	}
	return at, err
}

// names finds the client, the method and the object, which may be in a request line and may
// have its query apart.
func (p *rowParser) names(row input.Row, e *Entry) {
	e.Host, e.Target = p.cell(row, fields.Host), p.cell(row, fields.Object)
	if p.ours {
		e.Client, e.Target, e.Verbatim = unguarded(p.cell(row, fields.Client)), unguarded(e.Target), true
		return
	}
	e.Client = p.client(row)
	word, rest, spaced := bytes.Cut(e.Target, []byte(" "))
	if spaced && (fields.IsMethod(word) || bytes.Contains(rest, []byte(" HTTP/"))) {
		e.get, e.Target = splitRequest(e.Target)
	}
	if method := p.cell(row, fields.Method); p.Has(fields.Method) {
		e.get = fields.IsGet(method) || p.GetCode != "" && string(method) == p.GetCode
	}
	query := bytes.TrimPrefix(p.cell(row, fields.Query), []byte("?"))
	if len(query) > 0 && len(e.Target) > 0 && bytes.IndexByte(e.Target, '?') < 0 {
		p.target = append(append(append(p.target[:0], e.Target...), '?'), query...)
		e.Target = p.target
	}
}

func (p *rowParser) client(row input.Row) []byte {
	client := p.cell(row, fields.Client)
	if len(client) == 0 {
		client = p.cell(row, fields.Peer)
	}
	return fields.ClientOf(client)
}

// status reads 200, "200 OK", or the -1 of a reply that was never sent.
func (p *rowParser) status(cell []byte) (int, error) {
	cell, _ = cutColumn(cell)
	if status := digits.Value(cell, 999); status >= 0 {
		return int(status), nil
	}
	status, err := p.decimal.Int(cell)
	if err != nil || status < -1 || status > 999 {
		return 0, flaw{fmt.Errorf("%s is not an HTTP status; correct it, or choose the columns status=NAME or status=none",
			input.Quote(string(cell)))}
	}
	return int(status), nil
}

// maxCount bounds the requests that one row may stand for.
const maxCount = 100_000

func (p *rowParser) sizes(row input.Row, e *Entry) (err error) {
	if p.Has(fields.Size) {
		if e.Size, err = parseBytes(p.cell(row, fields.Size), p.decimal, p.Unit[fields.Size]); err != nil {
			return err
		}
	}
	if total := p.cell(row, fields.Total); len(total) > 0 {
		total = total[bytes.LastIndexByte(total, '/')+1:] // as in "bytes 0-99/1500"
		stated, _ := parseBytes(total, p.decimal, p.Unit[fields.Total])
		e.Total = max(stated, 0)
	}
	if e.Total == 0 && e.Status == 206 {
		e.Total = digits.Value(p.cell(row, fields.RangeEnd), MaxSize-1) + 1
	}
	if count := p.cell(row, fields.Count); len(count) > 0 {
		n := digits.Value(count, maxCount)
		if n < 0 {
			return fmt.Errorf("%s is not a count of requests up to %s; correct it, or choose the columns count=none",
				input.Quote(string(count)), input.Count(maxCount))
		}
		e.Copies = max(n-1, 0)
	}
	return nil
}

// details keeps what the server says of itself and of the client. None of it is needed to
// replay a request, so a value that cannot be read is only left out.
func (p *rowParser) details(row input.Row, e *Entry) {
	if e.Cache = fields.OutcomeOf(p.cell(row, fields.Cache)); p.OnlyHits && e.Cache == fields.Unknown {
		e.Cache = fields.Miss
	}
	if e.Timed = false; len(p.cell(row, fields.Taken)) > 0 {
		taken := p.cell(row, fields.Taken)
		if e.Taken, e.Timed = clock.Unit(p.Unit[fields.Taken]).Times(taken); !e.Timed {
			nanoseconds, err := units.ParseDuration(string(taken))
			e.Taken, e.Timed = clock.Stamp(nanoseconds/1000), err == nil && nanoseconds >= 0
		}
	}
	for i, r := range whereRoles {
		if e.Where[i] = p.cell(row, r); p.ours {
			e.Where[i] = unguarded(e.Where[i])
		}
	}
}

// splitRequest splits "GET /a b.html HTTP/1.0", where the protocol is optional.
func splitRequest(request []byte) (get bool, target []byte) {
	method, target, _ := bytes.Cut(bytes.TrimSpace(request), []byte(" "))
	if last := bytes.LastIndexByte(target, ' ') + 1; bytes.HasPrefix(target[last:], []byte("HTTP/")) {
		target = target[:last]
	}
	return string(method) == "GET", bytes.TrimSpace(target)
}
