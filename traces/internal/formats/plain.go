package formats

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// The header of our own plain format. ExactMark before it says that whole seconds are exact
// times, not stamps to be spread.
const (
	PlainHeader = "time_s,client,object,size_bytes"
	ExactMark   = "exact_"
	// It may go on with the first of these, or with both.
	ReplyHeader  = ",status,total_size"
	DetailHeader = ",cache_status,time_taken_s,pop,country,city,lat,lon"
)

func isOurHeader(header string) bool {
	rest, plain := strings.CutPrefix(strings.TrimPrefix(header, ExactMark), PlainHeader)
	return plain && slices.Contains([]string{"", ReplyHeader, ReplyHeader + DetailHeader}, rest)
}

// plainGuard goes before a name that starts with one of plainGuarded, as a
// spreadsheet's formula may.
const plainGuard, plainGuarded = "'", "=+-@'"

// Some spreadsheets start a cell at a semicolon or a tab, even between quotes.
var (
	innerFormula = regexp.MustCompile(`([;\t])([\pZ"]*[-=+@'])`)
	innerGuard   = regexp.MustCompile(`([;\t])` + plainGuard)
)

// unguarded returns the name that AppendCell wrote as a cell.
func unguarded(cell []byte) []byte {
	if cell = bytes.TrimPrefix(cell, []byte(plainGuard)); bytes.Contains(cell, []byte(plainGuard)) {
		return innerGuard.ReplaceAll(cell, []byte("$1"))
	}
	return cell
}

// AppendCell guards a name wherever a formula could start, and quotes it if need be.
func AppendCell(b []byte, name string) []byte {
	if strings.IndexAny(name, plainGuarded+`"`) == 0 || strings.TrimLeftFunc(name, unicode.IsSpace) != name {
		name = plainGuard + name
	}
	if !strings.ContainsAny(name, ",;\t\"") {
		return append(b, name...)
	}
	name = innerFormula.ReplaceAllString(name, "${1}"+plainGuard+"$2")
	return append(append(append(b, '"'), strings.ReplaceAll(name, `"`, `""`)...), '"')
}
