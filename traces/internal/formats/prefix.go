package formats

import (
	"bytes"
	"math"
	"slices"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
)

// Syslog, a container's runtime or grep may put something before each line. They do so in
// too many ways to list, so a prefix is whatever stands before the text that parses.

// Limits on a prefix.
const (
	maxPrefixBytes = 1024
	maxPrefixParts = 48
)

// A prefixSkipper finds where on a line a format starts: at its beginning, or after a blank,
// a colon or a ">" near that.
type prefixSkipper struct {
	match func(line []byte) bool
	// strain, if set, says how far-fetched the last match was.
	strain func() int
	usual  int // which of the starts most lines have
	starts []int
}

// settle finds the start with which some lines match best.
func (p *prefixSkipper) settle(lines [][]byte) *prefixSkipper {
	var votes [maxPrefixParts]int
	for _, line := range lines {
		if i := p.best(line); i >= 0 {
			votes[i]++
		}
	}
	p.usual = slices.Index(votes[:], slices.Max(votes[:]))
	return p
}

// skip matches the rest of a line, and returns its prefix.
func (p *prefixSkipper) skip(line []byte) (prefix []byte, ok bool) {
	if p.findStarts(line, p.usual+1); p.usual < len(p.starts) && p.match(line[p.starts[p.usual]:]) {
		return line[:p.starts[p.usual]], true
	}
	i := p.best(line)
	if i < 0 {
		return nil, false
	}
	return line[:p.starts[i]], p.match(line[p.starts[i]:])
}

// best returns which start gives the first of the least strained matches, or -1.
func (p *prefixSkipper) best(line []byte) int {
	p.findStarts(line, maxPrefixParts)
	best, least := -1, math.MaxInt
	for i, start := range p.starts {
		if !p.match(line[start:]) {
			continue
		}
		if p.strain == nil {
			return i
		}
		if strain := p.strain(); strain < least {
			best, least = i, strain
		}
		if least == 0 {
			break
		}
	}
	return best
}

func (p *prefixSkipper) findStarts(line []byte, most int) {
	p.starts = append(p.starts[:0], 0)
	for i := 1; len(p.starts) < most && i < min(len(line), maxPrefixBytes); i++ {
		switch line[i-1] {
		case ' ', '\t', ':', '>':
			if line[i] != ' ' && line[i] != '\t' {
				p.starts = append(p.starts, i)
			}
		}
	}
}

// prefixTimeName is that of the field which stands for the time in a prefix.
const prefixTimeName = "prefix's time"

// timeIn returns what looks like a date and a time of day in a prefix, or like seconds since
// 1970 at its start, for a line that has no time of its own.
func timeIn(prefix []byte) []byte {
	const shortestDate = len("1/2/2006")
	isPart := func(c rune) bool { return c == ' ' || c == '\t' || c == '>' || c == '[' || c == ']' }
	for rest := bytes.TrimLeftFunc(prefix, isPart); len(rest) > 0; rest = bytes.TrimLeftFunc(rest, isPart) {
		word, after := cutFunc(rest, isPart)
		next, _ := cutFunc(after, isPart)
		whole, fraction, _ := bytes.Cut(word, []byte("."))
		switch {
		case len(word) < shortestDate || !digits.Is(word[0]):
		case len(rest) == len(prefix) && digits.All(whole) && digits.All(fraction):
			return word
		case len(word) >= len("2006-01-02T15:04") && bytes.Count(word, []byte(":")) >= 2 && word[4] == '-':
			return bytes.TrimRight(word, ":,")
		case bytes.IndexByte(word, ':') < 0 && len(next) >= len("15:04:05") && next[2] == ':' && next[5] == ':':
			return rest[:len(word)+1+len(next)]
		}
		rest = rest[len(word):]
	}
	return nil
}

// cutFunc splits text at its first character, of one byte, for which f holds.
func cutFunc(text []byte, f func(rune) bool) (before, after []byte) {
	if i := bytes.IndexFunc(text, f); i >= 0 {
		return text[:i], text[i+1:]
	}
	return text, nil
}
