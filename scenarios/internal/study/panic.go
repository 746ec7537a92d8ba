package study

import (
	"fmt"
	"path/filepath"
	"runtime"
	"strings"
)

// A Panic is one that was recovered, as from a user's own method.
type Panic struct {
	cause any
	place string
}

func (p Panic) Error() string { return fmt.Sprintf("panic: %v", p.cause) }

// Recovered returns a panic as an error. It must be called by the function that recovers.
func Recovered(cause any) Panic { return Panic{cause, panicPlace()} }

// Unwrap returns what was panicked with, if that is an error.
func (p Panic) Unwrap() error {
	err, _ := p.cause.(error)
	return err
}

// Placed returns the error with the place of the panic.
func (p Panic) Placed() error { return fmt.Errorf("%w (in %s)", p, p.place) }

// panicPlace returns the function and the line of the panic that is being recovered.
func panicPlace() string {
	var callers [64]uintptr
	frames, below := runtime.CallersFrames(callers[:runtime.Callers(0, callers[:])]), false
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		ofRuntime := strings.HasPrefix(frame.Function, "runtime.") ||
			strings.HasPrefix(frame.Function, "internal/")
		if below && !ofRuntime {
			return fmt.Sprintf("%s, %s:%d", frame.Function, filepath.Base(frame.File), frame.Line)
		}
		below = below || frame.Function == "runtime.gopanic"
	}
	return "an unknown place"
}
