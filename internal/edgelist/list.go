// Package edgelist reads the rows of an edge list, which topologies and sites
// share: it finds the separator, any title and header, and the declarations.
package edgelist

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/cdnlab/cdnlab/internal/input"
)

// Declaration is the first word of a line that holds what an edge list cannot.
const Declaration = "#cdnlab"

// A Row is one link. It is valid only during the call that is given it.
type Row struct {
	From, To string
	// Named holds the other columns under a header, by their names in lower case.
	Named map[string]string
	// Ambiguous lists those of Named whose number has two readings, as 1,500 has.
	Ambiguous []string
	// Further holds the other columns that have no name and are not bare numbers.
	Further []string
	Spaced  bool // nothing but blanks parts its columns
}

// A List is the meaning that a reader gives to an edge list.
type List struct {
	Form       string // describes a line, for messages
	Forced     bool   // whether the user has said that this is an edge list
	Declare    func(words []string) error
	IsDeclared func(name string) bool
	Header     func(names []string) // called, if set, before the rows under one
	Add        func(*Row) error
}

type reader struct {
	List
	text     *input.Text
	table    *input.Table
	header   []string
	from, to int
	arrows   bool // an arrow parts the two nodes of a row
	row      Row
	columns  []string
	further  further
	snap     snapHeader
	assumed  []string
}

// Read calls Declare and Add for the lines of text, and places their errors. It
// returns what it assumed, a sentence each.
func (l List) Read(text *input.Text) (assumed []string, err error) {
	r := &reader{List: l, text: text, to: 1, row: Row{Named: map[string]string{}}}
	for ahead := text.Peek(1); len(ahead) == 1 && !isRow(ahead[0]) && text.Scan(); ahead = text.Peek(1) {
		if err := r.readLine(text.Bytes()); err != nil {
			return nil, text.Errorf("%v", err)
		}
	}
	if err := r.start(); err != nil {
		return nil, err
	}
	if r.row.Spaced = r.table.Separator == input.Blanks; r.header != nil && l.Header != nil {
		l.Header(r.header)
	}
	for text.Scan() {
		if err := r.readLine(text.Bytes()); err != nil {
			return nil, text.Errorf("%v", err)
		}
	}
	if err := text.Err(); err != nil {
		return nil, err
	}
	if err := r.snap.check(text.Name(), r.further.rows); err != nil {
		return nil, err
	}
	if r.further.line > 0 {
		if !l.Forced && r.further.mayBeTrace() {
			return nil, &input.Error{Path: text.Name(), Line: r.further.line, Msg: input.Quote(r.further.example) +
				" has no unit and the first column rises, so this could be a trace or a list of sizes as well as an edge list; " + force}
		}
		r.assumed = append(r.assumed, "Numbers after the second column have no name or unit, and are left out.")
	}
	return r.assumed, nil
}

const force = `to take only the first two columns, set the format to "edges"`

func isRow(line []byte) bool {
	line = bytes.TrimSpace(line)
	return len(bytes.Trim(line, " \t,;\"\x1a")) > 0 && line[0] != '#' && line[0] != '%'
}

var decimalComma = regexp.MustCompile(`^\d+,\d+[\pL/]*$`)

// isSpaced reports whether only spaces can part a row: any comma in it is in a
// comment, or in a number after the two names.
func isSpaced(line []byte) bool {
	line, _ = cutDictionary(cutComment(line, input.Blanks))
	words := bytes.Fields(line)
	for i, word := range words {
		if bytes.ContainsAny(word, ",;") && (i < 2 || !decimalComma.Match(word)) {
			return false
		}
	}
	return len(words) >= 2 && !bytes.ContainsRune(line, '\t')
}

