package format

import (
	"math"
	"strconv"
	"strings"

	"github.com/cdnlab/cdnlab/internal/portable"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// NoValue is what readers see in place of a number that is undefined.
const NoValue = "–"

// decimalsFor returns how many decimals show that many significant digits of x.
func decimalsFor(x float64, digits int) int {
	if x == 0 || !stats.Defined(x) {
		return digits - 1
	}
	return max(0, digits-1-int(math.Floor(portable.Log10(math.Abs(x)))))
}

// Grouped writes x with commas between thousands.
func Grouped(x float64, decimals int) string {
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Percent writes a share of 1 in per cent, to two significant digits and with
// no % sign.
func Percent(share float64) string { return Grouped(100*share, decimalsFor(100*share, 2)) }

// Share writes a part of a whole in per cent, with the sign. It reads as 0% or as
// 100% only if it is that.
func Share(share float64) string {
	if share == 0 {
		return "0%"
	}
	if rest := 100 * (1 - share); rest > 0 && rest < 1 {
		return Grouped(100*share, decimalsFor(rest, 1)) + "%"
	}
	return Percent(share) + "%"
}

// Cell writes x for a CSV file, never with an exponent: a whole number in full,
// any other to 12 significant digits, and an undefined one not at all.
func Cell(x float64) string {
	if !stats.Defined(x) {
		return ""
	}
	if x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
