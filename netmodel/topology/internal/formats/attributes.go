package formats

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/sim"
)

var (
	// quantityName matches "delay", "bandwidth_mbps" and "latency (ms)".
	quantityName = regexp.MustCompile(`(?i)^(?:link[ _]?)?(?:(rate|bandwidth|capacity|speed|bw)|(delay|latency)|(length|distance|dist))[ _(\[]*([\pL/_]*)[)\]]?$`)
	withUnit     = regexp.MustCompile(`^([-+]?[\d.,]+(?:[eE][-+]?\d+)?) ?(\pL[\pL/]*)?$`)
)

// setAttributes takes a link's rate and delay from the named values of a GML or
// GraphML edge, or of a row under a header.
func (d *draft) setAttributes(r *record, attributes map[string]string) error {
	length := ""
	for _, name := range slices.Sorted(maps.Keys(attributes)) {
		value, m := strings.TrimSpace(attributes[name]), quantityName.FindStringSubmatch(name)
		if m == nil || missing(value) {
			continue
		}
		unit := strings.ReplaceAll(m[4], "_", "/")
		if strings.EqualFold(name, "linkspeed") {
			continue // the Zoo's, with its unit in another attribute
		}
		if m[3] != "" && unit == "" {
			length = value
			continue
		}
		if err := d.setQuantity(r, name, value, unit, m[1] != "", m[2] != ""); err != nil {
			return err
		}
	}
	if r.Rate == 0 {
		r.Rate = zooRate(attributes)
	}
	if _, ok := edgelist.Number(length); ok && r.Delay == noDelay {
		return d.setLength(r, length)
	}
	return nil
}

// missing reports whether a value is one of those that tools write for none.
func missing(value string) bool {
	return slices.Contains([]string{"", "-", "nan", "na", "n/a", "none", "null", "inf", "+inf"}, strings.ToLower(value))
}

// setQuantity sets a rate, a delay or, with neither flag, a distance. The unit
// from the name counts unless the value has its own.
func (d *draft) setQuantity(r *record, name, value, unit string, isRate, isDelay bool) error {
	var factor float64
	factorOf := func(unit string) float64 {
		switch {
		case isRate:
			return rateUnit(unit)
		case isDelay:
			return delayUnit(unit)
		case strings.EqualFold(unit, "km"):
			return fibreNanosecondsPerKm
		}
		return 0
	}
	if factor = factorOf(unit); factor == 0 && unit != "" {
		return nil // another attribute, such as "capacity_used"
	}
	m := withUnit.FindStringSubmatch(value)
	if m != nil && m[2] != "" {
		factor = factorOf(m[2])
	}
	if m == nil || factor == 0 {
		if !d.unitless[name] {
			d.unitless[strings.Clone(name)] = true
			d.warn("left out %s where it is not a number with a unit, as in %s; put a unit in the value or the name, as in delay_ms or rate_mbps",
				input.Quote(name), input.Quote(value))
		}
		return nil
	}
	var err error
	if isRate && r.Rate == 0 {
		r.Rate, err = rate(m[1], factor)
	} else if isDelay || !isRate && r.Delay == noDelay {
		r.Delay, err = delay(m[1], factor)
	}
	return err
}

// rateUnit returns a unit in bit/s, or 0. Names have lost their letter case, so
// "mbps" is megabits.
func rateUnit(unit string) float64 {
	for _, spelling := range []string{unit, strings.ToUpper(unit[:min(1, len(unit))]) + strings.ToLower(unit[min(1, len(unit)):])} {
		if factor, err := units.ParseRate("1" + spelling); err == nil {
			return float64(factor)
		}
	}
	return 0
}

// delayUnit returns a unit in nanoseconds, or 0.
func delayUnit(unit string) float64 {
	factor, _ := units.ParseDuration("1" + strings.ToLower(unit))
	return float64(factor)
}

