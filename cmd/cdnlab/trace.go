package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/scenarios"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

func traceCommand() *cobra.Command {
	return group("trace", "Inspect, convert or generate a log of requests", traceStatsCommand(), traceConvertCommand(), traceGenerateCommand())
}

func traceStatsCommand() *cobra.Command {
	reader := traces.Reader{OnSkipped: warn}
	var part traces.Excerpt
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "stats FILE...",
		Short: "Count a log's requests, objects, clients, bytes and skipped lines",
		Long: `Count a log's requests, objects, clients, bytes and skipped lines, and say which
format it has and what was assumed. Give all the rotated files, or - for standard input.`,
		Example: `  cdnlab trace stats access.log* --json
  cdnlab trace stats edge.log --statuses 200,206,304 --log-format '$msec $remote_addr "$request" $status $bytes_sent'`,
		Args: someFiles,
		RunE: func(_ *cobra.Command, paths []string) error {
			stats, err := reader.Stats(part, paths...)
			if err != nil {
				return err
			}
			for _, warning := range stats.Warnings {
				warn(paths[0] + ": " + warning)
			}
			return printFields(stats, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	readerFlags(cmd, &reader)
	excerptFlags(cmd, &part)
	return cmd
}

func traceConvertCommand() *cobra.Command {
	var reader traces.Reader
	var part traces.Excerpt
	var out traceOutput
	var path string
	cmd := &cobra.Command{
		Use:   "convert FILE...",
		Short: "Write a log's requests in time order, as plain CSV or for another tool",
		Example: `  cdnlab trace convert access.log* --from 9h --span 1h -o morning.csv
  cdnlab trace convert access.log --to oracle-general -o access.bin`,
		Args: someFiles,
		RunE: func(_ *cobra.Command, paths []string) error {
			if err := out.check(path, append([]string{reader.SizesFile}, paths...)); err != nil {
				return err
			}
			whole, err := reader.ReadLog(paths...)
			if err != nil {
				return err
			}
			defer whole.Close()
			tellOf(whole, paths[0])
			if out.log, err = whole.Excerpt(part); err != nil {
				return err
			}
			return writeOutput(path, out.Write)
		},
	}
	cmd.Flags().StringVarP(&path, "output", "o", "", "write to `FILE`, not to standard output")
	out.flags(cmd)
	readerFlags(cmd, &reader)
	excerptFlags(cmd, &part)
	return cmd
}

// tellOf says how a log was read, and what may be amiss with that.
func tellOf(log *traces.Log, name string) {
	stats := log.Stats()
	note(name + ": read as " + stats.ReadAs)
	for _, warning := range []string{log.Skipped(), log.Assumed()} {
		if warning != "" {
			warn(warning)
		}
	}
	for _, warning := range stats.Warnings {
		warn(name + ": " + warning)
	}
}

func traceGenerateCommand() *cobra.Command {
	var out traceOutput
	var cmd *cobra.Command
	cmd = generateCommand(
		"Draw a workload, and write it as plain CSV or for another tool",
		"  cdnlab trace generate --model zipf --exponent 0.9 --requests 1e6 --to time-id-size -o zipf.tr",
		scenarios.WorkloadFlags(),
		func(values map[string]string) (_ *traceOutput, err error) {
			if err = out.check(cmd.Flag("output").Value.String(), nil); err == nil {
				out.log, err = scenarios.GenerateWorkload(values)
			}
			return &out, err
		})
	cmd.PostRunE = func(*cobra.Command, []string) error { return out.log.Close() }
	out.flags(cmd)
	return cmd
}

func someFiles(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return usageError(cmd, fmt.Errorf("%s needs a file, or - for standard input", cmd.CommandPath()))
	}
	return nil
}

// traceOutput is a log and the form in which to write it.
type traceOutput struct {
	log           *traces.Log
	format, sizes string
}

func (o *traceOutput) flags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&o.format, "to", "csv", "write `FORMAT`: "+strings.Join(traces.OutputFormats(), ", "))
	cmd.Flags().StringVar(&o.sizes, "sizes-output", "", "write each object's number and size to `FILE`, which --to cdnsim needs")
}

// check refuses before anything is read, or overwritten.
func (o *traceOutput) check(path string, inputs []string) error {
	switch {
	case !slices.Contains(traces.OutputFormats(), o.format):
		return fmt.Errorf("--to: %w", input.Unknown("format", o.format, traces.OutputFormats()))
	case o.format == "cdnsim" && o.sizes == "":
		return errors.New("--to cdnsim: its traffic has no sizes; add --sizes-output website")
	case o.sizes != "" && (strings.HasSuffix(o.format, "csv") || o.format == "clf"):
		return fmt.Errorf("--sizes-output: it numbers the objects, which %s names; leave it out, or choose another format with --to", o.format)
	case o.sizes != "" && (filepath.Clean(o.sizes) == filepath.Clean(path) || sameFile(o.sizes, path)):
		return errors.New("--sizes-output: this is also --output; name another file")
	}
	return checkNotRead(inputs, path, o.sizes)
}

func (o *traceOutput) Write(w io.Writer) error {
	if err := o.log.WriteAs(w, o.format); err != nil || o.sizes == "" {
		return err
	}
	return writeOutput(o.sizes, o.log.WriteSizes)
}

// readerFlags adds the flags that say how to read a file of requests.
func readerFlags(cmd *cobra.Command, reader *traces.Reader) {
	flags := cmd.Flags()
	formatFlag(cmd, &reader.Format, traces.Formats())
	flags.StringVar(&reader.LogFormat, "log-format", "", "split lines by `TEMPLATE`, the log_format of nginx or the LogFormat of Apache that wrote them")
	flags.Func("statuses", "take the lines with these `CODES` for requests, such as 200,206,304 (default 200)", func(text string) (err error) {
		reader.Statuses, err = units.ParseStatuses(text)
		return err
	})
	flags.StringVar(&reader.Columns, "columns", "", "choose columns or fields by name or number, with `PAIRS` such as time=ts,object=3,host=none")
	flags.StringVar(&reader.TimeFormat, "time-format", "", "read times in `FORM`: "+strings.Join(traces.TimeFormats(), ", ")+" (default: by content)")
	flags.StringVar(&reader.SizesFile, "sizes-file", "", "take sizes from `FILE`, with an object's name and bytes on each line")
	flags.Func("object-size", "give every object `SIZE`, such as 10kB", func(text string) (err error) {
		reader.ObjectSize, err = positive(units.ParseSize(text))
		return err
	})
}

// excerptFlags adds the flags that cut a log and change its speed.
func excerptFlags(cmd *cobra.Command, part *traces.Excerpt) {
	flags := cmd.Flags()
	flags.Func("from", "start at `TIME` after the first request, such as 9h", func(text string) error {
		from, err := units.ParseDuration(text)
		part.From = sim.Time(from)
		return err
	})
	flags.Func("span", "take only `TIME` of the log, such as 30min", func(text string) error {
		span, err := positive(units.ParseDuration(text))
		part.Span = sim.Time(span)
		return err
	})
	flags.Func("speed", "play the log `N` times faster", func(text string) (err error) {
		part.Speed, err = positive(units.ParseNumber(text))
		return err
	})
}

func positive[T int64 | float64](value T, err error) (T, error) {
	if err == nil && value <= 0 {
		err = errors.New("give a value above 0")
	}
	return value, err
}
