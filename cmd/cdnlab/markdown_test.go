package main

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	repository    = "../.."
	extendingPage = "docs/guide/add-a-method.md"
)

var update = flag.Bool("update", false, "rewrite the guide's figures and the page of commands")

// readFile returns a file's text, with line feeds for line ends.
func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// A page is a Markdown file of the manual.
type page struct {
	path, prose string // prose is all but the blocks
	blocks      []block
}

// name returns the page's path from the root of the repository.
func (p page) name() string { return strings.TrimPrefix(filepath.ToSlash(p.path), repository+"/") }

// A block is fenced code, with the prose since the one before.
type block struct{ lead, language, text string }

var fence = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")

func readPage(t *testing.T, path string) page {
	text := readFile(t, path)
	p, leads := page{path: path, prose: fence.ReplaceAllString(text, "")}, fence.Split(text, -1)
	for i, match := range fence.FindAllStringSubmatch(text, -1) {
		p.blocks = append(p.blocks, block{leads[i], match[1], match[2]})
	}
	return p
}

// filesUnder returns the paths of the files in a folder and its subfolders, but not of those
// that git keeps for itself or that builds and runs leave behind.
func filesUnder(t *testing.T, dir string) (paths []string) {
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case !entry.IsDir():
			paths = append(paths, path)
		case slices.Contains([]string{".git", "dist", "out"}, entry.Name()):
			return filepath.SkipDir
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return paths
}

// manual returns the README, and then the pages of docs.
func manual(t *testing.T) []page {
	pages := []page{readPage(t, repository+"/README.md")}
	for _, path := range filesUnder(t, repository+"/docs") {
		if filepath.Ext(path) == ".md" {
			pages = append(pages, readPage(t, path))
		}
	}
	return pages
}

var (
	// A link with a colon leads to another site, and is not followed.
	link        = regexp.MustCompile(`\]\(([^():\s]+)(?: "[^"]*")?\)`)
	pageName    = regexp.MustCompile(`\bdocs/[\w./-]*\w(?:#[\w-]+)?|\b[a-z][\w-]*\.md\b`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func (p page) anchors() (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(p.prose, -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

// checkTarget reports a file that does not exist, or that lacks the anchor after its "#".
func checkTarget(t *testing.T, from, target string) {
	t.Helper()
	file, anchor, _ := strings.Cut(target, "#")
	if _, err := os.Stat(file); err != nil {
		t.Errorf("%s: %v", from, err)
	} else if anchor != "" && !slices.Contains(readPage(t, file).anchors(), anchor) {
		t.Errorf("%s: %s has no such heading", from, target)
	}
}

func TestManualLinksResolve(t *testing.T) {
	for _, p := range manual(t) {
		for _, match := range link.FindAllStringSubmatch(p.prose, -1) {
			target := filepath.Join(filepath.Dir(p.path), match[1])
			if strings.HasPrefix(match[1], "#") {
				target = p.path + match[1]
			}
			checkTarget(t, p.name(), target)
		}
	}
}

// TestManualPathsInSourceExist checks the pages that messages, comments and scripts name. They
// name a page by its path from the root of the repository.
func TestManualPathsInSourceExist(t *testing.T) {
	source := []string{".go", ".yaml", ".txtar", ".py", ".cc", ".sh", ".html", ".js"}
	named := 0
	for _, path := range filesUnder(t, repository) {
		if !slices.Contains(source, filepath.Ext(path)) {
			continue
		}
		for _, name := range pageName.FindAllString(readFile(t, path), -1) {
			checkTarget(t, path, filepath.Join(repository, name))
			named++
		}
	}
	if named == 0 {
		t.Error("no source file was found to name a page")
	}
}

func TestManualHasEveryPageInTheReadme(t *testing.T) {
	pages := manual(t)
	for _, p := range pages[1:] {
		if !strings.Contains(pages[0].prose, "]("+p.name()+")") {
			t.Errorf("the README does not list %s", p.name())
		}
	}
}

func TestManualQuotesTheExampleModuleAsItIs(t *testing.T) {
	paths, _ := filepath.Glob(repository + "/examples/ownmethod/*.*")
	var source strings.Builder
	for _, path := range paths {
		source.WriteString(readFile(t, path))
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, b := range readPage(t, repository+"/"+extendingPage).blocks {
		quoted := b.language != "sh" && b.language != "text"
		if quoted && !strings.Contains(squeeze(source.String()), squeeze(b.text)) {
			t.Errorf("not in examples/ownmethod:\n%s", b.text)
		}
	}
}
