package fields

import (
	"bytes"
	"net/netip"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/traces/internal/clock"
	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// IsAddress reports whether text is an IP address, and no more.
func IsAddress(text []byte) bool {
	const longest = 64
	if len(text) < 2 || len(text) > longest || !digits.Is(text[0]) && bytes.IndexByte(text, ':') < 0 {
		return false
	}
	_, err := netip.ParseAddr(string(text))
	return err == nil
}

// ClientOf returns the client that a field names: the first address of a forwarded list,
// without its port. Any other name stays as it is.
func ClientOf(field []byte) []byte {
	if first, _, listed := bytes.Cut(field, []byte(",")); listed {
		first = withoutPort(bytes.TrimSpace(first))
		if IsAddress(first) || string(first) == "unknown" {
			return first
		}
		return field
	}
	return withoutPort(field)
}

func withoutPort(field []byte) []byte {
	colon := bytes.LastIndexByte(field, ':')
	if colon < 0 {
		return field
	}
	host, port := field[:colon], field[colon+1:]
	switch end := bytes.IndexByte(field, ']'); {
	case field[0] == '[' && end > 0 && IsAddress(field[1:end]):
		field = field[1:end]
	case digits.Value(port, 65535) < 0:
	case bytes.IndexByte(host, ':') < 0 && bytes.IndexByte(host, '.') > 0:
		return host
	case !IsAddress(field) && IsAddress(host): // IPv6 without its brackets
		field = host
	}
	if mapped, is := bytes.CutPrefix(field, []byte("::ffff:")); is && bytes.IndexByte(mapped, '.') > 0 {
		return mapped
	}
	return field
}

// HasAddress reports whether a field is an address, with a port or a list after it or not.
func HasAddress(field []byte) bool { return IsAddress(ClientOf(field)) }

// StartsWithLineNumber reports whether an address has grep's number before it. No address in
// use starts with a group of so few digits.
func StartsWithLineNumber(field []byte) bool {
	number, rest, found := bytes.Cut(field, []byte(":"))
	return found && len(number) > 0 && len(number) < 4 && number[0] != '0' && digits.All(number) && HasAddress(rest)
}

// IsHost reports whether text could name a machine or a site, with a port or not.
func IsHost(text []byte) bool {
	name, port, hasPort := bytes.Cut(text, []byte(":"))
	if hasPort && digits.Value(port, 65535) < 0 {
		return IsAddress(withoutPort(text))
	}
	for _, c := range name {
		isLetter := c|' ' >= 'a' && c|' ' <= 'z' || c >= 0x80
		if !isLetter && !digits.Is(c) && c != '.' && c != '-' && c != '_' && c != '*' {
			return false
		}
	}
	return len(name) > 0
}

// IsDomain reports whether text is a host whose name ends in a word, as example.org does.
func IsDomain(text []byte) bool {
	name, _, _ := bytes.Cut(text, []byte(":"))
	dot := bytes.LastIndexByte(name, '.')
	ending := name[dot+1:]
	return dot > 0 && len(ending) >= 2 && IsHost(text) && !bytes.ContainsAny(ending, "0123456789")
}

// IsMethod reports whether a word is one of HTTP's methods, in capitals.
func IsMethod(word []byte) bool {
	switch string(word) {
	case "GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH", "CONNECT", "TRACE", "PURGE":
		return true
	}
	return false
}

// IsGet reports whether a method or a store's operation asks for an object.
func IsGet(method []byte) bool {
	if string(method) == "GET" {
		return true
	}
	name := strings.TrimPrefix(strings.ToLower(string(method)), "rest.")
	return name == "get" || name == "gets" || name == "getobject" ||
		strings.HasPrefix(name, "get_") || strings.HasPrefix(name, "get.")
}

// isPath reports whether a field is a path, a URL or a request line.
func isPath(field []byte) bool {
	method, target, spaced := bytes.Cut(field, []byte(" "))
	if spaced && IsMethod(method) {
		field = target
	}
	return bytes.HasPrefix(field, []byte("/")) ||
		bytes.HasPrefix(field, []byte("http://")) || bytes.HasPrefix(field, []byte("https://"))
}

// usualStatuses are those that servers give every day.
var usualStatuses = []int64{
	101, 200, 201, 202, 204, 206, 301, 302, 303, 304, 307, 308, 400, 401, 403, 404, 405, 406, 408,
	409, 410, 412, 413, 416, 421, 422, 429, 444, 499, 500, 501, 502, 503, 504,
}

func isUsualStatus(field []byte) bool {
	return slices.Contains(usualStatuses, digits.Value(field, 999))
}

// isStatus is true also of "200 OK" and 200.0.
func isStatus(field []byte) bool {
	if end := bytes.IndexAny(field, " .,"); end > 0 {
		field = field[:end]
	}
	return digits.Value(field, 599) >= 100
}

func isNumber(field []byte) bool {
	return len(field) > 0 && digits.All(field) || input.Row{field}.IsNumber(0)
}

func isSize(field []byte) bool {
	_, err := units.ParseSize(string(field))
	return err == nil || isNumber(field)
}

func isDuration(field []byte) bool {
	_, err := units.ParseDuration(string(field))
	return err == nil || isNumber(field)
}

// IsMoment reports whether a field can be nothing but a time: it has a time of day, or
// counts a usual unit from 1970 to this century.
func IsMoment(field []byte) bool {
	if bytes.IndexByte(field, ':') >= 0 {
		return bytes.Count(field, []byte(":")) >= 2 && clock.Spells(field)
	}
	at, err := new(clock.Clock).Read(field)
	return err == nil && isNumber(field) && at.Time().Year() >= 2001 && at.Time().Year() < 2100
}

func isDegrees(field []byte) bool {
	x, err := strconv.ParseFloat(strings.Replace(string(field), ",", ".", 1), 64)
	return err == nil && x >= -180 && x <= 180
}

// An Outcome is what a log says that its cache did with a request.
type Outcome uint8

// A Hit was answered from a copy, even a stale or a revalidated one.
const (
	Unknown Outcome = iota
	Hit
	Miss
)

// outcomeWords are looked for in order, since "hit-for-pass" is no hit, and a chain of
// caches, as in "MISS, HIT", has had one if any of them has.
var outcomeWords = []struct {
	word    string
	outcome Outcome
}{
	{"hitpass", Miss}, {"hitmiss", Miss}, {"hit-for-", Miss}, {"hit_for_", Miss},
	{"hit", Hit}, {"stale", Hit}, {"updating", Hit}, {"revalidated", Hit}, {"unmodified", Hit},
	{"miss", Miss}, {"expired", Miss}, {"pass", Miss}, {"dynamic", Miss}, {"modified", Miss},
	{"nocache", Miss}, {"nostore", Miss}, {"uncacheable", Miss},
}

// OutcomeOf reads a cache's word for what it did, or whether it had a hit.
func OutcomeOf(field []byte) Outcome {
	switch string(field) {
	case "":
		return Unknown
	case "HIT", "Hit", "hit", "true", "True", "TRUE":
		return Hit
	case "MISS", "Miss", "miss", "false", "False", "FALSE", "0":
		return Miss
	}
	if digits.All(field) { // a count of hits
		return Hit
	}
	var room [64]byte
	lower := room[:copy(room[:], field)]
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] = c | ' '
		}
	}
	for _, w := range outcomeWords {
		if bytes.Contains(lower, []byte(w.word)) {
			return w.outcome
		}
	}
	return Unknown
}

func isOutcome(field []byte) bool { return OutcomeOf(field) != Unknown }

// isOutcomeWord reports whether a field can be nothing but what a cache did.
func isOutcomeWord(field []byte) bool {
	return len(field) < 30 && slices.ContainsFunc(wordsOf(string(field)), func(word string) bool {
		return slices.Contains([]string{"hit", "miss", "bypass", "expired", "stale"}, word)
	}) && !bytes.ContainsAny(field, "/.")
}
