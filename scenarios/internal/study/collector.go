package study

import (
	"errors"
	"io"
	"math/bits"

	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/surrogate"
)

// A Collector watches one simulation of a CDN, and changes nothing in it. It turns
// the events of requests' lives into metrics, curves or tables.
type Collector interface {
	// Kinds returns the kinds of event that Observe wants, joined with |. Kinds that no
	// collector wants cost nothing.
	Kinds() surrogate.EventKind
	// Observe is told of each such event, those of the warm-up too. It must not keep e.
	Observe(e *surrogate.Event)
	// Collect adds to the run's result, whose maps are not nil.
	Collect(end *Ending, result *Result)
}

// An Ending is the state in which a simulation ends.
type Ending struct {
	// Servers has what each surrogate, then each origin, did for the measured requests.
	Servers []surrogate.Totals
	Network netmodel.Network
}

// A Log is a Collector that writes a file as it watches.
type Log interface {
	Collector
	// File returns the file's name.
	File() string
	// Start comes before the first event. The function that it returns comes after the
	// last, and reports any error in writing.
	Start(w io.Writer) (finish func() error)
}

// An Inventory is a Collector that is also told, when the requests are over, which
// objects each surrogate holds.
type Inventory interface {
	Collector
	Held(surrogate int, objects []int32)
}

// Watch calls simulate, with a CDN that tells the collectors of its events and with
// the logs among them open.
func Watch(cdn *surrogate.Config, collectors []Collector, files Files, simulate func() error) error {
	listen(cdn, collectors)
	for _, c := range collectors {
		if log, ok := c.(Log); ok {
			inner := simulate
			simulate = func() error {
				return files.Write(log.File(), func(w io.Writer) error {
					finish := log.Start(w)
					return errors.Join(inner(), finish())
				})
			}
		}
	}
	return simulate()
}

func listen(cdn *surrogate.Config, collectors []Collector) {
	var byKind [8][]Collector // by the kind's bit
	var inventories []Inventory
	for _, c := range collectors {
		cdn.WatchOnly |= c.Kinds()
		for bit := range byKind {
			if c.Kinds()&(1<<bit) != 0 {
				byKind[bit] = append(byKind[bit], c)
			}
		}
		if inventory, ok := c.(Inventory); ok {
			inventories = append(inventories, inventory)
		}
	}
	if cdn.WatchOnly != 0 {
		current := new(surrogate.Event) // one for all events, or each would be allocated
		cdn.Watch = func(e surrogate.Event) {
			*current = e
			for _, c := range byKind[bits.TrailingZeros8(uint8(e.Kind))] {
				c.Observe(current)
			}
		}
	}
	if inventories != nil {
		cdn.Held = func(surrogate int, objects []int32) {
			for _, inventory := range inventories {
				inventory.Held(surrogate, objects)
			}
		}
	}
}
