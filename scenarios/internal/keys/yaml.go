package keys

import (
	"errors"
	"regexp"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/cdnlab/cdnlab/internal/input"
)

// Limits far above any real scenario, which keep a wrong file from exhausting
// the stack or, through aliases of aliases, the memory.
const (
	MaxScenarioBytes = 1 << 20
	maxNesting       = 32
	maxValues        = 200_000
	// The parser takes about a kilobyte for each value, and time that grows as
	// the square of a mapping's keys.
	maxCommasAndLines = 100_000
	maxKeys           = 5000
)

// A yamlReader turns the parser's syntax tree into nodes. It keeps every scalar
// as text, since the parser's own numbers are lossy: it reads 010 as 8.
type yamlReader struct {
	origin  Place // its line is 0 where lines mean nothing, as in a --set
	anchors map[string]anchor
	values  int // so far, with aliases expanded
	depth   int
}

type anchor struct {
	node   *Node
	values int
}

// ParseYAML reads one YAML or JSON document.
func ParseYAML(text string, origin Place) (*Node, error) {
	r := yamlReader{origin: origin, anchors: map[string]anchor{}}
	if err := r.checkText(text); err != nil {
		return nil, err
	}
	tokens := lexer.Tokenize(text)
	if err := r.checkNesting(tokens); err != nil {
		return nil, err
	}
	if err := r.checkCommas(tokens); err != nil {
		return nil, err
	}
	file, err := parser.Parse(tokens, 0)
	if tab := tabIndent.FindStringIndex(text); err != nil && tab != nil {
		return nil, r.lineAt(text, tab[0]).Errorf("",
			"the line is indented with a tab, which YAML forbids; use spaces")
	}
	if syntax, ok := errors.AsType[yaml.Error](err); ok {
		line := 0
		if t := syntax.GetToken(); t != nil && t.Position != nil {
			line = t.Position.Line
		}
		return nil, r.explain(text, r.place(syntax.GetToken()), line, syntax.GetMessage())
	} else if err != nil {
		return nil, r.place(nil).Errorf("", "not valid YAML: %v", err)
	}
	var body ast.Node
	for _, doc := range file.Docs {
		if doc.Body == nil || doc.Body.Type() == ast.DirectiveType {
			continue
		}
		if body != nil {
			return nil, r.place(doc.Body.GetToken()).Errorf("",
				"a second document; keep one scenario in a file")
		}
		body = doc.Body
	}
	return r.read(body)
}

func (r *yamlReader) place(t *token.Token) Place {
	at := r.origin
	if t == nil || t.Position == nil || at.Line == 0 {
		at.Line, at.Column = 0, 0
		return at
	}
	at.Line, at.Column = t.Position.Line, t.Position.Column
	return at
}

// Word processors and web pages put in characters that YAML takes for text.
var (
	tabIndent = regexp.MustCompile(`(?m)^ *\t\s*\w`)
	oddIndent = regexp.MustCompile(`(?m)^ *\x{a0}|^[^#"'\n]*?\w:\x{a0}`)
	oddQuotes = regexp.MustCompile(`(?m)^[^#"'\n]*?(^ *|[\[{] *|: +)[“”„‘’][^“”‘’\n]*[“”‘’] *([]:,}]|$)`)
)

func (r *yamlReader) checkText(text string) error {
	if strings.Count(text, ",")+strings.Count(text, "\n") > maxCommasAndLines {
		return r.place(nil).Errorf("", "more than %s lines and commas; check that this is a scenario",
			input.Count(maxCommasAndLines))
	}
	for _, odd := range []struct {
		pattern *regexp.Regexp
		message string
	}{
		{oddIndent, "the line has a no-break space; type an ordinary space in its place"},
		{oddQuotes, `the line has curly quotes round a key or value; type " in their place`},
	} {
		if found := odd.pattern.FindStringIndex(text); found != nil {
			return r.lineAt(text, found[0]).Errorf("", "%s", odd.message)
		}
	}
	return nil
}

func (r *yamlReader) lineAt(text string, offset int) Place {
	return r.place(&token.Token{Position: &token.Position{Line: 1 + strings.Count(text[:offset], "\n")}})
}

// checkCommas refuses [0,5, 1,5], which YAML reads as four values, and
// {a: 0,5}. A list with no space after any comma is taken as it stands.
func (r *yamlReader) checkCommas(tokens token.Tokens) error {
	type list struct {
		tight  *token.Token // a comma between digits
		spaced bool
	}
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	var open []list
	for i, t := range tokens {
		switch top := len(open) - 1; {
		case t.Type == token.SequenceStartType || t.Type == token.MappingStartType:
			open = append(open, list{spaced: t.Type == token.MappingStartType})
		case top < 0:
		case t.Type == token.SequenceEndType || t.Type == token.MappingEndType:
			if open[top].tight != nil && open[top].spaced {
				return r.place(open[top].tight).Errorf("",
					"a comma between digits is ambiguous in brackets; write a decimal point, "+
						"no mark between thousands, and a space after each comma")
			}
			open = open[:top]
		case t.Type == token.CollectEntryType && i+1 < len(tokens):
			before, after := " "+tokens[i-1].Origin, tokens[i+1].Origin+" "
			if isDigit(before[len(before)-1]) && isDigit(after[0]) {
				open[top].tight = t
			} else if after[0] == ' ' {
				open[top].spaced = true
			}
		}
	}
	return nil
}

