package main

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/cmd/internal/scaffold"
	"github.com/cdnlab/cdnlab/scenarios"
)

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenarios, for editors",
		Long: `Print the JSON Schema of scenarios. An editor with a YAML language server then
completes, explains and checks the keys of a scenario that begins with:

  ` + scaffold.SchemaLine + `
"cdnlab init" writes both the line and the file.`,
		Example: "  cdnlab schema > " + scaffold.SchemaFile,
		Args:    arguments(0),
		RunE: func(*cobra.Command, []string) error {
			_, err := os.Stdout.Write(scenarios.Schema())
			return err
		},
	}
}
