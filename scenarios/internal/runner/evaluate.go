package runner

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/inputs"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
)

// Evaluate makes one run of a study, and needs no results folder: with
// [study.Discard] for its files it writes nothing. A panic, as in a user's own
// method, comes back as an error, and so does an input file that has changed.
func Evaluate(
	ctx context.Context, s study.Study, in *inputs.Builder, files study.Files,
) (result study.Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicked{cause, panicPlace()}
		}
		// An input that has changed is the cause of any other error.
		if changed := in.Shared.Files.Changed(); changed != nil {
			result, err = study.Result{}, changed
		}
	}()
	result, err = s.Run(ctx, in, files)
	// A search that is interrupted may return its best so far, which is no result.
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return study.Result{}, err
	}
	result.Warnings = in.Warnings()
	return result, nil
}

// panicked is a panic as an error.
type panicked struct {
	cause any
	place string
}

func (p panicked) Error() string { return fmt.Sprintf("panic: %v", p.cause) }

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
