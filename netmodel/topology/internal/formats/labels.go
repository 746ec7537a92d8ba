package formats

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/sim"
)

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

// labelParts parts "10 Gbps, 5 ms", and not "2,5 Gbit/s".
var labelParts = regexp.MustCompile(`\s*(?:[;|\n]|\\[nlr]|, | / )\s*`)

// setByLabel takes what the link lacks from a label that was drawn beside it, and reports
// whether that had anything. Such a label may be any name, so E1 is not a carrier here.
func (l *Link) setByLabel(label string) (used bool) {
	const longest = 200
	if len(label) > longest {
		return false
	}
	parts := labelParts.Split(strings.TrimSpace(label), -1)
	if words := strings.Fields(label); len(parts) == 1 && len(words) == 2 && withUnit.MatchString(words[1]) {
		parts = words // as in "10G 5ms"
	}
	for _, part := range parts {
		_, isCarrier := carriers[strings.ToLower(part)]
		delay, err := units.ParseDuration(part)
		if bits := rateOfLabel(part); bits > 0 && !isCarrier && l.Rate == 0 {
			l.Rate, used = bits, true
		} else if err == nil && strings.HasSuffix(part, "s") && delay >= 0 && delay < int64(sim.Horizon) && l.Delay == noDelay {
			l.Delay, used = sim.Time(delay), true
		}
	}
	return used
}
