package inputs

import (
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/sim"
)

// A Builder makes the inputs of one repeat of one point, as a study asks for them.
// It belongs to one goroutine.
type Builder struct {
	*config.Point
	Repeat int
	Shared *Shared

	warnings, notes []string
}

// Streams returns the random streams of the run.
func (in *Builder) Streams() sim.Streams {
	return sim.Streams{Seed: uint64(in.Seed), Repeat: in.Repeat}
}

// Warnf notes what may mislead in the run's results.
func (in *Builder) Warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(in.warnings, warning) {
		in.warnings = append(in.warnings, warning)
	}
}

// WarnAtf is like Warnf, for a warning about a dotted key. It names the place of the
// key's value or, so that the warning is given only once, of the key in the sweep.
func (in *Builder) WarnAtf(key, format string, args ...any) {
	errorf := in.Errorf
	if at, swept := in.SweptAt[key]; swept {
		errorf = at.Errorf
	}
	in.Warnf("%v", errorf(key, format, args...))
}

// Warnings returns the warnings so far, each once.
func (in *Builder) Warnings() []string { return in.warnings }

// Notes say how the input files were read. They may quote a log, so they are for the
// terminal and not for the results.
func (in *Builder) Notes() []string { return in.notes }
