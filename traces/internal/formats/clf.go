package formats

import (
	"bytes"

	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// CLFExample shows the Common Log Format in messages.
const CLFExample = `host - - [01/Aug/1995:00:00:01 -0400] "GET /a.html HTTP/1.0" 200 1839`

func fitsCLF(s *sample) bool { return s.has(bareCLFParser) }

// isPlainCLF reports whether most lines are of the format with nothing before them, so that
// no other need be tried.
func (s *sample) isPlainCLF() bool {
	p, probe, plain := clfParser{file: s.trial()}, s.probe(), 0
	for _, line := range probe {
		ok, _ := p.parse(line, new(Entry))
		plain += count(ok && len(p.parts.prefix) == 0 && len(p.parts.middle) == 0)
	}
	return 2*plain > len(probe)
}

// bareCLFParser looks at none of the further fields.
func bareCLFParser(f *File) (lineParser, error) { return (&clfParser{file: f}).parseLine, nil }

func clfLineParser(f *File) (lineParser, error) {
	p := &clfParser{file: f}
	p.findFurtherFields()
	return p.parseLine, nil
}

// clfParser parses the Common Log Format,
//
//	[virtual-host] host ident user [stamp] "request" status size
//
// and those made from it by adding fields before the request or after the size, as the
// Combined format does. The Internet Traffic Archive's logs may lack the ident, the user
// and the request's protocol. It is the commonest format, so it has a fast parser of its own.
type clfParser struct {
	file   *File
	stamps clock.CLF
	parts  clfParts // of the last line

	ignoresHost bool       // the word before the client is not a virtual host
	further     *rowParser // nil unless a further field has a role
	row         [][]byte
}

// clfParts are what a line has besides the request.
type clfParts struct {
	who
	middle, tail []byte // before the request, and after the size
	status, size []byte
}

func (p *clfParser) parseLine(line []byte, e *Entry) (Reason, error) {
	ok, err := p.parse(line, e)
	if !ok && err == nil { // perhaps spaced in another way
		ok, err = p.parse(bytes.Join(bytes.Fields(line), []byte(" ")), e)
	}
	if !ok {
		return Malformed, err
	}
	if p.file.notePrefix(p.parts.prefix); p.ignoresHost {
		e.Host = nil
	}
	if p.further != nil {
		p.takeFurtherFields(e)
	}
	return p.file.Statuses.judge(e), nil
}

// parse fills e from line, or returns false if the line is not of this format.
func (p *clfParser) parse(line []byte, e *Entry) (bool, error) {
	head, request, reply, ok := cutRequest(line)
	if !ok || !p.parseReply(reply, e) {
		return false, nil
	}
	e.get, e.Target = splitRequest(request)
	before, err := p.cutStamp(head, e)
	if before == nil || !p.parts.parse(before) {
		return false, nil
	}
	e.Host, e.Client = p.parts.host, p.parts.client
	return err == nil, err
}

// cutStamp reads the last brackets that hold a time, and returns what stands before them, or
// nil. If none does, the error is about the first that should have.
func (p *clfParser) cutStamp(head []byte, e *Entry) (before []byte, err error) {
	for rest := head; ; {
		end := bytes.LastIndexByte(rest, ']')
		start := bytes.LastIndexByte(rest[:max(end, 0)], '[')
		if start < 2 || rest[start-1] != ' ' {
			return before, err
		}
		when := rest[start+1 : end]
		if rest = rest[:start-1]; end+1 < len(head) && bytes.IndexByte(when, ':') < 0 {
			continue // a further field
		}
		before, p.parts.middle = rest, head[end+1:]
		var usual bool
		if e.Stamp, usual = p.stamps.Read(when); usual {
			return before, nil
		}
		if e.Stamp, err = p.file.clock.Read(when); !clock.IsNotATime(err) {
			return before, err
		}
	}
}

// cutRequest splits a line round its request. Old servers do not escape quotes, so that ends
// at the first unescaped one that a status follows. It starts at the first that a method
// follows, or else at the first of all.
func cutRequest(line []byte) (head, request, reply []byte, ok bool) {
	first, start := -1, -1
	for at := 0; ; at++ {
		n := bytes.IndexByte(line[at:], '"')
		if n < 0 {
			return nil, nil, nil, false
		}
		at += n
		before, after := line[:at], line[at+1:]
		if first >= 0 && startsWithStatus(after) && (len(before)-len(bytes.TrimRight(before, `\`)))%2 == 0 {
			if start < 0 {
				start = first
			}
			return line[:start-1], line[start+1 : at], after[1:], true
		}
		if start < 0 && at > 0 && line[at-1] == ' ' {
			if method, _ := cutColumn(after[:min(len(after), len("OPTIONS "))]); fields.IsMethod(method) {
				start = at
			}
			if first < 0 {
				first = at
			}
		}
	}
}

func startsWithStatus(text []byte) bool {
	return len(text) > len(" 200 ") && text[0] == ' ' && text[4] == ' ' && digits.All(text[1:4])
}

// parseReply reads "200 1839 ...", whose status cutRequest has checked.
func (p *clfParser) parseReply(reply []byte, e *Entry) bool {
	size, tail := cutColumn(reply[4:])
	p.parts.status, p.parts.size, p.parts.tail = reply[:3], size, tail
	e.Status, e.Open, e.Width = int(digits.Value(reply[:3], 999)), len(size) == len(reply)-4, 1+count(len(tail) > 0)
	if string(size) == "-" {
		e.Size = unknownSize
		return true
	}
	e.Size = digits.Value(size, MaxSize)
	return e.Size >= 0
}
