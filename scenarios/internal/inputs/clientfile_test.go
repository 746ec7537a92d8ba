package inputs

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cdnlab/cdnlab/internal/input/inputtest"
)

type nodeNames []string

func (n nodeNames) Nodes() int { return len(n) }

func (n nodeNames) Name(node int) string { return n[node] }

var cities = nodeNames{"Zürich", "New York", "a,b"}

func TestClientsInEveryForm(t *testing.T) {
	const clean = "node,clients\nZürich,1500\nNew York,1\n"
	forms := slices.Concat(inputtest.Headed(clean, ","), inputtest.Table("Zürich,1500.0\nNew York\n", ","), []inputtest.Form{
		{Name: "blanks", Content: "Zürich 1500\nNew York 1\na,b 0\n"},
		{Name: "columns swapped", Content: "Clients;Node\n1 500;Zürich\n1;New York\n"},
	})
	inputtest.Same(t, clean, forms, func(path string) ([]int, error) {
		counts, err := ReadClients(path, cities)
		if err == nil && !slices.Equal(counts, []int{1500, 1, 0}) {
			err = fmt.Errorf("got %v", counts)
		}
		return counts, err
	})
	for _, text := range []string{"Zürich 1,500\n", "Zürich;1.500\n"} {
		if _, err := ReadClients(inputtest.File(t, text), cities); err == nil || !strings.Contains(err.Error(), "ambiguous") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzClientFile(f *testing.F) {
	f.Add("Zürich 5\nNew York\na,b 1e3\n")
	f.Add("Title\nClients;Node\n1 500;Zürich\n")
	f.Fuzz(func(t *testing.T, text string) {
		if counts, err := ReadClients(inputtest.File(t, text), cities); err == nil && (slices.Min(counts) < 0 || slices.Max(counts) < 1 || slices.Max(counts) > maxListedClients) {
			t.Errorf("%v was accepted", counts)
		}
	})
}
