package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/cmd/internal/missratio"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/results/report"
	"github.com/cdnlab/cdnlab/traces"
)

const (
	admitAll      = "always"
	admitSecond   = "second-request"
	maxCurveSteps = 100
	maxRemembered = 50_000_000
)

type cacheOptions struct {
	policies, sizes []string
	admit, plot     string
	curve, remember int
	seed            uint64
	asJSON          bool
	reader          traces.Reader
}

func cacheCommand() *cobra.Command {
	var o cacheOptions
	cmd := &cobra.Command{
		Use:   "cache TRACE... --policy NAME --size SIZE",
		Short: "Replay a trace through a cache, with no network, and count the misses",
		Long: `Replay a trace through a cache, with no network, and count the misses.
TRACE is any log or trace that "cdnlab trace stats" reads, or its rotated files.
Its requests are played in order of time.
Several policies or sizes give a row for each pair, as CSV or a JSON array.
Belady's rule knows the future, but is optimal only if all objects have one size.`,
		Example: `  cdnlab cache access.log --policy lru --size 128MiB --json
  cdnlab cache access.log --policy lru,s3-fifo,belady --size 1GiB --curve 8 --plot curve.png`,
		Args: someFiles,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("remember") && o.admit != admitSecond {
				return errors.New("--remember: it sizes the filter that admits objects; add --admit " + admitSecond)
			}
			if cmd.Flags().Changed("curve") && (o.curve < 2 || o.curve > maxCurveSteps || len(o.sizes) != 1) {
				return fmt.Errorf("--curve: give 2 to %d steps and one --size, the largest; or list every size in --size", maxCurveSteps)
			}
			return o.run(args)
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&o.policies, "policy", []string{"lru"}, "evict by `NAME`, or by each of a list: "+strings.Join(missratio.Policies(), ", "))
	flags.StringSliceVar(&o.sizes, "size", nil, "hold `SIZE` bytes, such as 128MiB, or each of a list")
	flags.IntVar(&o.curve, "curve", 0, "try `N` sizes, in equal steps up to --size")
	flags.StringVar(&o.admit, "admit", admitAll, "store a missed object `WHEN`: "+admitAll+", or on its "+admitSecond)
	flags.IntVar(&o.remember, "remember", 1_000_000, "remember a first request for at least `N` other objects")
	flags.Uint64Var(&o.seed, "seed", 1, "seed the random policy with `N`")
	flags.StringVar(&o.plot, "plot", "", "draw the miss-ratio curve in `FILE`: .png, .svg or .pdf")
	flags.BoolVar(&o.asJSON, "json", false, "print JSON")
	readerFlags(cmd, &o.reader)
	cobra.CheckErr(cmd.MarkFlagRequired("size"))
	return cmd
}

func (o cacheOptions) run(paths []string) error {
	draw, err := plotFormat(o.plot)
	if err != nil {
		return err
	}
	if err := checkNotRead(append([]string{o.reader.SizesFile}, paths...), o.plot); err != nil {
		return err
	}
	options, err := o.parse()
	if err != nil {
		return err
	}
	options.Reader.OnSkipped, options.Reader.OnAssumed = warn, warn
	options.Reader.OnRead = func(how string) { note(paths[0] + ": read as " + how) }
	options.OnLog = func(log *traces.Log) {
		if tellOf(log, paths[0]); log.Enlarged() != "" {
			warn(log.Enlarged())
		}
	}
	rows, err := missratio.Replay(paths, options)
	if err != nil {
		return err
	}
	if err := o.print(rows); err != nil || draw == nil {
		return err
	}
	picture, err := draw(missratio.Figure(rows))
	if err == nil {
		err = writeWhole(o.plot, func(w io.Writer) error {
			_, err := w.Write(picture)
			return err
		})
	}
	if err != nil {
		return fmt.Errorf("--plot: %w", err)
	}
	return nil
}

// parse checks the flags, and says which one is wrong.
func (o cacheOptions) parse() (missratio.Options, error) {
	options := missratio.Options{Policies: o.policies, Seed: o.seed, Reader: o.reader}
	if len(o.policies) == 0 || len(o.sizes) == 0 {
		return options, errors.New("--policy and --size cannot be empty; try --policy lru --size 128MiB")
	}
	for _, text := range o.sizes {
		size, err := units.ParseSize(text)
		if err != nil {
			return options, fmt.Errorf("--size: %w", err)
		}
		if size <= 0 {
			return options, fmt.Errorf("--size: a cache of %s holds nothing; give a size such as 128MiB", text)
		}
		options.Sizes = append(options.Sizes, size)
	}
	if o.curve > 0 {
		options.Sizes = missratio.EqualSteps(options.Sizes[0], o.curve)
	}
	if err := missratio.CheckPolicies(o.policies); err != nil {
		return options, fmt.Errorf("--policy: %w", err)
	}
	switch {
	case o.admit == admitAll:
	case o.admit != admitSecond:
		return options, fmt.Errorf("--admit: %w", input.Unknown("rule", o.admit, []string{admitAll, admitSecond}))
	case o.remember < 1 || o.remember > maxRemembered:
		return options, fmt.Errorf("--remember: %d is out of range; give 1 to %s objects",
			o.remember, input.Count(maxRemembered))
	default:
		options.Remember = o.remember
	}
	return options, nil
}

func (o cacheOptions) print(rows []missratio.Row) error {
	switch single := len(rows) == 1 && o.curve == 0; {
	case single:
		return printFields(rows[0], o.asJSON)
	case o.asJSON:
		return json.NewEncoder(os.Stdout).Encode(rows)
	}
	_, err := os.Stdout.Write(missratio.Table(rows).CSV())
	return err
}

// plotFormat returns what draws a file of that name, or nil for no name.
func plotFormat(path string) (func(report.Figure) ([]byte, error), error) {
	draw := map[string]func(report.Figure) ([]byte, error){
		".png": report.Figure.PNG, ".svg": report.Figure.SVG, ".pdf": report.Figure.PDF,
	}[strings.ToLower(filepath.Ext(path))]
	if draw == nil && path != "" {
		return nil, fmt.Errorf("--plot: %s names no known format; end it in .png, .svg or .pdf", path)
	}
	return draw, nil
}
