package clock

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

func TestDatesAgreeWithPackageTime(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for layout, format := range map[string]string{
		time.RFC3339: "", time.RFC3339Nano: "", time.RFC1123Z: "", time.RubyDate: "", time.ANSIC: "", time.DateTime: "", CLFLayout: "",
		"2006-01-02 15:04:05.999999 -0700 UTC": "", "2006-01-02 15:04:05,000-07": "", "2006/1/2 15:04": "", "20060102150405": "",
		"20060102T150405Z0700": "", "2.1.2006 15:04:05": "", "January 2, 2006 3:04:05 PM": "", "02-Jan-06 15:04:05": "", "2006-01-02": "",
		"Mon Jan 02 2006 15:04:05 GMT-0700 (Local)": "", "[02/Jan/2006:15:04:05.000 -0700]": "",
		"02/01/2006 15:04:05": "day-first", "1/2/06 3:04pm": "month-first",
	} {
		c, _ := New(format)
		for range 300 {
			text := time.UnixMicro(rng.Int64N(2e15)).In(time.FixedZone("", 1800*(rng.IntN(51)-24))).Format(layout)
			want, err := time.Parse(layout, text)
			if err != nil {
				want, _ = time.Parse(strings.Replace(layout, "GMT", "", 1), strings.Replace(text, "GMT", "", 1))
			}
			if got, err := c.Read([]byte(text)); err != nil || int64(got) != want.UnixMicro() {
				t.Fatalf("%s: got %v, %v", text, got.Time(), err)
			}
		}
	}
}

func TestCLFStampsAgreeWithPackageTime(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	var p CLF
	for range 5000 {
		moment := time.Unix(rng.Int64N(1<<rng.IntN(35)), 0).In(time.FixedZone("", 900*(rng.IntN(105)-48)))
		s := moment.Format(CLFLayout)
		if got, ok := p.Read([]byte(s)); !ok || int64(got) != moment.UnixMicro() {
			t.Fatalf("%s: got %d, want %d", s, got, moment.UnixMicro())
		}
	}
}

func TestOtherEpochs(t *testing.T) {
	want := time.Date(2026, 3, 2, 10, 0, 0, 500_000_000, time.UTC)
	for _, text := range []string{"134169192005000000", "639080424005000000", "1772445600500000000", "1772445600500"} {
		if got, err := new(Clock).Read([]byte(text)); err != nil || !got.Time().Equal(want) {
			t.Errorf("%s: got %v, %v", text, got.Time(), err)
		}
	}
}

func FuzzClock(f *testing.F) {
	for _, seed := range []string{"2024-03-14T12:00:00.5+01:00", "Thu Mar 14 1:00 PM EST 2024", "13/02/24", "1.5e9", "20240314120000"} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, format uint8) {
		c, _ := New(append([]string{""}, Formats()...)[format%8])
		if at, err := c.ReadCell([]byte(text), 0); err == nil && (at > Latest+Day || at < -Latest) {
			t.Errorf("%q gave %d", text, at)
		}
	})
}
