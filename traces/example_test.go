package traces_test

import (
	"errors"
	"fmt"
	"io"

	"github.com/cdnlab/cdnlab/traces"
)

func Example() {
	log, err := traces.ReadLog("testdata/example.txt")
	if err != nil {
		panic(err)
	}
	defer log.Close()
	fmt.Println(log.Skipped())
	for requests := log.Requests(); ; {
		r, err := requests.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			panic(err)
		}
		fmt.Printf("client %d asks for %d bytes\n", r.Client, log.Site().Sizes()[r.Object])
	}
	// Output:
	// testdata/example.txt: skipped 1 of 4 lines (1 not modified); first at line 3; ranges and revalidations count with --statuses 200,206,304 (workload.statuses in a scenario)
	// client 0 asks for 512 bytes
	// client 1 asks for 2000 bytes
	// client 0 asks for 2000 bytes
}
