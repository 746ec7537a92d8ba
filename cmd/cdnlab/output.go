package main

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// writeOutput writes to the file that -o names or, for none or "-", to standard output.
func writeOutput(path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(os.Stdout)
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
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
