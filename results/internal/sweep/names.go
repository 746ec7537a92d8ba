package sweep

import (
	"slices"
	"strings"
	"unicode"
)

// The values of a key whose name has one of these endings are names of methods.
var methodEndings = []string{
	"cdn.placement", "method", "siting", "cache", "policy", "heuristic", "tcp.cc",
}

// These words would be misread at the head of a sentence, or say nothing there.
var vagueWords = []string{"true", "false", "yes", "no", "on", "off", "none", "all", "auto", "default"}

// SelfExplanatory reports whether a sentence can give the values of a key without
// the key: they are the names of methods, or names that the user gave them.
func (s *Sweep) SelfExplanatory(key int) bool { return s.selfExplanatory[key] }

func (k Key) selfExplanatory() bool {
	vague := func(v string) bool {
		return strings.IndexFunc(v, unicode.IsLetter) != 0 || slices.Contains(vagueWords, strings.ToLower(v))
	}
	ofMethods := slices.ContainsFunc(methodEndings, func(e string) bool { return strings.HasSuffix(k.Name, e) })
	return (ofMethods || k.Named) && !slices.ContainsFunc(k.Values, vague)
}

// Name returns a point's value of a key so that it can stand alone in a sentence:
// "il2p", "cdn.relay=false" or "Splits [2, 2]".
func (s *Sweep) Name(point, key int) string {
	text := s.ShortText(point, key)
	switch {
	case s.SelfExplanatory(key):
		return text
	case strings.IndexAny(s.Text(point, key), "[{") == 0:
		return s.Keys[key].Label + " " + text
	}
	return s.Keys[key].Name + "=" + text
}
