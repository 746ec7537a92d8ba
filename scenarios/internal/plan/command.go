package plan

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w./=%+:,@-]+$`)

// command returns the shell command that loads the scenario as it was loaded.
func (s *Scenario) command() string {
	words := []string{"cdnlab", "run", s.Source}
	for _, assignment := range s.sets {
		words = append(words, "--set", assignment)
	}
	for i, word := range words {
		words[i] = ShellWord(word)
	}
	return strings.Join(words, " ")
}

// ShellWord quotes a word for a shell, unless it is plain.
func ShellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
