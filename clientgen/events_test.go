package clientgen

import (
	"io"
	"math"
	"slices"
	"testing"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/traces"
)

type listed []traces.Request

func (l *listed) Next() (traces.Request, error) {
	if len(*l) == 0 {
		return traces.Request{}, io.EOF
	}
	r := (*l)[0]
	*l = (*l)[1:]
	return r, nil
}

func steady(t *testing.T, requests int, window sim.Time) listed {
	return drain(t)(Zipf{Exponent: 1, Requests: requests, Clients: 5, Window: window}.Source(10, seeded(1)))
}

func TestCrowdFollowsItsRate(t *testing.T) {
	// The rate in each second, as a share of the peak's, from the start at 2 s.
	trapezium := []float64{0.125, 0.375, 0.625, 0.875, 1, 1, 1, 0.875, 0.625, 0.375, 0.125}
	for _, c := range []struct {
		ramp, span sim.Time
		shares     []float64
	}{{4, 20, trapezium}, {4, 5, trapezium[:3]}, {4, 8, trapezium[:6]}, {4, 11, trapezium[:9]}, {0, 20, even(3)}} {
		crowd := FlashCrowd{
			Start: 2 * sim.Second, Ramp: c.ramp * sim.Second, Duration: 3 * sim.Second, Span: c.span * sim.Second,
			Rate: 8000, Clients: 5, Objects: []int32{10, 11},
		}
		usual := steady(t, 1000, crowd.Span)
		var kept listed
		seconds, objects, clients := make([]float64, len(c.shares)), make([]float64, 2), make([]float64, 5)
		all := drain(t)(crowd.Source(new(usual), seeded(2)))
		for _, r := range all {
			if r.Object < 10 {
				kept = append(kept, r)
				continue
			}
			seconds[r.Time/sim.Second-2]++
			objects[r.Object-10]++
			clients[r.Client]++
		}
		want := 0
		for _, share := range c.shares {
			want += int(8000 * share)
		}
		if len(all) != 1000+want || crowd.Requests() != int64(want) || !slices.Equal(kept, usual) {
			t.Errorf("%+v: %d requests, %d promised; want %d and the usual ones unchanged", crowd, len(all)-1000, crowd.Requests(), want)
		}
		fits(t, "seconds", seconds, c.shares)
		fits(t, "objects", objects, even(2))
		fits(t, "clients", clients, even(5))
	}
}

func TestDailyFollowsItsCosine(t *testing.T) {
	for _, swing := range []float64{0.3, 1} {
		daily := Daily{Swing: swing, Peak: 20 * sim.Hour, Period: 24 * sim.Hour, Span: 37 * sim.Hour}
		hours, want := make([]float64, 37), make([]float64, 37)
		for _, r := range drain(t)(daily.Source(new(steady(t, 200_000, daily.Span)))) {
			hours[r.Time/sim.Hour]++
		}
		for minute := range 37 * 60 {
			want[minute/60] += 1 + swing*math.Cos(2*math.Pi*((float64(minute)+0.5)/60-20)/24)
		}
		fits(t, "hours", hours, want)
	}
}

func TestDailyInvertsItsLoad(t *testing.T) {
	rng := seeded(3)
	for range 2000 {
		d := Daily{Swing: min(1, 2*rng.Float64()), Peak: sim.Time(rng.Int64N(1e14)), Period: sim.Time(math.Pow(10, 6+9*rng.Float64()))}
		load := 1e14 * rng.Float64()
		if got := d.load(d.timeOf(load, 0)); math.Abs(got-load) > 10 {
			t.Fatalf("%+v: a load of %.0f comes back as %.0f", d, load, got)
		}
	}
}

