// Command cdnlab simulates content delivery networks packet by packet.
//
// Results go to standard output; progress and warnings go to standard error.
// The exit status is 0 when done, 1 if a run failed, and 2 for bad usage or
// input. Run "cdnlab help" for the commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios"
)

const (
	exitRunFailed = 1
	exitBadInput  = 2
)

func main() {
	cobra.EnableCommandSorting = false // they are listed in the order of use
	err := rootCommand().Execute()
	if err == nil {
		return
	}
	fmt.Fprintln(os.Stderr, err)
	if errors.Is(err, scenarios.ErrIncomplete) || errors.Is(err, results.ErrTooFewRuns) {
		os.Exit(exitRunFailed)
	}
	os.Exit(exitBadInput)
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "cdnlab",
		Short: "Simulate content delivery networks packet by packet",
		Long: `Simulate content delivery networks packet by packet, to decide where servers and
objects should go. A scenario says what to compare; running it gives tables with
confidence intervals, plots and a report.

The exit status is 0 when done, 1 if a run failed, and 2 for bad usage or input.`,
		Example: `  cdnlab run demo      # compare five placements, and write a report
  cdnlab init          # write starter.yaml, to edit and run
  cdnlab list          # name the other bundled scenarios`,
		Version:       versionLine(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("{{.Version}}\n")
	root.Flags().Bool("version", false, "print the version")
	root.SetFlagErrorFunc(usageError)
	addUnder(root, "Scenarios:", listCommand(), initCommand(), checkCommand(), runCommand(), reportCommand())
	addUnder(root, "Long sweeps:", submitCommand(), statusCommand(), taskCommand())
	addUnder(root, "Input files:", topologyCommand(), siteCommand(), traceCommand(), importCommand())
	addUnder(root, "One part of the model alone:", placeCommand(), cacheCommand(), transfersCommand())
	const about = "About cdnlab:"
	addUnder(root, about, schemaCommand(), completionCommand(), versionCommand())
	root.SetHelpCommandGroupID(about)
	addCompletions(root)
	return root
}

// addUnder adds commands, which the help lists under a heading.
func addUnder(root *cobra.Command, heading string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: heading, Title: heading})
	for _, cmd := range commands {
		cmd.GroupID = heading
	}
	root.AddCommand(commands...)
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nsee `%s --help`", err, cmd.UseLine(), cmd.CommandPath())
}

// arguments demands exactly n arguments.
func arguments(n int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := cobra.ExactArgs(n)(cmd, args); err != nil {
			return usageError(cmd, fmt.Errorf("%s %w", cmd.CommandPath(), err))
		}
		return nil
	}
}

// group returns a command that only holds others, with the first example of each.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	examples := make([]string, len(commands))
	for i, cmd := range commands {
		examples[i], _, _ = strings.Cut(cmd.Example, "\n")
	}
	cmd := &cobra.Command{
		Use:     name + " COMMAND",
		Short:   short,
		Example: strings.Join(examples, "\n"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := cobra.NoArgs(cmd, args); err != nil {
				return usageError(cmd, err)
			}
			return cmd.Help()
		},
	}
	cmd.AddCommand(commands...)
	return cmd
}
