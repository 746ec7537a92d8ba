// Package digits reads decimal digits, faster than strconv and with no allocation.
package digits

// Is reports whether c is a digit.
func Is(c byte) bool { return c-'0' <= 9 }

// All reports whether s has nothing but digits, as the empty text has.
func All(s []byte) bool {
	for _, c := range s {
		if !Is(c) {
			return false
		}
	}
	return true
}

// Value returns the number that s spells, or -1 if s is not digits or is above most.
func Value(s []byte, most int64) int64 {
	if len(s) == 0 {
		return -1
	}
	var n int64
	for _, c := range s {
		n = 10*n + int64(c-'0')
		if !Is(c) || n > most {
			return -1
		}
	}
	return n
}
