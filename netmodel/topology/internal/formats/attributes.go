package formats

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/width"

	"github.com/cdnlab/cdnlab/internal/edgelist"
	"github.com/cdnlab/cdnlab/internal/gml"
	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/internal/units"
	"github.com/cdnlab/cdnlab/sim"
)

// A quantity is what an attribute of a link measures. Of those that give a delay, the
// first counts.
type quantity int

const (
	noQuantity quantity = iota
	rateQuantity
	delayQuantity
	roundTripQuantity
	lengthQuantity
)

var (
	// quantityName matches "delay", "link_capacity_mbps", "mean RTT (ms)" and "km".
	quantityName = regexp.MustCompile(`(?i)^(?:(?:link|edge|line|port|path|route|cable|fib(?:er|re)|geo|total|installed|` +
		`prop(?:agation)?|one[ _-]?way|avg|average|mean|median|min)[ _.-]?)*` +
		`(?:(rate|bandwidth|capacity|speed|bw)|(delay|latency|owd)|(rtt|ping|round[ _-]?trip(?:[ _-]?(?:time|delay|latency))?)|(length|distance|dist))?` +
		`(?:[ _](?:avg|mean|median|in))?[ _(\[]*([\pL/_]*)[)\]]?$`)
	withUnit = regexp.MustCompile(`^([-+]?[\d.,]+(?:[eE][-+]?\d+)?) ?(\pL[\pL/]*)?$`)
)

// A meaning is what the name of an attribute says.
type meaning struct {
	quantity quantity
	factor   float64 // bit/s or nanoseconds in its unit; 0 if it has none
}

// factorOf returns what a unit of q gives in bit/s, or in nanoseconds of delay, or 0.
func (q quantity) factorOf(unit string) float64 {
	const kmPerMile = 1.609344
	switch q {
	case rateQuantity:
		return rateUnit(unit)
	case delayQuantity:
		return delayUnit(unit)
	case roundTripQuantity:
		return delayUnit(unit) / 2
	}
	return fibreNanosecondsPerKm * map[string]float64{"km": 1, "mi": kmPerMile, "miles": kmPerMile}[strings.ToLower(unit)]
}

func meaningOf(name string) meaning {
	m := quantityName.FindStringSubmatch(strings.TrimSpace(width.Fold.String(name)))
	if m == nil || strings.EqualFold(name, "linkspeed") { // the Zoo's, with its unit in another attribute
		return meaning{}
	}
	q, unit := quantity(1+slices.IndexFunc(m[1:5], func(word string) bool { return word != "" })), strings.ReplaceAll(m[5], "_", "/")
	if q == noQuantity { // the name may be a unit alone
		for _, q := range []quantity{rateQuantity, lengthQuantity} {
			if factor := q.factorOf(unit); factor > 0 && len(unit) > 1 {
				return meaning{q, factor}
			}
		}
		if strings.EqualFold(unit, "ms") {
			return meaning{delayQuantity, delayUnit(unit)}
		}
		return meaning{}
	}
	if q.factorOf(unit) == 0 && unit != "" {
		return meaning{} // another attribute, such as "capacity_used"
	}
	return meaning{q, q.factorOf(unit)}
}

// meaning is meaningOf, remembered for the first names.
func (d *draft) meaning(name string) meaning {
	m, known := d.meanings[name]
	if !known {
		if m = meaningOf(name); len(d.meanings) < gml.MaxAttributes {
			d.meanings[strings.Clone(name)] = m
		}
	}
	return m
}

// setAttributes takes a link's rate and delay from the named values of an edge, or of a row
// under a header. It notes the names that it has no use for.
func (d *draft) setAttributes(r *record, attributes map[string]string) error {
	names := slices.Sorted(maps.Keys(attributes))
	slices.SortStableFunc(names, func(a, b string) int { return int(d.meaning(a).quantity - d.meaning(b).quantity) })
	length := ""
	for _, name := range names {
		value, m := strings.TrimSpace(attributes[name]), d.meaning(name)
		switch {
		case missing(value):
		case m.quantity == noQuantity:
			d.leaveOut(name)
		case m.quantity == lengthQuantity && m.factor == 0 && isNumber(value):
			length = value
		default:
			if err := d.setQuantity(r, name, value, m); err != nil {
				return err
			}
		}
	}
	if r.Rate == 0 {
		r.Rate = zooRate(attributes)
	}
	if r.setByLabel(attributes["label"]) {
		d.use("label")
	}
	if length != "" && r.Delay == noDelay {
		return d.setLength(r, length)
	}
	return nil
}

// Names of a link's attributes that are not worth a word when they are left out: the Zoo's
// rates, and what only identifies the link.
var unremarkable = regexp.MustCompile(`^(link(speed(raw|units)?|label|type)|directed|id|key|source|target|)$`)

// leaveOut notes an attribute that gives no link anything, unless use says otherwise.
func (d *draft) leaveOut(name string) {
	if _, known := d.used[name]; !known && len(d.used) < gml.MaxAttributes {
		d.used[strings.Clone(name)] = unremarkable.MatchString(name)
	}
}

func (d *draft) use(name string) {
	if !d.used[name] {
		d.used[strings.Clone(name)] = true
	}
}

func (d *draft) noteLeftOut() {
	const most = 20
	var names []string
	for _, name := range slices.Sorted(maps.Keys(d.used)) {
		if !d.used[name] && len(names) < most {
			names = append(names, input.Quote(name))
		}
	}
	if names != nil {
		d.assume("Columns or attributes of links that are left out: %s.", strings.Join(names, ", "))
	}
}

// missing reports whether a value is one of those that tools write for none.
func missing(value string) bool {
	return slices.Contains([]string{"", "-", "nan", "na", "n/a", "none", "null", "inf", "+inf"}, strings.ToLower(value))
}

// setQuantity sets a rate or a delay that the link lacks. The unit from the name counts
// unless the value has its own.
func (d *draft) setQuantity(r *record, name, value string, m meaning) (err error) {
	parts := withUnit.FindStringSubmatch(value)
	if parts != nil && parts[2] != "" {
		m.factor = m.quantity.factorOf(parts[2])
	}
	switch {
	case m.quantity == rateQuantity && r.Rate != 0, m.quantity != rateQuantity && r.Delay != noDelay:
		if parts != nil && m.factor != 0 {
			d.leaveOut(name)
		}
	case m.quantity == rateQuantity && m.factor == 0 && rateOfLabel(value) > 0: // as in "100G"
		r.Rate = rateOfLabel(value)
	case parts == nil || m.factor == 0:
		if !d.unitless[name] {
			d.unitless[strings.Clone(name)] = true
			d.warn("left out %s where it is not a number with a unit, as in %s; put a unit in the value or the name, as in delay_ms or rate_mbps",
				input.Quote(name), input.Quote(value))
		}
	case m.quantity == rateQuantity:
		d.use(name)
		r.Rate, err = rate(parts[1], m.factor)
	default:
		d.use(name)
		r.Delay, err = delay(parts[1], m.factor)
		d.roundTrips = d.roundTrips || m.quantity == roundTripQuantity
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
