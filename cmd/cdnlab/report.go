package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios"
)

func reportCommand() *cobra.Command {
	var force bool
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Rebuild the tables, plots and report from the finished runs",
		Long: `Rebuild the tables, plots and report of a results folder from its finished runs.
If any run is missing, failed or damaged, the result is marked as partial. The
exit status is 1 if any has failed or is damaged. With no finished run, or fewer
than the tables were built from, nothing is changed and the exit status is 1.`,
		Example: `  cdnlab report out/demo`,
		Args:    arguments(1),
		RunE: func(_ *cobra.Command, args []string) error {
			summary, err := results.Rebuild(args[0], force)
			if err != nil {
				return err
			}
			for _, text := range summary.Notes {
				note(text)
			}
			for _, warning := range summary.Warnings {
				warn(warning)
			}
			if err := printSummary(summary); err != nil || len(summary.Unfinished) == 0 {
				return err
			}
			partial := fmt.Sprintf("the report is partial, without %d of the runs; running the scenario again makes only those", len(summary.Unfinished))
			if summary.Missing < len(summary.Unfinished) {
				return fmt.Errorf("%w: %s", scenarios.ErrIncomplete, partial)
			}
			warn(partial)
			return nil
		},
	}
	cmd.Flags().BoolVar(&force, "force", false, "rebuild even from fewer runs than the tables were built from, or from none")
	return cmd
}