func (r *reader) readLine(line []byte) error {
	if !isRow(line) {
		r.snap.read(line, r.text.Line())
		rest, declares := bytes.CutPrefix(bytes.TrimSpace(line), []byte(Declaration))
		if !declares || bytes.IndexAny(rest, " \t") != 0 {
			return nil
		}
		return r.Declare(texts(nil, input.Blanks.Split(nil, cutComment(rest, input.Blanks))))
	}
	clear(r.row.Named)
	r.row.Ambiguous = r.row.Ambiguous[:0]
	r.split(line)
	if len(r.columns) <= max(r.from, r.to) || r.columns[r.from] == "" || r.columns[r.to] == "" {
		return fmt.Errorf("%s is not two nodes, parted by %v as in the other lines; %s", input.Quote(string(bytes.TrimSpace(line))), r.table.Separator, r.Form)
	}
	r.row.From, r.row.To, r.row.Further = r.columns[r.from], r.columns[r.to], r.row.Further[:0]
	if err := cmp.Or(checkName(r.row.From, line), checkName(r.row.To, line)); err != nil {
		return fmt.Errorf("%w; %s", err, r.Form)
	}
	if err := r.sortColumns(); err != nil {
		return err
	}
	r.snap.add(r.row.From, r.row.To)
	return r.Add(&r.row)
}

var dictionaryEntry = regexp.MustCompile(`'([^']+)': *'?([^,'}]*)`)

// cutDictionary parts a row from the attributes that networkx writes after it.
func cutDictionary(line []byte) (row, dictionary []byte) {
	if bytes.HasSuffix(bytes.TrimSpace(line), []byte("}")) {
		row, dictionary, _ = bytes.Cut(line, []byte(" {"))
		return row, dictionary
	}
	return line, nil
}

func (r *reader) split(line []byte) {
	separator := r.table.Separator
	if separator == '\t' && r.header == nil && !bytes.ContainsRune(line, '\t') {
		separator = input.Blanks
	}
	line, dictionary := cutDictionary(cutComment(line, separator))
	if dictionary != nil {
		for _, entry := range dictionaryEntry.FindAllSubmatch(dictionary, -1) {
			r.row.Named[strings.ToLower(string(entry[1]))] = string(entry[2])
		}
	}
	if r.arrows {
		r.columns = splitAtArrow(r.columns[:0], line)
		return
	}
	if separator != input.Blanks {
		line = bytes.ReplaceAll(line, []byte("\u00a0"), []byte(" "))
	}
	var fields [8][]byte
	r.columns = texts(r.columns[:0], separator.Split(fields[:0], line))
}

func checkName(name string, line []byte) error {
	if strings.ContainsFunc(name, func(c rune) bool { return unicode.IsControl(c) && c != '\t' }) {
		return errors.New("this is binary data, not text")
	}
	odd := strings.Trim(name, `,;[]{}"`) != name || strings.Contains(name, "\t")
	if odd && !bytes.Contains(line, []byte(Quote(name))) {
		return fmt.Errorf("%s is not a node's name; use one separator throughout, and put such a name in double quotes", input.Quote(name))
	}
	return nil
}

// sortColumns puts each other column among the named, the further or the bare numbers.
func (r *reader) sortColumns() error {
	if r.header != nil && len(r.columns) > len(r.header) {
		return fmt.Errorf("this row has %d columns and the header %d; name every column, and quote a value that holds a separator", len(r.columns), len(r.header))
	}
	var bare []string
	for i, column := range r.columns {
		if i == r.from || i == r.to || column == "" {
			continue
		}
		isNumber := input.Row{[]byte(column)}.IsNumber(0)
		switch {
		case r.header != nil:
			name := strings.ToLower(r.header[i])
			if plain, err := r.table.Decimal.Plain(column); err == nil {
				column = plain
			} else if isNumber {
				r.row.Ambiguous = append(r.row.Ambiguous, name)
			}
			r.row.Named[name] = column
		case isNumber:
			if i+1 < len(r.columns) && unitAlone.MatchString(r.columns[i+1]) && r.table.Separator == input.Blanks {
				r.columns[i+1] = column + r.columns[i+1]
			} else {
				bare = append(bare, column)
			}
		default:
			r.row.Further = append(r.row.Further, column)
		}
	}
	if err := r.further.add(r.row.From, bare, r.text.Line()); err != nil && !r.Forced {
		return err
	}
	return nil
}

var unitAlone = regexp.MustCompile(`^\pL[\pL/]*$`)
