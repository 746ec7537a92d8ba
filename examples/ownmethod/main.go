// Ownmethod adds a placement method, a cache policy and a routing strategy to
// cdnlab from a module of its own, and sweeps them beside built-in ones.
// From this folder:
//
//	go run . [-o DIR] [KEY=VALUE]...
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/cdnlab/cdnlab/scenarios"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/surrogate/placement"
	"github.com/cdnlab/cdnlab/surrogate/routing"
)

func main() {
	dir := flag.String("o", "out", "the results folder")
	flag.Parse()
	scenario, err := scenarios.Load("study.yaml", scenarios.Options{
		Placements:     map[string]placement.Method{"densest": densest{}},
		Caches:         map[string]cache.Factory{"largest-first": newLargestFirst},
		Routings:       map[string]routing.Strategy{"nearest-copy": nearestCopy{}},
		MethodsVersion: "1", // change it with the methods, or old runs are reused
		Set:            flag.Args(),
	})
	if err != nil {
		log.Fatal(err)
	}
	summary, err := scenario.Run(context.Background(), *dir, scenarios.RunOptions{})
	if err != nil {
		log.Fatal(err)
	}
	if err := summary.Print(os.Stdout); err != nil {
		log.Fatal(err)
	}
	fmt.Println("Report:", summary.Report)
}
