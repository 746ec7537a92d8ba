package results

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
)

var (
	// runWithoutFolder matches what package scenarios gives as a plan's Command.
	runWithoutFolder = regexp.MustCompile(`^(cd ` + shellWord + ` && )?cdnlab run ` + shellWord +
		`( --set ` + shellWord + `)*$`)
	notPlain = regexp.MustCompile(`[^\w.-]+`)
)

const shellWord = `([^ '\\]|'[^']*'|\\')+`

// repeatCommand returns the plan's command, with a folder that no other study takes.
// Without one it would replace the tables of any study with the same name. The folder
// is named by the resolved scenario, so that the report is the same wherever it lies.
func (p *Plan) repeatCommand() string {
	if !runWithoutFolder.MatchString(p.Command) {
		return p.Command
	}
	file := filepath.Base(p.Source)
	name := notPlain.ReplaceAllString(strings.TrimSuffix(file, filepath.Ext(file)), "-")
	sum := sha256.Sum256([]byte(p.Scenario))
	return fmt.Sprintf("%s -o out/%s-%x", p.Command, name, sum[:4])
}
