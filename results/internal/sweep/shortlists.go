package sweep

import (
	"fmt"
	"slices"
	"strings"
)

func isList(v string) bool    { return strings.HasPrefix(v, "[") && strings.HasSuffix(v, "]") }
func isMapping(v string) bool { return strings.HasPrefix(v, "{") && strings.HasSuffix(v, "}") }

// items splits a list at the commas that no inner bracket encloses. Any other value
// has none.
func items(v string) []string {
	if !isList(v) || v == "[]" {
		return nil
	}
	return entries(v)
}

// differingItems turns lists of mappings, such as failures, into what differs between
// the mappings: "start 10min; start 1h", or "none". It returns nil for other values.
func differingItems(values []string) []string {
	var all []string
	for _, v := range values {
		if !isList(v) || !every(items(v), isMapping) {
			return nil
		}
		all = append(all, items(v)...)
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(all)))
	compared := distinct
	if len(distinct) == 1 {
		compared = []string{distinct[0], "{}"} // so that all its entries stay
	}
	labels, short := differingEntries(compared), make([]string, len(values))
	for i, v := range values {
		parts := items(v)
		for j, item := range parts {
			at, _ := slices.BinarySearch(distinct, item)
			parts[j] = labels[at]
		}
		short[i] = "none"
		if parts != nil {
			short[i] = strings.Join(parts, "; ")
		}
	}
	return short
}

// firstItems cuts each long list to its first items and a count: "[DE, FR, … 12 in all]".
func firstItems(values []string) []string {
	short := slices.Clone(values)
	for i, v := range values {
		if list := items(v); long(v) && len(list) > 3 {
			short[i] = fmt.Sprintf("[%s, … %d in all]", strings.Join(list[:2], ", "), len(list))
		}
	}
	return short
}

// unsharedItems is like firstItems, but shows items that not every list has:
// "[…, JP; 12 in all]".
func unsharedItems(values []string) []string {
	count, lists := map[string]int{}, 0
	for _, v := range values {
		if !long(v) || !isList(v) {
			continue
		}
		lists++
		for _, item := range slices.Compact(slices.Sorted(slices.Values(items(v)))) {
			count[item]++
		}
	}
	short := slices.Clone(values)
	for i, v := range values {
		if list := items(v); long(v) && list != nil {
			own := slices.DeleteFunc(slices.Clone(list), func(item string) bool { return count[item] >= lists })
			shown := slices.Concat([]string{"…"}, own[:min(len(own), 2)])
			short[i] = fmt.Sprintf("[%s; %d in all]", strings.Join(shown, ", "), len(list))
		}
	}
	return short
}
