package study

import (
	"math"
	"strconv"
)

// The tables that several studies have.
const (
	SurrogatesTable = "surrogates.csv"
	LinksTable      = "links.csv"
)

// Cells writes numbers to nine decimals at most, and NaN as nothing.
func Cells(numbers ...float64) []string {
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		if !math.IsNaN(x) && !math.IsInf(x, 0) {
			if x != math.Trunc(x) {
				x = math.Round(x*1e9) / 1e9
			}
			texts[i] = strconv.FormatFloat(x, 'f', -1, 64)
		}
	}
	return texts
}
