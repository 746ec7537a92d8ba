package keys

import "slices"

// Decoded says which keys of a scenario apply, and where each was given.
type Decoded struct {
	Resolved []Setting // the keys that apply and have a value, in the order of the schema
	SetAside []Setting // the keys that were given and do not apply

	places    map[string]Place // where the value of each given key stands
	atDefault map[string]bool  // the keys that were given the very value of their default
	whole     Place            // the scenario's file
}

// A Setting is a key with its canonical text or, if it is set aside, the reason.
type Setting struct {
	Key  *Key
	Text string
}

// Given returns where a dotted key was written, if it was.
func (d *Decoded) Given(key string) (Place, bool) {
	at, given := d.places[key]
	return at, given
}

// Chosen reports whether a dotted key applies, and its author chose its value. A
// scenario that spells out nearly every default, as a resolved one does, has chosen
// only the values that differ from them.
func (d *Decoded) Chosen(key string) bool {
	if _, given := d.places[key]; !given || !d.Uses(key) {
		return false
	}
	left := 0
	for _, s := range d.Resolved {
		if _, given := d.places[s.Key.Path]; !given {
			left++
		}
	}
	return !d.atDefault[key] || left > len(d.Resolved)/4
}

// Uses reports whether a dotted key, or any within it, applies and has a value.
func (d *Decoded) Uses(key string) bool {
	return slices.ContainsFunc(d.Resolved, func(s Setting) bool { return Within(s.Key.Path, key) })
}

// Errorf returns an error about a dotted key, at the place where it was given,
// or else at that of the nearest section around it.
func (d *Decoded) Errorf(key, format string, args ...any) error {
	for section := key; section != ""; section = Parent(section) {
		if at, given := d.places[section]; given {
			return at.Errorf(key, format, args...)
		}
	}
	return d.whole.Errorf(key, format, args...)
}
