package jsonline

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

// FuzzPicker holds a Picker that has learnt from earlier lines to one that has not, and so
// reads with the decoder alone.
func FuzzPicker(f *testing.F) {
	f.Add(`{"a":1,"r":{"u":"x","h":{"k":[1,"]"]}},"s":"\\"}` + "\n" + `{"a":"q\"","r":{"u":null,"h":7},"s":[]}`)
	f.Add(`{"a":1,"r":null}` + "\n" + `{"a":2,"r":{"u":3}}` + "\n" + `{"a":2,"r":{}}` + "\n" + `{"r":{"u":3}}`)
	f.Add(`{ "s": "\x22", "a" : true }` + "\n" + `{ "s": "\x22\x5C", "a" : -1.5e3 }`)
	names := []string{"a", "r.u", "s"}
	f.Fuzz(func(t *testing.T, text string) {
		learning := NewPicker(names)
		for line := range strings.Lines(text + "\n" + text) {
			line := []byte(strings.TrimSpace(line))
			want, valid := NewPicker(names).Pick(line)
			got, ok := learning.Pick(line)
			same := func(a, b []byte) bool { return bytes.Equal(Cell(new([]byte), a), Cell(new([]byte), b)) }
			if valid && (!ok || !slices.EqualFunc(got, want, same)) {
				t.Fatalf("%s: got %q, want %q", line, got, want)
			}
		}
	})
}

func TestAPickerFollowsWhatItHasLearnt(t *testing.T) {
	p := NewPicker([]string{"r.u", "n"})
	p.Pick([]byte(`{"h":{"x":1},"r":{"u":"a"},"n":1}`))
	if !p.follow([]byte(`{"h":{"y":["}"]},"r":{"u":"b\"c"},"n":22}`)) || string(p.values[0]) != `"b\"c"` || string(p.values[1]) != "22" {
		t.Errorf("got %q", p.values)
	}
	for _, line := range []string{`{"h":1,"r":{"u":"b"},"n":2`, `{"h":1,"r":{"u":"b"},"n":2}{"h":1}`, `{"h":1,"r":{"u":"b},"n":2}`} {
		if _, ok := p.Pick([]byte(line)); ok {
			t.Errorf("read %s", line)
		}
	}
}