// rate returns a number of units in bit/s. A rate of 0 is none.
func rate(number string, unit float64) (int64, error) {
	x, ok := edgelist.Number(number)
	if bits := math.Ceil(float64(x*unit) - 0.5); ok && x >= 0 && bits < 1<<62 {
		if x > 0 {
			bits = max(bits, 1)
		}
		return int64(bits), nil
	}
	return 0, fmt.Errorf("%s is not a usable rate; give a positive number, such as 1000 or 2.5", input.Quote(number))
}

// delay returns a number of units, each so many nanoseconds.
func delay(number string, unit float64) (sim.Time, error) {
	x, ok := edgelist.Number(number)
	if !ok || x < 0 || x*unit >= float64(sim.Horizon) {
		return 0, fmt.Errorf("%s is not a usable delay or length; give a number, 0 or more, such as 1000 or 2.5", input.Quote(number))
	}
	return sim.Time(math.Round(x * unit)), nil
}

// setLength takes a length that has no unit.
func (d *draft) setLength(r *record, number string) error {
	scaled, err := delay(number, float64(d.options.DelayPerLength))
	if r.measured = true; d.options.DelayPerLength > 0 {
		r.Delay = scaled
	}
	return err
}

var (
	prefixes = map[string]float64{"k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12}
	// A label may start with a count of circuits: "2x10 Gbps". One with a range or
	// a bound ("34-155 Mbps", "<10 Gbps") names no rate.
	labelRate = regexp.MustCompile(`^(?:(\d{1,3}) ?[x*×] ?)?(?:` +
		`(\d{1,6}(?:[.,]\d{1,2})?|\d{1,6}\.\d+)? ?([kmgt]) ?(?:bps|bits?/s(?:ec)?|b/s|bits?|ige|be|e)|` +
		`(\d{1,4}(?:\.\d+)?) ?g|(oc|stm)[- ]?(\d{1,3})c?|(t|e|ds)-?([13]))(?:$| [^-\d/]*$)`)
	carriers = map[string]float64{"t1": 1.544e6, "ds1": 1.544e6, "t3": 44.736e6, "ds3": 44.736e6, "e1": 2.048e6, "e3": 34.368e6}
)

// zooRate returns the rate that the Topology Zoo's attributes give, or 0.
func zooRate(attributes map[string]string) int64 {
	if bits, _ := rate(attributes["linkspeedraw"], 1); bits > 0 {
		return bits
	}
	unit := strings.TrimSpace(attributes["linkspeedunits"])
	if bits, _ := rate(attributes["linkspeed"], max(prefixes[strings.ToLower(unit)], rateUnit(unit))); bits > 0 && unit != "" && bits != 1 {
		return bits
	}
	for _, name := range []string{"linkspeed", "linklabel", "linktype"} {
		if bits := rateOfLabel(attributes[name]); bits > 0 {
			return bits
		}
	}
	return 0
}

// rateOfLabel reads "10 Gbps", "2x10GE", "OC-48", "STM-16" or "T1", and else returns 0.
func rateOfLabel(label string) int64 {
	const oc1 = 51.84e6 // SONET's base rate; an STM-1 is three of them
	m := labelRate.FindStringSubmatch(strings.ToLower(strings.TrimSpace(label)))
	if m == nil {
		return 0
	}
	number := func(text string) float64 {
		if x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64); err == nil {
			return x
		}
		return 1
	}
	bits := carriers[m[7]+m[8]]
	switch {
	case m[3] != "" && (m[2] != "" || m[3] == "g"):
		bits = number(m[2]) * prefixes[m[3]]
	case m[4] != "":
		bits = number(m[4]) * 1e9
	case m[5] == "oc":
		bits = number(m[6]) * oc1
	case m[5] == "stm":
		bits = number(m[6]) * 3 * oc1
	}
	return int64(math.Round(min(number(m[1])*bits, 1<<62)))
}
