package keys

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// These settings share no key with a scenario's.
type meal struct {
	Diet   string `key:"diet" default:"any" choices:"any|light" scope:"scenario"`
	Season string `key:"season" default:"summer" choices:"summer|winter" kind:"season"`
	Soup   struct {
		Tin    FilePath `key:"tin" excludes:"recipe"`
		Recipe struct {
			Simmer Duration `key:"simmer" default:"10min" presets:"winter=1h" range:"1min..2h"`
		} `key:"recipe" when:"tin="`
	} `key:"soup"`
	Cakes  int `key:"cakes" default:"2"`
	Plates int `key:"plates"`
}

var mealSchema = Schema{
	Root: Describe[meal](), VariantKey: "diet", PresetKey: "season",
	Variants: []Variant{
		{Name: "any", Uses: []string{"season", "soup", "cakes", "plates"}},
		{
			Name: "light", Uses: []string{"season", "soup.recipe", "plates"},
			Defaults: map[string]string{"soup.recipe.simmer": "2min"},
		},
	},
	Derived: map[string]func(any) string{"plates": func(m any) string { return strconv.Itoa(m.(*meal).Cakes + 1) }},
}

// decodeMeal returns the keys that apply, then those set aside, or else the error.
func decodeMeal(text string, sets ...string) string {
	root, err := ParseYAML(text, Place{Source: "m", Line: 1, Dir: "/"})
	var earlier []Assignment
	for i := 0; i < len(sets) && err == nil; i++ {
		var a Assignment
		if a, err = mealSchema.Root.ParseAssignment(sets[i], "/", earlier); err == nil {
			k, _ := mealSchema.Root.Lookup(a.Key)
			root, earlier = mealSchema.Root.With(root, k, a.Value), append(earlier, a)
		}
	}
	if err != nil {
		return err.Error()
	}
	decoded, err := mealSchema.Decode(root, &meal{})
	if err != nil {
		return err.Error()
	}
	var texts []string
	for _, s := range slices.Concat(decoded.Resolved[1:], decoded.SetAside) {
		texts = append(texts, s.Key.Name+"="+filepath.ToSlash(s.Text))
	}
	return strings.Join(texts, " ")
}

func TestTagsAndVariantsDecideWhatIsRead(t *testing.T) {
	for _, c := range []struct{ text, sets, want string }{
		{"{}", "", "season=summer simmer=10min cakes=2 plates=3"},
		{"{season: winter, cakes: 5}", "", "season=winter simmer=1h cakes=5 plates=6"},
		{"{diet: light, season: winter, cakes: 2}", "", "season=winter simmer=2min plates=3 cakes=the light diet does not use it"},
		{"soup: {recipe: {simmer: 60s}}", "soup.tin=a", "season=summer tin=/a cakes=2 plates=3"},
		{"soup: {tin: a}", "soup.recipe.simmer=60s", "season=summer simmer=1min cakes=2 plates=3"},
		{"soup: {tin: a, recipe: {}}", "", "m:1:8: soup: has both tin and recipe; keep one"},
		{"{}", "soup.tin=a soup.recipe={}", "--set soup.recipe: conflicts with --set soup.tin; give a tin or recipe, not both"},
		{"{}", "soup.recipe={} soup.tin=a", "--set soup.tin: conflicts with --set soup.recipe; give a tin or recipe, not both"},
		{"season: wintr", "", `m:1:9: season: unknown season "wintr"; did you mean "winter"?`},
		{"simmer: 1h", "", `m:1:1: unknown key "simmer"; did you mean soup.recipe.simmer?`},
		{"{}", "soup.recipe.simmer=3h", "--set soup.recipe.simmer: 3h is out of range; give a value from 1min to 2h"},
	} {
		if got := decodeMeal(c.text, strings.Fields(c.sets)...); got != c.want {
			t.Errorf("%s with %q:\n got %s\nwant %s", c.text, c.sets, got, c.want)
		}
	}
}
