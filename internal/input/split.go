package input

import (
	"bytes"
	"slices"
)

// A Separator parts the fields of a row: Blanks, '\t', ',' or ';'.
type Separator byte

// Blanks is any run of spaces and tabs.
const Blanks Separator = ' '

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// String names the separator for a message.
func (s Separator) String() string {
	switch s {
	case Blanks:
		return "blanks"
	case '\t':
		return "tabs"
	case ',':
		return "commas"
	case ';':
		return "semicolons"
	}
	return Quote(string(rune(s)))
}

// Split appends the fields of line to fields[:0], without the blanks and double
// quotes around each, and without empty fields at the end. They point into line,
// unless they hold a doubled quote. A quote that is not closed is ordinary text.
func (s Separator) Split(fields [][]byte, line []byte) [][]byte {
	fields = fields[:0]
	for {
		line = s.skipBlanks(line)
		if len(line) == 0 {
			break
		}
		field, rest, ok := s.quoted(line)
		if !ok {
			field, rest = s.bare(line)
		}
		fields, line = append(fields, field), rest
	}
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	return fields
}

func (s Separator) skipBlanks(line []byte) []byte {
	for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && s != '\t') {
		line = line[1:]
	}
	return line
}

func (s Separator) bare(line []byte) (field, rest []byte) {
	end := 0
	for end < len(line) && line[end] != byte(s) && (s != Blanks || line[end] != '\t') {
		end++
	}
	field, rest = line[:end], line[min(end+1, len(line)):]
	if end > 0 && (isBlank(field[end-1]) || field[end-1] == 0xa0 || field[0] == 0xc2) {
		field = bytes.Trim(field, " \t\u00a0")
	}
	return field, rest
}

func (s Separator) quoted(line []byte) (field, rest []byte, ok bool) {
	if line[0] != '"' {
		return nil, nil, false
	}
	doubled := false
	for end := 1; end < len(line); end++ {
		if line[end] != '"' {
			continue
		}
		if end+1 < len(line) && line[end+1] == '"' {
			doubled = true
			end++
			continue
		}
		if field, rest = line[1:end], line[end+1:]; doubled {
			field = bytes.ReplaceAll(field, []byte(`""`), []byte(`"`))
		}
		if s == Blanks {
			return field, rest, len(rest) == 0 || isBlank(rest[0])
		}
		rest = s.skipBlanks(rest)
		return field, rest[min(1, len(rest)):], len(rest) == 0 || rest[0] == byte(s)
	}
	return nil, nil, false
}

// DetectSeparator chooses the first of tabs, semicolons and commas that parts
// half of the rows or more, and else Blanks. The rows should not be empty or comments.
func DetectSeparator(rows [][]byte) Separator {
	// In a short table, a title may have more rows than the records.
	for _, rows := range [][][]byte{rows, rows[len(rows)/2:]} {
		for _, s := range []Separator{'\t', ';', ','} {
			parted := 0
			for _, row := range rows {
				if s.parts(row) {
					parted++
				}
			}
			if parted == 0 || 2*parted < len(rows) {
				continue
			}
			if s == '\t' && tabsAreBlanks(rows) {
				return Blanks
			}
			return s
		}
	}
	return Blanks
}

// parts reports whether s seems to be the separator of a row. The comma of
// `a b 1,5` is not, nor the semicolon of `a b "c; d"`.
func (s Separator) parts(row []byte) bool {
	if s == '\t' {
		return len(s.Split(nil, bytes.TrimSpace(row))) > 1
	}
	words := Blanks.Split(nil, withoutQuotedWords(row))
	if len(words) > 1 && !slices.ContainsFunc(words, func(word []byte) bool {
		return bytes.IndexByte(word, byte(s)) >= 0 && !isNumber(word)
	}) {
		return false
	}
	fields := s.Split(nil, row)
	return len(fields) > 1 || bytes.HasSuffix(row, []byte{byte(s)})
}

// withoutQuotedWords empties the text in quotes that has a blank before it.
func withoutQuotedWords(row []byte) []byte {
	var rest []byte
	for {
		before, quoted, opens := bytes.Cut(row, []byte(` "`))
		_, after, closes := bytes.Cut(quoted, []byte(`"`))
		if !opens || !closes {
			return append(rest, row...)
		}
		rest, row = append(append(rest, before...), " _"...), after
	}
}

// tabsAreBlanks reports whether the rows mix tabs with spaces, or line columns
// up with several tabs.
func tabsAreBlanks(rows [][]byte) bool {
	rows = rows[slices.IndexFunc(rows, Separator('\t').parts):]
	width, cells := len(Blanks.Split(nil, rows[0])), len(Separator('\t').Split(nil, rows[0]))
	ragged, numeric := false, true
	for _, row := range rows {
		words := Blanks.Split(nil, row)
		if len(words) != width {
			return false
		}
		ragged = ragged || len(Separator('\t').Split(nil, row)) != cells
		numeric = numeric && !slices.ContainsFunc(words, func(word []byte) bool { return !isNumber(word) })
	}
	return ragged || numeric
}
