package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/version"
)

// A Program is a build of cdnlab. The zero value is one that did not record itself
// in its runs, as the first release did not.
type Program struct {
	Version  string `json:"version"`
	Platform string `json:"platform"`
}

func thisProgram() Program { return Program{version.String(), version.Platform} }

// IsRunning reports whether p is the build of this very program.
func (p Program) IsRunning() bool { return p == thisProgram() }

// String names the build for a sentence.
func (p Program) String() string {
	if p == (Program{}) {
		return "an earlier cdnlab that did not record its build"
	}
	return input.Printable("cdnlab " + p.Version + " for " + p.Platform)
}

// describePrograms says which builds made so many runs, unless this one made them all.
// It is a mix to warn of if more than one of them recorded itself.
func describePrograms(runs map[Program]int) (text string, mix bool) {
	programs := slices.SortedFunc(maps.Keys(runs), func(a, b Program) int {
		return cmp.Or(cmp.Compare(a.Version, b.Version), cmp.Compare(a.Platform, b.Platform))
	})
	if len(programs) == 0 || slices.Equal(programs, []Program{thisProgram()}) {
		return "", false
	}
	made := convertAll(programs, func(p Program) string {
		return fmt.Sprintf("%s by %v", input.Plural(runs[p], "run"), p)
	})
	lead := "The runs are from another build"
	if len(programs) > 1 {
		lead = "The runs are from several builds"
	}
	text = fmt.Sprintf("%s: %s. "+
		"Running the scenario with --refresh makes those of other builds again.", lead, strings.Join(made, "; "))
	return text, len(programs)-min(runs[Program{}], 1) > 1
}
