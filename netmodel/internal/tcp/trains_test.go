package tcp

import (
	"testing"

	"github.com/cdnlab/cdnlab/sim"
)

func newForecast(cfg *Config, toClient bool, path Path) *Forecast {
	f := &Forecast{Path: path}
	f.Reset(cfg, toClient)
	f.Reroute()
	return f
}

func TestTrainsArriveWhenTheirSegmentsWould(t *testing.T) {
	rng := sim.Streams{Seed: 1}.Stream("trains")
	pick := func(options ...int64) int64 { return options[rng.IntN(len(options))] }
	anyPath := func() Path {
		return Path{sim.Time(pick(1e3, 1e6, 15e6, 90e6)), []float64{8 / float64(pick(1, 10, 100)), 0.08}}
	}
	for trial := range 400 {
		cfg := Config{MSS: 1000, InitialWindow: pick(1, 3, 10, 2000), Congestion: cubic}
		cfg.Window = 1_025_000 + rng.Int64N(5_000_000)
		if rng.IntN(2) == 0 {
			cfg.Congestion = newReno
		}
		toClient, path := rng.IntN(4) > 0, anyPath()
		trains, segments := newForecast(&cfg, toClient, path), newForecast(&cfg, toClient, path)
		segments.inTrains = false
		var ready sim.Time
		for write := range 8 {
			bytes := pick(1, 1000, 1000) * (1 + rng.Int64N(pick(10, 3000, 30_000)))
			got, want := trains.Send(ready, bytes), segments.Send(ready, bytes)
			if got != want || trains.Flight() != segments.Flight() {
				t.Fatalf("trial %d, write %d: arrives at %d with a window of %d, want %d and %d",
					trial, write, got, trains.Flight(), want, segments.Flight())
			}
			switch rng.IntN(8) {
			case 0, 1, 2:
				ready = want + sim.Time(pick(0, 1e6, 50e6, 5e9))
			case 3:
				window := pick(7, 500, 1500)
				trains.Limit(window)
				segments.Limit(window)
			case 4:
				trains.Path = anyPath()
				segments.Path = trains.Path
				trains.Reroute()
				segments.Reroute()
			}
		}
	}
}

// Each of these windows has a million segments or more, and so as many ACKs on their way.
func TestALargeWindowTakesFewSteps(t *testing.T) {
	for _, cfg := range []Config{
		{MSS: 1000, InitialWindow: 10, Window: 1 << 30, Congestion: cubic},
		{MSS: 999, InitialWindow: 3, Window: 1 << 30, Congestion: newReno},
		{MSS: 100, InitialWindow: 10_000, Window: 1 << 28, Congestion: cubic},
	} {
		for _, delay := range []sim.Time{10 * sim.Millisecond, 100 * sim.Millisecond} {
			f := newForecast(&cfg, true, Path{delay, []float64{0.008}})
			f.Send(f.Send(0, 20e9)+sim.Second, 20e9)
			if f.alone > 2000 || cap(f.acks) > 256 {
				t.Errorf("%+v, delay %v: %d single segments, and room for %d runs of ACKs",
					cfg, delay, f.alone, cap(f.acks))
			}
		}
	}
}
