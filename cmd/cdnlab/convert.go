package main

import (
	"io"
	"strings"

	"github.com/spf13/cobra"
)

// convertCommand returns a command that writes out what read finds in a file,
// and tells standard error what it assumed.
func convertCommand(short, example string, read func(path string) (write func(io.Writer) error, assumed []string, err error)) *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:     "convert FILE",
		Short:   short,
		Example: example,
		Args:    arguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			inputs := []string{args[0]}
			if sizes := cmd.Flag("sizes-file"); sizes != nil {
				inputs = append(inputs, sizes.Value.String())
			}
			if err := checkNotRead(inputs, output); err != nil {
				return err
			}
			write, assumed, err := read(args[0])
			if err != nil {
				return err
			}
			for _, text := range assumed {
				warn(args[0] + ": " + text)
			}
			return writeOutput(output, write)
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "write to `FILE`, not to standard output")
	return cmd
}

func formatFlag(cmd *cobra.Command, format *string, formats []string) {
	cmd.Flags().StringVar(format, "format", "", "read as `FORMAT`: "+strings.Join(formats, ", ")+" (default: by content)")
}
