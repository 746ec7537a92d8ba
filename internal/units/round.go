package units

import "strconv"

// Round rounds x to so many significant figures.
func Round(x float64, figures int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', figures-1, 64), 64) // any float's text parses
	return rounded
}
