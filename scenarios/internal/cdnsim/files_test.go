package cdnsim

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
	"github.com/cdnlab/cdnlab/scenarios/internal/scenariotest"
)

var savedCDNsim = map[string]string{
	"routers":   "0 1 99.5\n1 2 99.5\n",
	"website":   "10 1000\n11 999.6\n12 50\n",
	"traffic":   "0.5 0 10\n10.5 1 11\n",
	"placement": "# é\n0\n1\ncontents\nLRU\n1999.6\n",
	"contents":  "10 s\n11\n",
}

// readSavedCDNsim reads savedCDNsim, in dir, with one file replaced.
func readSavedCDNsim(dir, name string, content []byte) (*folder, error) {
	for other, text := range savedCDNsim {
		if other == name {
			text = string(content)
		}
		if err := os.WriteFile(filepath.Join(dir, other), []byte(text), 0o600); err != nil {
			return nil, err
		}
	}
	return readFolder(dir)
}

func TestCDNsimFilesInEveryForm(t *testing.T) {
	for name, clean := range savedCDNsim {
		t.Run(name, func(t *testing.T) {
			forms := inputtest.Table(clean, " ")
			switch name {
			case "routers":
				forms = append(forms, inputtest.Form{Name: "title and header", Content: "Our network\nFrom To\n" + clean})
			case "placement", "contents":
				forms = append(forms, inputtest.Form{Name: "letter case", Content: strings.NewReplacer("LRU", "Lru", " s", " S").Replace(clean)})
			}
			dir := t.TempDir()
			inputtest.Same(t, clean, forms, func(path string) ([]any, error) {
				content, _ := os.ReadFile(path)
				f, err := readSavedCDNsim(dir, name, content)
				if err != nil {
					return nil, err
				}
				return []any{f.links, f.site.Sizes(), f.requests.Requests, f.requests.Span, f.surrogates}, nil
			})
		})
	}
}

func FuzzCDNsim(f *testing.F) {
	names := slices.Sorted(maps.Keys(savedCDNsim))
	for i, name := range names {
		f.Add(uint8(i), savedCDNsim[name])
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		name := names[int(which)%len(names)]
		if name == "placement" && strings.ContainsAny(text, `/\`) {
			return // it could name a file outside the folder
		}
		files, err := readSavedCDNsim(dir, name, []byte(text))
		if err != nil {
			return
		}
		tr := translation{folder: files}
		if tr.translate() != nil {
			return
		}
		for _, o := range tr.outputs {
			if o.name == "scenario.yaml" {
				path := filepath.Join(dir, o.name)
				scenariotest.Write(t, path, o.text)
				if _, err := plan.Load(path, plan.Options{}); err != nil {
					t.Errorf("the imported scenario does not load: %v", err)
				}
			}
		}
	})
}
