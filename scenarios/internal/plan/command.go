package plan

import (
	"regexp"
	"slices"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w./=%+:,@-]+$`)

// command returns the shell command that loads the scenario as it was loaded. The
// report makes the scenario's path absolute, and adds a folder for the results.
func (s *Scenario) command() string {
	words := []string{"cdnlab", "run", s.Source}
	for _, assignment := range s.sets {
		words = append(words, "--set", assignment)
	}
	for i, word := range words {
		words[i] = ShellWord(word)
	}
	if dir := s.dirOfSetPaths(); dir != "" {
		words = append([]string{"cd", ShellWord(dir), "&&"}, words...)
	}
	return strings.Join(words, " ")
}

// dirOfSetPaths returns the folder from which the relative paths in a --set start, or
// "" if there are none.
func (s *Scenario) dirOfSetPaths() string {
	for _, p := range s.Points {
		for _, setting := range p.Resolved {
			at, _ := p.Given(setting.Key.Path)
			absolute := func(assignment string) bool { return strings.Contains(assignment, setting.Text) }
			if setting.Key.IsPath() && at.InSet() && !slices.ContainsFunc(s.sets, absolute) {
				return at.Dir
			}
		}
	}
	return ""
}

// ShellWord quotes a word for a shell, unless it is plain.
func ShellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
