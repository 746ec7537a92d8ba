package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const repository = "../.."

// A page is a Markdown file of the manual.
type page struct {
	path, prose string // prose is all but the blocks
	blocks      []block
}

// A block is fenced code, with the prose since the one before.
type block struct{ lead, language, text string }

var fence = regexp.MustCompile("(?ms)^ *```(\\w*)\n(.*?)^ *```$")

func readPage(t *testing.T, path string) page {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	p, leads := page{path: path, prose: fence.ReplaceAllString(text, "")}, fence.Split(text, -1)
	for i, match := range fence.FindAllStringSubmatch(text, -1) {
		p.blocks = append(p.blocks, block{leads[i], match[1], match[2]})
	}
	return p
}

// manual returns the README, and then the pages of docs.
func manual(t *testing.T) []page {
	paths, _ := filepath.Glob(repository + "/docs/*/*.md")
	paths = append(paths, repository+"/docs/architecture.md")
	pages := []page{readPage(t, repository+"/README.md")}
	for _, path := range paths {
		pages = append(pages, readPage(t, path))
	}
	return pages
}

var (
	link        = regexp.MustCompile(`\]\(([^():\s]+)\)`) // with no colon, so not to another site
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func (p page) anchors() (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(p.prose, -1) {
		anchors = append(anchors, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func TestManualLinksResolve(t *testing.T) {
	for _, p := range manual(t) {
		for _, match := range link.FindAllStringSubmatch(p.prose, -1) {
			file, anchor, _ := strings.Cut(match[1], "#")
			target := p.path
			if file != "" {
				target = filepath.Join(filepath.Dir(p.path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", p.path, err)
			} else if anchor != "" && !slices.Contains(readPage(t, target).anchors(), anchor) {
				t.Errorf("%s: %s has no such heading", p.path, match[1])
			}
		}
	}
}

func TestManualHasEveryPageInTheReadme(t *testing.T) {
	pages := manual(t)
	for _, p := range pages[1:] {
		if name := strings.TrimPrefix(filepath.ToSlash(p.path), repository+"/"); !strings.Contains(pages[0].prose, "]("+name+")") {
			t.Errorf("the README does not list %s", name)
		}
	}
}

func TestManualQuotesTheExampleModuleAsItIs(t *testing.T) {
	paths, _ := filepath.Glob(repository + "/examples/ownmethod/*.*")
	var source []byte
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		source = append(source, text...)
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	for _, b := range readPage(t, repository+"/docs/guide/add-a-method.md").blocks {
		if (b.language == "go" || b.language == "yaml") && !strings.Contains(squeeze(string(source)), squeeze(b.text)) {
			t.Errorf("not in examples/ownmethod:\n%s", b.text)
		}
	}
}
