package cost

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/cdnlab/cdnlab/internal/input"
)

// Print writes the work of each point's runs, and the total for the workers that
// [Estimate.Fit] chose or, without that, for one per CPU.
func (e *Estimate) Print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	// Only some studies have requests, and only the packet model has packet-hops.
	line := func(text, requests, packetHops, rest string) {
		fmt.Fprintln(table,
			text+If(e.Total.Requests > 0, requests, "")+If(e.Total.PacketHops > 0, packetHops, "")+rest)
	}
	line(strings.TrimSpace(e.title)+"\n\npoint\trepeats", "\trequests a run", "\tpacket-hops a run",
		"\ttime a run\tmemory a run")
	var longest float64
	for _, p := range e.Points {
		longest = max(longest, p.Seconds)
		line(fmt.Sprintf("%s\t%d", cmp.Or(p.name, "(no sweep)"), e.repeats),
			"\t"+input.Count(p.Requests), "\t"+If(p.PacketHops > 0, "~"+roughly(p.PacketHops), "-"),
			"\t~"+roughTime(p.Seconds)+"\t~"+roughBytes(ProgramBytes+float64(p.Memory)))
	}
	line(fmt.Sprintf("\nRuns: %s.", input.Count(e.Runs)),
		fmt.Sprintf(" Requests: %s.", input.Count(e.Total.Requests)),
		fmt.Sprintf(" Packet-hops: roughly %s.", roughly(e.Total.PacketHops)), "")
	fmt.Fprintf(table,
		"CPU time: roughly %s, the report included.\nWith %d at a time: roughly %s, and %s of memory.\n",
		roughTime(e.Total.Seconds+e.report), e.workers,
		roughTime(max(e.Total.Seconds/float64(e.workers), longest)+e.report),
		roughBytes(max(e.peak(e.workers), e.peak(1)+e.reportMemory)))
	if e.mostRepeats > e.repeats {
		fmt.Fprintf(table, "That is for the fewest repeats; the precision may take up to %d.\n", e.mostRepeats)
	}
	return table.Flush()
}

// roughly writes a number to two figures.
func roughly(number float64) string {
	if number < 9.95 {
		return strconv.FormatFloat(number, 'g', 2, 64)
	}
	scale := int64(1)
	for number = min(number, 1e18); number >= 100; number /= 10 {
		scale *= 10
	}
	return input.Count(int64(math.Round(number)) * scale)
}

func roughTime(seconds float64) string {
	switch {
	case seconds < 100:
		return roughly(max(seconds, 0.01)) + " s"
	case seconds < 100*60:
		return roughly(seconds/60) + " min"
	case seconds < 48*3600:
		return roughly(seconds/3600) + " h"
	}
	return roughly(seconds/(24*3600)) + " days"
}

func roughBytes(bytes float64) string {
	if bytes < 995e6 {
		return roughly(bytes/1e6) + " MB"
	}
	return roughly(bytes/1e9) + " GB"
}
