package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios"
	"github.com/cdnlab/cdnlab/scenarios/batch"
)

func runCommand() *cobra.Command {
	var (
		options scenarios.Options
		dir     string
		workers uint16
		shard   string
		how     = scenarios.RunOptions{Warn: warn, Note: note}
	)
	cmd := &cobra.Command{
		Use:   "run SCENARIO",
		Short: "Run a scenario, and write its tables, plots and report",
		Long: `Run every point of a scenario's sweep, and write its tables, plots and report.
SCENARIO is a YAML or JSON file, or a name from "cdnlab list".
Runs that the folder already holds are reused, so the same command goes on after
an interruption.`,
		Example: `  cdnlab run demo
  cdnlab run study.yaml -o out/small --set cdn.storage=5% --set repeats=10
  cdnlab run demo --set topology.file=as.txt --set workload.file=access.log
  cdnlab run demo --set 'sweep.network.loss=[0, 1%]'
  cdnlab run study.yaml -o out/big --shard 0/4`,
		Args: arguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			scenario, err := scenarios.Load(args[0], options)
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("shard") {
				if how.Shard, err = batch.ParseShard(shard); err != nil {
					return err
				}
			}
			how.Workers, how.Progress = int(workers), progressBar()
			ctx, stop := untilSignal(cmd)
			defer stop()
			summary, err := scenario.Run(ctx, cmp.Or(dir, filepath.Join("out", scenario.Name())), how)
			if summary != nil {
				err = errors.Join(err, printSummary(summary))
			}
			return err
		},
	}
	cmd.Flags().StringVarP(&dir, "output", "o", "", "write the results to `DIR` (default out/NAME)")
	cmd.Flags().Uint16VarP(&workers, "jobs", "j", 0, "make `N` runs at once (default one per CPU granted)")
	cmd.Flags().StringVar(&shard, "shard", "", "make only part `I/N` of the runs, counting from 0, and no report")
	cmd.Flags().BoolVar(&how.Replace, "replace", false, "replace the tables and report of another scenario in DIR; its runs are kept")
	cmd.Flags().BoolVar(&how.Refresh, "refresh", false, "make again the runs in DIR that another build of cdnlab made")
	addSetFlag(cmd, &options)
	addNoSkipFlag(cmd)
	return cmd
}

// addNoSkipFlag accepts a flag that does nothing, since scripts may give it.
func addNoSkipFlag(cmd *cobra.Command) {
	cmd.Flags().Bool("no-skip", false, "play every packet; the packet model always does, so this changes nothing")
	cobra.CheckErr(cmd.Flags().MarkHidden("no-skip"))
}

func addSetFlag(cmd *cobra.Command, options *scenarios.Options) {
	cmd.Flags().StringArrayVar(&options.Set, "set", nil, "give a dotted key a YAML value, as `KEY=VALUE`; may be repeated")
}

func note(text string) { fmt.Fprintln(os.Stderr, text) }

func warn(warning string) { fmt.Fprintln(os.Stderr, "warning:", warning) }

func printSummary(summary *results.Summary) error {
	if err := summary.Print(os.Stdout); err != nil {
		return err
	}
	const mostNamed = 10
	for _, run := range summary.Unfinished[:min(len(summary.Unfinished), mostNamed)] {
		fmt.Fprintln(os.Stderr, run)
	}
	if more := len(summary.Unfinished) - mostNamed; more > 0 {
		fmt.Fprintf(os.Stderr, "… and %d more, which the report lists\n", more)
	}
	_, err := fmt.Println("\nReport:", summary.Report)
	return err
}

// progressBar returns nil unless standard error is a terminal.
func progressBar() func(done, total int) {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return nil
	}
	var bar *progressbar.ProgressBar
	return func(done, total int) {
		if bar == nil || bar.GetMax() != total {
			bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription("runs"),
				progressbar.OptionShowCount(), progressbar.OptionSetRenderBlankState(true),
				progressbar.OptionClearOnFinish())
		}
		_ = bar.Set(done) // a bar that cannot be drawn is no reason to stop
	}
}
