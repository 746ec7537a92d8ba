package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/scenarios"
)

// generateCommand returns a command that writes what generate makes of its flags.
func generateCommand[T interface{ Write(io.Writer) error }](short, example string, flags []scenarios.Flag, generate func(map[string]string) (T, error)) *cobra.Command {
	var path string
	cmd := &cobra.Command{
		Use:     "generate",
		Short:   short,
		Long:    short + ".\nThe flags are a scenario's keys, and give what its first repeat would use.",
		Example: example,
		Args:    arguments(0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			values := map[string]string{}
			for _, f := range flags {
				if given := cmd.Flag(f.Name); given.Changed {
					values[f.Name] = given.Value.String()
				}
			}
			made, err := generate(values)
			if err != nil {
				return err
			}
			return writeOutput(path, made.Write)
		},
	}
	for _, f := range flags {
		if f.Default == "false" {
			cmd.Flags().Bool(f.Name, false, f.Usage)
		} else {
			cmd.Flags().String(f.Name, f.Default, f.Usage)
		}
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "Write plain text to `FILE`, not to standard output.")
	return cmd
}
