package formats

import (
	"bytes"
	"slices"

	"github.com/cdnlab/cdnlab/traces/internal/digits"
	"github.com/cdnlab/cdnlab/traces/internal/fields"
)

// A who is what stands before the stamp in the Common Log Format.
type who struct {
	prefix, host, client []byte
	domain               []byte // the first after the client, where lighttpd logs the virtual host
	words                [][]byte
}

func (w *who) parse(text []byte) bool {
	w.prefix, w.host, w.domain = nil, nil, nil
	if client, usual := bytes.CutSuffix(text, []byte(" - -")); usual && isBareWord(client) {
		w.client = client
		return true
	}
	if len(text) > maxPrefixBytes {
		return false
	}
	w.words = w.words[:0]
	for rest := text; len(rest) > 0 && len(w.words) <= maxPrefixParts; {
		var word []byte
		word, rest = cutColumn(rest)
		if len(word) > 2 && word[0] == '"' && word[len(word)-1] == '"' {
			word = word[1 : len(word)-1]
		}
		w.words = append(w.words, word)
	}
	at := clientAmong(w.words)
	if at < 0 || len(w.words[0]) == 0 || len(w.words) > maxPrefixParts {
		return false
	}
	for at > 0 && bytes.HasSuffix(w.words[at-1], []byte(",")) { // a forwarded list
		at--
	}
	if at == 1 && fields.IsAddress(w.words[0]) { // forwarded by the second
		at = 0
	}
	first := at // the first word that is the log's own
	if w.client = withoutFileName(bytes.TrimSuffix(w.words[at], []byte(","))); at > 0 && w.hasHostAt(at-1) {
		first, w.host = at-1, withoutFileName(w.words[at-1])
	}
	if i := slices.IndexFunc(w.words[at+1:], fields.IsDomain); i >= 0 {
		w.domain = w.words[at+1+i]
	}
	// The words share the end of text's array, so their capacities give their places.
	own := withoutFileName(w.words[first])
	w.prefix, w.client = text[:cap(text)-cap(own)], fields.ClientOf(w.client)
	return len(w.client) > 0
}

// isBareWord reports whether text is one word with no port, list or prefix.
func isBareWord(text []byte) bool {
	for _, c := range text {
		if c == ' ' || c == ':' || c == ',' || c == '>' {
			return false
		}
	}
	return len(text) > 0
}

// clientAmong returns the place of the client, or -1. It is mostly third from the end, but a
// user's name may hold spaces after an ident of "-", and some servers log fewer or more.
func clientAmong(words [][]byte) int {
	n := len(words)
	isAddress := func(i int) bool { return fields.HasAddress(withoutFileName(words[i])) }
	isDash := func(i int) bool { return i < n && string(words[i]) == "-" }
	if n >= 3 && isAddress(n-3) {
		return n - 3
	}
	for i := range words {
		if (i == 0 || i == n-1 || isDash(i+1)) && isAddress(i) {
			return i
		}
	}
	switch {
	case n == 1, n >= 3 && isDash(1):
		return 0
	case n < 3:
	case n == 4 && isDash(2), fields.IsHost(withoutFileName(words[n-3])) && (n <= 4 || isDash(n-2)):
		return n - 3
	}
	return -1
}

// hasHostAt reports whether the word before the client is a virtual host. After a prefix it
// could be the machine that logged the line, unless the prefix has clearly ended or it has a port.
func (w *who) hasHostAt(i int) bool {
	word := withoutFileName(w.words[i])
	hasPort := bytes.IndexByte(word, ':') >= 0
	isName := slices.ContainsFunc(word, func(c byte) bool { return c >= 'A' })
	switch {
	case !fields.IsHost(word) || !isName && !hasPort:
		return false
	case i == 0 || hasPort:
		return true
	}
	before := w.words[i-1]
	ended := bytes.ContainsAny(before[len(before)-1:], ":|]") || string(before) == "F" || string(before) == "-"
	return ended && fields.IsDomain(word)
}

// withoutFileName takes off the file's name and the line's number that grep puts before a
// host or an address, or the priority that syslog does.
func withoutFileName(word []byte) []byte {
	if end := bytes.IndexByte(word, '>'); end > 0 && word[0] == '<' && digits.All(word[1:end]) && end+1 < len(word) {
		word = word[end+1:]
	}
	for rest := word; ; {
		_, after, more := bytes.Cut(rest, []byte(":"))
		// The seconds of a time could pass for a host.
		isHost := fields.IsHost(rest) && (len(rest) == len(word) || !digits.Is(rest[0]) || fields.IsDomain(rest))
		if !fields.StartsWithLineNumber(rest) && (isHost || fields.HasAddress(rest)) {
			return rest
		}
		if !more {
			return word
		}
		if rest = bytes.Trim(after, `"`); len(rest) == 0 {
			return word
		}
	}
}