// checkNesting refuses deep nesting, and too many keys, before the parser starts.
func (r *yamlReader) checkNesting(tokens token.Tokens) error {
	brackets, dashes, keys := 0, 0, 0
	for _, t := range tokens {
		if t.Type == token.MappingValueType || t.Type == token.MappingKeyType {
			keys++
			if keys > maxKeys {
				return r.place(t).Errorf("", "more than %s keys; check that this is a scenario",
					input.Count(maxKeys))
			}
		}
		dashes++
		switch t.Type {
		case token.SequenceStartType, token.MappingStartType:
			brackets++
		case token.SequenceEndType, token.MappingEndType:
			brackets--
		case token.SequenceEntryType, token.MappingKeyType:
		default:
			dashes = 0
		}
		if brackets > maxNesting || dashes > maxNesting && t.Position.Column > maxNesting {
			return r.place(t).Errorf("", "nested more than %d deep; check the brackets", maxNesting)
		}
	}
	return nil
}

func (r *yamlReader) read(syntax ast.Node) (*Node, error) {
	if syntax == nil {
		return &Node{At: r.place(nil)}, nil
	}
	at := r.place(syntax.GetToken())
	r.values++
	r.depth++
	defer func() { r.depth-- }()
	if r.depth > 2*maxNesting { // an anchor is a level of its own
		return nil, at.Errorf("", "nested more than %d deep; check the indentation", maxNesting)
	}
	switch n := syntax.(type) {
	case *ast.NullNode:
		return &Node{At: at}, nil
	case *ast.StringNode, *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode, *ast.InfinityNode,
		*ast.NanNode, *ast.MergeKeyNode:
		return &Node{Kind: ScalarNode, At: at, Text: n.GetToken().Value}, nil
	case *ast.LiteralNode:
		return &Node{Kind: ScalarNode, At: at, Text: n.Value.Value}, nil
	case *ast.SequenceNode:
		return r.list(n.Values, at)
	case *ast.MappingNode:
		return r.mapping(n.Values, at)
	case *ast.MappingValueNode:
		return r.mapping([]*ast.MappingValueNode{n}, at)
	case *ast.AnchorNode:
		before := r.values
		value, err := r.read(n.Value)
		r.anchors[n.Name.GetToken().Value] = anchor{value, r.values - before}
		return value, err
	case *ast.AliasNode:
		return r.alias(n.Value.GetToken().Value, at)
	}
	return nil, at.Errorf("", "YAML's tags and complex keys are not supported; write a plain value")
}

func (r *yamlReader) alias(name string, at Place) (*Node, error) {
	target, ok := r.anchors[name]
	if !ok {
		return nil, at.Errorf("", "alias *%s has no anchor; put &%[1]s on an earlier value, "+
			"or put quotes round a pattern that starts with *", name)
	}
	r.values += target.values
	if r.values > maxValues {
		return nil, at.Errorf("", "aliases expand to more than %d values; use fewer", maxValues)
	}
	return target.node, nil
}

func (r *yamlReader) list(items []ast.Node, at Place) (*Node, error) {
	list := &Node{Kind: ListNode, At: at}
	for _, item := range items {
		value, err := r.read(item)
		if err != nil {
			return nil, err
		}
		list.Items = append(list.Items, value)
	}
	return list, nil
}

// mapping reads key-value pairs. A merge key, <<, adds the entries of another
// mapping that this one lacks.
func (r *yamlReader) mapping(pairs []*ast.MappingValueNode, at Place) (*Node, error) {
	mapping := &Node{Kind: MappingNode, At: at}
	var merged []Entry
	names := map[string]bool{}
	for _, pair := range pairs {
		name, err := r.read(pair.Key)
		if err != nil {
			return nil, err
		}
		value, err := r.read(pair.Value)
		switch {
		case err != nil:
			return nil, err
		case name.Text == "<<" && value.Kind == MappingNode:
			merged = append(merged, value.Entries...)
		case names[name.Text]:
			return nil, name.At.Errorf(name.Text, "given twice; keep one")
		default:
			names[name.Text] = true
			mapping.Entries = append(mapping.Entries, Entry{name.Text, name.At, value})
		}
	}
	for _, e := range merged {
		if !names[e.Name] {
			names[e.Name] = true
			mapping.Entries = append(mapping.Entries, e)
		}
	}
	return mapping, nil
}
