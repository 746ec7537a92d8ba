package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var saveAs = regexp.MustCompile("(Save this as|Add this to the end of)\\s+`([^`]+)`")

// TestManualTutorial follows the tutorial in an empty folder. It saves each YAML
// block as the text before it says, gives each sh block to a shell, and compares
// what that prints with the text block after it, where … stands for anything.
func TestManualTutorial(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a POSIX shell")
	}
	t.Parallel()
	dir, files, printed := t.TempDir(), map[string]string{}, ""
	for _, b := range readPage(t, repository+"/docs/guide/first-run.md").blocks {
		switch save := saveAs.FindStringSubmatch(b.lead); {
		case b.language == "yaml" && save != nil:
			if save[1] == "Save this as" {
				files[save[2]] = ""
			}
			files[save[2]] += b.text
			if err := os.WriteFile(filepath.Join(dir, save[2]), []byte(files[save[2]]), 0o644); err != nil {
				t.Fatal(err)
			}
		case b.language == "sh":
			shell := exec.CommandContext(t.Context(), "sh", "-ec", b.text)
			shell.Dir = dir
			out, err := shell.CombinedOutput()
			if printed = string(out); (err != nil) != strings.Contains(b.text, "# fails") {
				t.Fatalf("%s%v:\n%s", b.text, err, out)
			}
		case b.language == "text":
			shown := strings.NewReplacer("…\n", ".*", "…", ".*").Replace(regexp.QuoteMeta(b.text))
			if !regexp.MustCompile(`(?s)\A` + shown + `\z`).MatchString(printed) {
				t.Errorf("the tutorial shows:\n%s\nbut cdnlab printed:\n%s", b.text, printed)
			}
		default:
			t.Fatalf("a reader cannot tell what to do with:\n%s", b.text)
		}
	}
}
