package main

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/netmodel/topology"
	"github.com/cdnlab/cdnlab/scenarios"
	"github.com/cdnlab/cdnlab/sim"
)

func topologyCommand() *cobra.Command {
	var convention string
	var reader topology.Reader
	stats := statsCommand(
		"Count a topology's nodes, links and components, and measure its distances",
		"  cdnlab topology stats as.txt --json\n  cdnlab topology stats as.txt --convention kangasharju",
		func(path string) (any, error) {
			file, err := reader.Read(path)
			if err != nil {
				return nil, err
			}
			for _, warning := range file.Warnings {
				warn(path + ": " + warning)
			}
			return file.StatsBy(convention)
		})
	stats.Flags().StringVar(&convention, "convention", "usual",
		"count by `NAME`: usual, or kangasharju, where a loop is a neighbour and means divide by n²")
	convert := convertCommand(
		"Write a topology as an edge list, with its rates, delays and ASes",
		"  cdnlab topology convert Geant2012.graphml -o geant.txt",
		func(path string) (func(io.Writer) error, []string, error) {
			file, err := reader.Read(path)
			if err != nil {
				return nil, nil, err
			}
			return file.Graph.Write, slices.Concat(file.Assumed, file.Warnings), nil
		})
	for _, cmd := range []*cobra.Command{stats, convert} {
		formatFlag(cmd, &reader.Format, topology.Formats())
		cmd.Flags().Func("delay-per-length", "give a link a delay of `TIME` for each unit of its length, such as 5us", func(text string) error {
			delay, err := units.ParseDuration(text)
			reader.DelayPerLength = sim.Time(delay)
			return err
		})
	}
	return group("topology", "Inspect, convert or generate a graph of routers and links", stats, convert, generateCommand(
		"Draw a topology, and write it as an edge list",
		"  cdnlab topology generate --model two-level --nodes 5000 --seed 7 -o routers.txt",
		scenarios.TopologyFlags(), scenarios.GenerateTopology))
}
