// Package template splits lines by a pattern of text and variables, such as the
// log_format of nginx or the LogFormat of Apache.
package template

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// Limits on a template.
const (
	maxBytes     = 64 << 10
	maxVariables = 500
)

// A Template is a pattern for lines. It is safe for concurrent use.
type Template struct {
	// Names are those of the variables, in nginx's words.
	Names     []string
	lead      []byte // the text before the first
	variables []variable
}

// A variable is one field, and the text that follows it.
type variable struct {
	name    string
	written string // as the user wrote it
	shape   shape
	blanks  int      // that its value is sure to hold
	choices []string // its values, if it has a few
	until   []byte
	// An enclosed variable has brackets or quotes round it.
	enclosed, quoted bool
}

// A token is a variable, or text if it has no name.
type token struct {
	variable
	text string
}

// Parse reads the line of a server's configuration, or only the pattern in it. The pattern
// has nginx's variables, or the directives of Apache or GoAccess.
func Parse(line string) (*Template, error) {
	if len(line) > maxBytes {
		return nil, fmt.Errorf("it is longer than %s bytes; give only the one directive", input.Count(maxBytes))
	}
	pattern, err := patternOf(line)
	if err != nil {
		return nil, err
	}
	var tokens []token
	switch {
	case nginxVariable.MatchString(pattern):
		tokens = nginxTokens(pattern)
	case otherDialect.MatchString(pattern):
		return nil, errors.New("only the variables of nginx and the directives of Apache are known; " +
			"write the layout in those, as in '" + example + "'")
	default:
		if tokens, err = directiveTokens(pattern); err != nil {
			return nil, err
		}
	}
	return build(tokens)
}

const example = `$remote_addr [$time_local] "$request" $status $body_bytes_sent`

var (
	// In ${name:a|b}, which is our own, the value is one of those listed.
	nginxVariable = regexp.MustCompile(`\$(?:([A-Za-z_]\w*)|\{(\w+)(?::([^}]+))?\})`)
	// otherDialect is that of Envoy, HAProxy or Traffic Server.
	otherDialect = regexp.MustCompile(`%[A-Z_]{5,}|%(REQ|RESP)\(|%ci\b|%<\w{3,}>`)
)

func nginxTokens(pattern string) (tokens []token) {
	at := 0
	for _, m := range nginxVariable.FindAllStringSubmatchIndex(pattern, -1) {
		parts := nginxVariable.FindStringSubmatch(pattern[m[0]:m[1]])
		v := newVariable(parts[1]+parts[2], parts[0])
		if parts[3] != "" {
			v.choices = strings.Split(parts[3], "|")
		}
		tokens, at = append(tokens, token{text: pattern[at:m[0]]}, token{variable: v}), m[1]
	}
	return append(tokens, token{text: pattern[at:]})
}

func build(tokens []token) (*Template, error) {
	t := &Template{}
	var text []byte // since the last variable
	for _, token := range tokens {
		if token.name == "" {
			text = append(text, token.text...)
			continue
		}
		if err := t.add(text, token.variable); err != nil {
			return nil, err
		}
		text = nil
	}
	switch n := len(t.variables); {
	case n == 0:
		return nil, errors.New("it has no variables; copy the whole log_format or LogFormat, as in '" + example +
			"', and put it in single quotes so that the shell leaves them")
	case n > maxVariables:
		return nil, fmt.Errorf("it has more than %d variables; give only the one directive", maxVariables)
	}
	t.variables[len(t.variables)-1].until = []byte(strings.TrimRight(string(text), " \n"))
	before := t.lead
	for i := range t.variables {
		v := &t.variables[i]
		v.enclose(before)
		t.Names, before = append(t.Names, v.name), v.until
	}
	return t, nil
}

// add appends a variable after some text, or joins it to the one before.
func (t *Template) add(text []byte, v variable) error {
	if len(t.variables) == 0 {
		t.lead, t.variables = text, append(t.variables, v)
		return nil
	}
	last := &t.variables[len(t.variables)-1]
	switch {
	case last.takes(string(text), v):
		last.written += string(text) + v.written
		last.blanks += strings.Count(string(text), " ") + v.blanks
		if last.shape == path {
			last.name = "request_uri"
		}
		return nil
	case len(text) == 0 && (last.shape != host || v.shape != path):
		return fmt.Errorf("nothing parts %s from %s, so they cannot be told apart; "+
			"write one variable, such as $other, in place of both", last.written, v.written)
	}
	last.until = text
	t.variables = append(t.variables, v)
	return nil
}

// takes reports whether the next variable is a further part of v: of a time, of an object's
// name, or of what is not used.
func (v *variable) takes(text string, next variable) bool {
	switch {
	case v.name == timePart || v.name == "object":
		return next.name == v.name && len(text) <= 1
	case v.shape == path:
		return (text == "" || text == "?") && next.shape == query
	}
	return text == "" && v.name == fields.Unused && next.name == fields.Unused
}

// enclose notes whether quotes or brackets stand round v, so that it may hold anything.
func (v *variable) enclose(before []byte) {
	if len(before) == 0 || len(v.until) == 0 {
		return
	}
	switch string([]byte{before[len(before)-1], v.until[0]}) {
	case `""`:
		v.quoted = true
	case "[]", "''":
	default:
		return
	}
	v.enclosed, v.blanks = true, 0
	if v.shape == word || v.shape == client || v.shape == host {
		v.shape = anyText
	}
}
