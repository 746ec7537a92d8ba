package main

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/cdnlab/cdnlab/internal/atomicfile"
	"github.com/cdnlab/cdnlab/scenarios"
)

// writeOutput writes to the file that -o names or, for none or "-", to standard output.
func writeOutput(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(os.Stdout)
	}
	return writeWhole(path, write)
}

// writeWhole writes a file that appears whole or not at all. An interruption ends the
// program, and leaves no part of it.
func writeWhole(path string, write func(io.Writer) error) error {
	interrupted, written := make(chan os.Signal, 1), make(chan error, 1)
	signal.Notify(interrupted, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(interrupted)
	go func() { written <- atomicfile.Output(path, write) }()
	select {
	case err := <-written:
		return err
	case <-interrupted:
		atomicfile.Abandon()
		return fmt.Errorf("%w: %s: interrupted while writing", scenarios.ErrIncomplete, path)
	}
}

// checkNotRead refuses an output file that is also one of the inputs.
func checkNotRead(inputs []string, outputs ...string) error {
	for _, in := range inputs {
		for _, out := range outputs {
			if sameFile(in, out) {
				return fmt.Errorf("%s: this file is being read; write to another", out)
			}
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
