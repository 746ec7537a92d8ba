package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/cmd/internal/scaffold"
)

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "init [NAME]",
		Short: "Write a bundled scenario to NAME.yaml, with comments, to edit",
		Long: `Write a bundled scenario to NAME.yaml, with comments, to edit. With no name it is
starter, a small CDN beside none. The file's first line points editors at
` + scaffold.SchemaFile + `, which is written beside it. No file is overwritten.`,
		Example: "  cdnlab init && cdnlab run starter.yaml\n  cdnlab init failover",
		Args: func(cmd *cobra.Command, args []string) error {
			return arguments(min(len(args), 1))(cmd, args)
		},
		RunE: func(_ *cobra.Command, args []string) error {
			path, err := scaffold.Write(append(args, "starter")[0], warn)
			if err != nil {
				return err
			}
			_, err = fmt.Printf("Wrote %s. Edit it, then: cdnlab run %[1]s\n", path)
			return err
		},
	}
}
