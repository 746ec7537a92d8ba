package report

import (
	"crypto/sha256"
	"image/color"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// palette has the colours of Okabe and Ito (2008), with grey for their yellow,
// which is too faint on white, and brown for no CDN. Methods that can be rivals never share a style,
// and each style serves other series where its methods are absent.
var palette = []struct {
	methods string
	style
}{
	{
		"lat-cdn max-fanout lru cooperative-push exact survival-of-the-fittest cubic packet nearest affinity",
		style{rgb(0x0072B2), []vg.Length{5, 2}, marker{corners: 4, turn: 45, radius: 3.4, hollow: true}},
	},
	{
		"il2p greedy lfu cooperative-pull analytic storage-renting newreno flow least-loaded disaffinity",
		style{rgb(0xD55E00), nil, marker{corners: 20, radius: 2.2}},
	},
	{
		"gain-per-byte max-as-max-router gdsf uncooperative-push approximate",
		style{rgb(0x009E73), []vg.Length{7, 2, 1.5, 2}, marker{corners: 4, radius: 3}},
	},
	{
		"greedy-global max-as-min-router fifo uncooperative-pull ilp",
		style{rgb(0xCC79A7), []vg.Length{3, 3}, marker{corners: 3, turn: 270, radius: 3.2, hollow: true}},
	},
	{"popularity sieve", style{rgb(0xE69F00), []vg.Length{4, 1.5, 1, 1.5}, marker{corners: 3, turn: 90, radius: 3.1}}},
	{"greedy-single size", style{rgb(0x56B4E9), []vg.Length{5, 1.5, 1, 1.5, 1, 1.5}, marker{corners: 4, turn: 45, radius: 2.7}}},
	{"refined swap s3-fifo", style{rgb(0x000000), []vg.Length{9, 2}, marker{corners: 20, radius: 2.9, hollow: true}}},
	{"random", style{rgb(0x777777), []vg.Length{1.2, 1.8}, marker{corners: 4, radius: 3.1, hollow: true}}},
	{"origin-only", style{rgb(0x8C6D31), []vg.Length{12, 2}, marker{corners: 6, turn: 90, radius: 3.6, waist: 0.3}}},
}

// Users' own methods have colours and markers that no built-in one has.
var (
	ownColours = []color.Color{rgb(0x332288), rgb(0x882255), rgb(0x999933), rgb(0x117733), rgb(0xAA4499), rgb(0x663300)}
	ownMarkers = []marker{
		{corners: 10, turn: 90, radius: 3.8, waist: 0.45}, {corners: 10, turn: 90, radius: 4, waist: 0.45, hollow: true},
		{corners: 8, radius: 4, waist: 0.35}, {corners: 8, turn: 45, radius: 4, waist: 0.35},
		{corners: 3, radius: 3.2}, {corners: 3, radius: 3.3, hollow: true},
		{corners: 3, turn: 180, radius: 3.2}, {corners: 3, turn: 180, radius: 3.3, hollow: true},
	}
)

// layers fill the parts of a stack. They grow lighter in turn, which neither
// colour blindness nor greyscale hides.
var layers = []color.Color{rgb(0x14284B), rgb(0x1F6FA8), rgb(0x45AE9B), rgb(0xF0C05A), rgb(0xE8E6DF)}

func rgb(hex uint32) color.Color {
	return color.RGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// seriesStyles returns the style of each of the figure's series.
func (f Figure) seriesStyles() map[string]style {
	switch names := f.seriesNames(); {
	case f.Stacked:
		return layerStyles(names)
	case f.Methods:
		return methodStyles(names)
	default:
		return assignStyles(names)
	}
}

// builtInStyle returns the place of a built-in method in the palette, or -1.
func builtInStyle(name string) int {
	for i, p := range palette {
		if slices.Contains(strings.Fields(p.methods), name) {
			return i
		}
	}
	return -1
}

// assignStyles gives built-in methods their own style and other names the rest,
// in order. Once those run out, colours come round again with other markers.
func assignStyles(names []string) map[string]style {
	styles := map[string]style{}
	var free []style
	for i, p := range palette {
		if at := slices.IndexFunc(names, func(name string) bool { return builtInStyle(name) == i }); at >= 0 {
			styles[names[at]] = p.style
		} else {
			free = append(free, p.style)
		}
	}
	if len(names) == 1 && len(styles) == 0 {
		free[0].dashes = nil
	}
	for i := 0; len(free) < len(names); i++ {
		s := palette[i%len(palette)].style
		s.marker = palette[(i+1+i/len(palette))%len(palette)].marker
		free = append(free, s)
	}
	for _, name := range names {
		if _, ok := styles[name]; !ok {
			styles[name], free = free[0], free[1:]
		}
	}
	return styles
}

// methodStyles derives the style of a user's own method from its name alone.
// Only if two would get the same colour and marker does the later in the alphabet
// give way.
func methodStyles(names []string) map[string]style {
	styles := map[string]style{}
	taken := func(s style) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(styles)), func(t style) bool { return s.colour == t.colour && s.marker == t.marker })
	}
	for _, name := range slices.Sorted(slices.Values(names)) {
		if i := builtInStyle(name); i >= 0 && !taken(palette[i].style) {
			styles[name] = palette[i].style
			continue
		}
		for sum := sha256.Sum256([]byte(name)); ; sum = sha256.Sum256(sum[:]) {
			s := style{ownColours[int(sum[0])%len(ownColours)], palette[int(sum[1])%len(palette)].dashes, ownMarkers[int(sum[2])%len(ownMarkers)]}
			if !taken(s) || len(styles) >= len(ownColours)*len(ownMarkers) {
				styles[name] = s
				break
			}
		}
	}
	return styles
}

// layerStyles spreads the parts of a stack over the layers, from dark to light.
func layerStyles(names []string) map[string]style {
	styles := map[string]style{}
	for i, name := range names {
		if len(names) <= 3 {
			i = []int{0, 2, 3}[i]
		}
		styles[name] = style{colour: layers[i%len(layers)], marker: marker{corners: 4, turn: 45, radius: 5}}
	}
	return styles
}
