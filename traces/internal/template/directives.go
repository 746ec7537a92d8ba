package template

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// timePart names the variables that are joined into one time.
const timePart = "time"

// The directives of Apache's mod_log_config and of GoAccess, as variables of nginx.
// Any other letter is a field that is not used.
var (
	apacheLetters = map[string]string{
		"h": "remote_addr", "a": "remote_addr", "u": "remote_user", "r": "request", "m": "request_method",
		"U": "uri", "q": "args", "s": "status", "b": "body_bytes_sent", "B": "body_bytes_sent",
		"O": "bytes_sent", "p": "port", "v": "server_name", "V": "http_host", "D": "time_taken_us", "T": "time_taken_s",
	}
	goAccessLetters = map[string]string{
		"h": "remote_addr", "e": "remote_user", "r": "request", "m": "request_method", "U": "uri",
		"q": "args", "s": "status", "b": "body_bytes_sent", "v": "http_host", "C": "cache_status",
		"u": "http_user_agent", "R": "http_referer", "d": timePart, "t": timePart, "x": timePart,
		"D": "time_taken_us", "L": "time_taken_ms", "T": "time_taken_s", "n": "time_taken_ns",
	}
)

var (
	// A directive may have a list of statuses, a choice of request, and an argument.
	directive = regexp.MustCompile(`%(?:!?\d[\d,]*)?[<>]?(?:\{([^}]*)\})?[<>]?(\^t[io]|[A-Za-z%^]|.?)`)
	// goAccessSign is a directive that Apache lacks.
	goAccessSign = regexp.MustCompile(`%[\^dx]`)
	arguments    = regexp.MustCompile(`\{[^}]*\}`)
)

func directiveTokens(pattern string) (tokens []token, err error) {
	goAccess := goAccessSign.MatchString(arguments.ReplaceAllString(pattern, "{}"))
	at := 0
	for _, m := range directive.FindAllStringIndex(pattern, -1) {
		written := pattern[m[0]:m[1]]
		parts := directive.FindStringSubmatch(written)
		argument, letter := parts[1], parts[2]
		tokens, at = append(tokens, token{text: pattern[at:m[0]]}), m[1]
		switch {
		case letter == "%":
			tokens = append(tokens, token{text: "%"})
		case fields.Fold(letter) == "" && letter != "^":
			return nil, fmt.Errorf("%s is not a directive; write %%%% for a per cent sign", input.Quote(written))
		case goAccess:
			tokens = append(tokens, token{variable: newVariable(goAccessLetters[letter], written)})
		case letter == "t" && argument == "": // which has brackets of its own
			tokens = append(tokens, token{text: "["}, token{variable: newVariable("time_local", written)}, token{text: "]"})
		default:
			tokens = append(tokens, token{variable: apacheVariable(letter, argument, written)})
		}
	}
	return append(tokens, token{text: pattern[at:]}), nil
}

func apacheVariable(letter, argument, written string) variable {
	name := strings.ToLower(strings.ReplaceAll(argument, "-", "_"))
	switch {
	case letter == "t":
		v := newVariable(timePart, written)
		v.blanks = strings.Count(argument, " ")
		return v
	case letter == "T" && argument != "":
		return newVariable("time_taken_"+name, written)
	case letter == "i":
		return newVariable("http_"+name, written)
	case letter == "o":
		return newVariable("sent_http_"+name, written)
	case argument != "" && strings.ContainsAny(letter, "enx"): // the environment, a note, or Varnish's own
		v := newVariable(name, written)
		v.shape = anyText
		return v
	}
	return newVariable(apacheLetters[letter], written)
}
