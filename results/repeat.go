package results

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

const shellWord = `(?:[^ '\\]|'[^']*'|\\')+`

var (
	// runWithoutFolder matches what package scenarios gives as a plan's Command: what
	// comes before the scenario, the scenario, and its assignments.
	runWithoutFolder = regexp.MustCompile(`^((?:cd ` + shellWord + ` && )?cdnlab run )(` + shellWord +
		`)((?: --set ` + shellWord + `)*)$`)
	notPlain = regexp.MustCompile(`[^\w./-]+`)
)

// repeatCommand returns the plan's command so that it works from any folder, and writes
// to one that no other study takes. That folder is named by the resolved scenario, so
// that the report is the same wherever it lies. The command is mended here, and not where
// it is made, so that the reports of released folders gain from it too.
func (p *Plan) repeatCommand() string {
	parts := runWithoutFolder.FindStringSubmatch(p.Command)
	if parts == nil {
		return p.Command
	}
	start, scenario, sets := parts[1], parts[2], parts[3]
	file := filepath.Base(p.Source)
	quoted := strings.NewReplacer("'", `'\''`)
	// The command may name the folder's own scenario.yaml in place of the source.
	if filepath.IsAbs(p.Source) && strings.Contains(scenario, quoted.Replace(file)) {
		scenario = p.Source
		if notPlain.MatchString(scenario) {
			scenario = "'" + quoted.Replace(scenario) + "'"
		}
	}
	name := notPlain.ReplaceAllString(strings.TrimSuffix(file, filepath.Ext(file)), "-")
	sum := sha256.Sum256([]byte(p.Scenario))
	return fmt.Sprintf("%s%s%s -o out/%s-%x", start, scenario, sets, name, sum[:4])
}
