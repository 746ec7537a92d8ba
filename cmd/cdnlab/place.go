package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cdnlab/cdnlab/cmd/internal/place"
	"github.com/cdnlab/cdnlab/surrogate/placement"
)

func placeCommand() *cobra.Command {
	var (
		o      = place.Options{Warn: warn}
		name   string
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "place PROBLEM.json --method NAME",
		Short: "Place objects on nodes, with no simulation, and print the cost",
		Example: `  cdnlab place problem.json --method refined --bound
  cdnlab place problem.json --method random --seed 7 --json`,
		Args: arguments(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("iterations") && !o.Bound {
				return errors.New("--iterations: it sets the effort of the lower bound; add --bound")
			}
			if o.Iterations < 0 {
				return fmt.Errorf("--iterations: %d is negative; give a positive number, or 0 for the default", o.Iterations)
			}
			method, err := placement.Lookup(name)
			if err != nil {
				return fmt.Errorf("--method: %w", err)
			}
			result, err := place.Solve(args[0], method, o)
			if err != nil {
				return err
			}
			return printPlacement(result, asJSON)
		},
	}
	cmd.Flags().StringVar(&name, "method", "", "place by `NAME`: "+strings.Join(placement.Names(), ", "))
	cmd.Flags().Uint64Var(&o.Seed, "seed", 1, "seed random choices and ties with `N`")
	cmd.Flags().BoolVar(&o.Bound, "bound", false, "also give a cost that no placement can beat")
	cmd.Flags().IntVar(&o.Iterations, "iterations", 0, "improve the bound `N` times (default: by the problem's size)")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	cobra.CheckErr(cmd.MarkFlagRequired("method"))
	return cmd
}

func printPlacement(r place.Result, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(os.Stdout).Encode(r)
	}
	out := bufio.NewWriter(os.Stdout)
	fmt.Fprintln(out, "cost", r.Cost)
	if r.LowerBound != nil {
		fmt.Fprintln(out, "lower_bound", *r.LowerBound)
	}
	for node, objects := range r.Stored {
		fmt.Fprintf(out, "node %d stores %v\n", node, objects)
	}
	return out.Flush()
}