func TestDriftHasItsHalfLife(t *testing.T) {
	const n = 40_000
	var roll listed
	for hour := range sim.Time(4) {
		for k := range int32(n) {
			roll = append(roll, traces.Request{Time: hour * sim.Hour, Object: k})
		}
	}
	all := drain(t)(Drift{HalfLife: sim.Hour, Objects: n}.Source(&roll, seeded(4)))
	for hour := range 4 {
		same, seen := 0.0, map[int32]bool{}
		for k, r := range all[hour*n:][:n] {
			if seen[r.Object] = true; int(r.Object) == k {
				same++
			}
		}
		if want := math.Exp2(-float64(hour)); math.Abs(same/n-want) > 0.01 || len(seen) != n {
			t.Errorf("after %d h, %.3f of %d distinct objects kept their place; want %.3f of %d", hour, same/n, len(seen), want, n)
		}
	}
}

func TestDriftOverALongGapIsOneShuffle(t *testing.T) {
	const n = 100_000
	var roll listed
	for _, hour := range []sim.Time{0, 9, 10, 100_000} {
		for k := range int32(n) {
			roll = append(roll, traces.Request{Time: hour * sim.Hour, Object: k})
		}
	}
	source, err := Drift{HalfLife: sim.Hour, Objects: n}.Source(&roll, seeded(4))
	all := drain(t)(source, err)
	for i, halfLives := range []float64{9, 1, 99_990} {
		same, seen := 0.0, map[int32]bool{}
		for k, r := range all[(i+1)*n:][:n] {
			seen[r.Object] = true
			if r.Object == all[i*n+k].Object {
				same++
			}
		}
		want := 1 + (n-1)*math.Exp2(-halfLives)
		if math.Abs(same-want) > 4*math.Sqrt(want) || len(seen) != n {
			t.Errorf("over %v half-lives, %v of %d distinct objects kept their place; want %.0f of %d",
				halfLives, same, len(seen), want, n)
		}
	}
	if got, want := float64(source.(*driftSource).swaps), n+n*math.Ln2/2; math.Abs(got/want-1) > 0.01 {
		t.Errorf("%v swaps were played, want %.0f", got, want)
	}
}

func TestDriftForeseesItsSwaps(t *testing.T) {
	zipf := Zipf{Requests: 4000, Clients: 1, Window: 4000 * sim.Second}
	for _, halfLife := range []sim.Time{sim.Millisecond, 100 * sim.Millisecond, sim.Second, 20 * sim.Second} {
		requests, err := zipf.Source(200, seeded(1))
		if err != nil {
			t.Fatal(err)
		}
		drift := Drift{HalfLife: halfLife, Objects: 200}
		source, err := drift.Source(requests, seeded(2))
		drain(t)(source, err)
		got, want := float64(source.(*driftSource).swaps), drift.Swaps(zipf.Window, 4000)
		if math.Abs(got/want-1) > 0.05 {
			t.Errorf("a half-life of %v took %v swaps, and %.0f were foreseen", halfLife, got, want)
		}
	}
	brief := Drift{HalfLife: sim.Millisecond, Objects: 100_000}
	if few, many := brief.ValidateFor(sim.Hour, 200), brief.ValidateFor(sim.Hour, 1e6); few != nil || many == nil {
		t.Errorf("few requests give the error %v, and many %v", few, many)
	}
}

func TestBadEventsAreRefused(t *testing.T) {
	one := []int32{0}
	for i, err := range []error{
		FlashCrowd{Start: 9, Duration: 1, Span: 9, Clients: 1, Objects: one}.Validate(),
		FlashCrowd{Span: 9, Clients: 1, Objects: one}.Validate(),
		FlashCrowd{Duration: 1, Span: 9, Clients: 1}.Validate(),
		FlashCrowd{Duration: 1, Span: 9, Rate: math.NaN(), Clients: 1, Objects: one}.Validate(),
		Daily{Swing: 1.1, Period: 1, Span: 1}.Validate(),
		Daily{Swing: 0.5, Span: 1}.Validate(),
		Daily{Swing: 1, Peak: 12 * sim.Hour, Period: 24 * sim.Hour, Span: sim.Second}.Validate(),
		Drift{Objects: 1}.Validate(0),
		Drift{HalfLife: 1, Objects: 1000}.Validate(sim.Hour),
	} {
		if err == nil {
			t.Errorf("case %d is accepted", i)
		}
	}
}
