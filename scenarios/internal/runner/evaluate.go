package runner

import (
	"cmp"
	"context"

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
			err = study.Recovered(cause)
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
