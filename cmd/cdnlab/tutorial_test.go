package main

import (
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var (
	saveAs = regexp.MustCompile("(Save\\s+this\\s+as|Add\\s+this\\s+to\\s+the\\s+end\\s+of)\\s+`([^`]+)`")
	// A figure of the guide has, as its title, the file that the page's commands write.
	figure = regexp.MustCompile(`!\[[^\]]*\]\((\S+)(?: "([^"]*)")?\)`)
	number = regexp.MustCompile(`-?\d+(?:\.\d+)?`)
)

func (p page) inGuide() bool { return strings.HasPrefix(p.name(), "docs/guide/") }

// runnable reports whether a block is a script that needs nothing but the guide's own files.
// Any other script says what it lacks, as in "# needs Slurm".
func (b block) runnable() bool { return b.language == "sh" && !strings.Contains(b.text, "# needs ") }

// TestManualGuide follows each page of the guide in an empty folder, as a reader would.
func TestManualGuide(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a POSIX shell")
	}
	t.Parallel()
	for _, p := range manual(t) {
		if !p.inGuide() {
			continue
		}
		t.Run(filepath.Base(p.path), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			follow(t, p, dir)
			checkFigures(t, p, dir)
		})
	}
}

// follow saves each block as the sentence before it says, gives each script to a shell, and
// compares what that prints with the text block after it, in which … stands for anything.
func follow(t *testing.T, p page, dir string) {
	files, printed := map[string]string{}, ""
	for _, b := range p.blocks {
		switch save := saveAs.FindStringSubmatch(b.lead); {
		case save != nil:
			name := save[2]
			if strings.HasPrefix(save[1], "Save") {
				files[name] = ""
			}
			files[name] += b.text
			writeFile(t, filepath.Join(dir, name), files[name])
		case b.runnable():
			printed = runScript(t, b.text, dir)
		case b.language == "text":
			shown := strings.NewReplacer("…\n", ".*", "…", ".*").Replace(regexp.QuoteMeta(b.text))
			if !regexp.MustCompile(`(?s)\A` + shown + `\z`).MatchString(printed) {
				t.Errorf("the page shows:\n%s\nbut cdnlab printed:\n%s", b.text, printed)
			}
		case b.language == "sh": // TestManualCommands checks it.
		case p.name() == extendingPage: // TestManualQuotesTheExampleModuleAsItIs checks it.
		default:
			t.Fatalf("a reader cannot tell what to do with:\n%s", b.text)
		}
	}
}

// runScript returns what a script prints. It must succeed, unless it says "# fails".
func runScript(t *testing.T, script, dir string) string {
	checkout, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	shell := exec.CommandContext(t.Context(), "sh", "-ec", script)
	shell.Dir = dir
	shell.Env = append(shell.Environ(), "CHECKOUT="+checkout)
	out, err := shell.CombinedOutput()
	if (err != nil) != strings.Contains(script, "# fails") {
		t.Fatalf("%s%v:\n%s", script, err, out)
	}
	return string(out)
}

// checkFigures compares each figure of a page with the one that its commands drew in dir.
func checkFigures(t *testing.T, p page, dir string) {
	figures := figure.FindAllStringSubmatch(p.prose, -1)
	if len(figures) == 0 {
		t.Error("a page of the guide shows the figure that its scenario gives")
	}
	for _, match := range figures {
		if match[2] == "" {
			t.Fatalf("%s needs a title that names the file it is a copy of", match[1])
		}
		shown := filepath.Join(filepath.Dir(p.path), match[1])
		drawn := readFile(t, filepath.Join(dir, match[2]))
		if *update {
			writeFile(t, shown, drawn)
		} else if !sameDrawing(readFile(t, shown), drawn) {
			t.Errorf("%s is stale; run this test with -update, and read the page again", shown)
		}
	}
}

// sameDrawing reports whether two SVG files differ by no more than the rounding of their
// coordinates, which have five digits and can differ between processors.
func sameDrawing(a, b string) bool {
	near := func(first, second string) bool {
		x, _ := strconv.ParseFloat(first, 64)
		y, _ := strconv.ParseFloat(second, 64)
		return math.Abs(x-y) < 0.02
	}
	return slices.Equal(number.Split(a, -1), number.Split(b, -1)) &&
		slices.EqualFunc(number.FindAllString(a, -1), number.FindAllString(b, -1), near)
}

func TestManualFiguresMayDifferOnlyByRounding(t *testing.T) {
	const drawing = `<path d="M0,0L158.99,-3"/><text>lru</text>`
	for other, want := range map[string]bool{
		`<path d="M0,0L159,-3"/><text>lru</text>`:        true,
		`<path d="M0,0L159.2,-3"/><text>lru</text>`:      false,
		`<path d="M0,0L158.99,3"/><text>lru</text>`:      false,
		`<path d="M0,0L158.99,-3"/><text>lfu</text>`:     false,
		`<path d="M0,0L158.99,-3L1,1"/><text>lru</text>`: false,
	} {
		if got := sameDrawing(drawing, other); got != want {
			t.Errorf("%s: got %v, want %v", other, got, want)
		}
	}
}
