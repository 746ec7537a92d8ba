package scenarios

import (
	"strings"
	"testing"
)

func TestTheProgramOfGoRunIsNotSubmitted(t *testing.T) {
	s, err := Load("demo", Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", t.TempDir())
	for program, want := range map[string]string{
		"/tmp/go-build123/b001/exe/cdnlab":           "go install",
		"/home/a/.cache/go-build/3f/3fa9c0-d/cdnlab": "go install",
		"cdnlab":                  "absolute path",
		"/home/a/go-build/cdnlab": "no sbatch",
	} {
		if _, err := s.Submit(t.Context(), t.TempDir(), SubmitOptions{Program: program}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", program, err, want)
		}
	}
}
