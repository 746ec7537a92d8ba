package plan

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A figureChoice is one entry of the key figures. What is not given is nil.
type figureChoice struct {
	at                     keys.Place
	name, title, x, series *keys.Node
	y, panels              []*keys.Node
	values                 []keys.Entry // of at

	// These are of a map of winners.
	best, rows *keys.Node
	markLabel  string
	mark       []keys.Entry
}

type figureList []figureChoice

var (
	figureKeys = new(config.Figures).JSONSchema().Items.Properties.Names()
	figureName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]{0,99}$`)
)

func parseFigures(list *keys.Node) (figureList, error) {
	var figures figureList
	for _, item := range list.Items {
		f := figureChoice{at: item.At}
		if item.Kind == keys.ScalarNode {
			f.name = item
		}
		for _, e := range item.Entries {
			if err := f.parseEntry(e); err != nil {
				return nil, e.At.Errorf("figures", "%v", err)
			}
		}
		if err := f.checkForm(); err != nil {
			return nil, err
		}
		if slices.ContainsFunc(figures, func(g figureChoice) bool {
			return strings.EqualFold(g.stem(), f.stem())
		}) {
			return nil, f.at.Errorf("figures", "two figures are named %q; give one another name", f.stem())
		}
		figures = append(figures, f)
	}
	return figures, nil
}

func (f *figureChoice) parseEntry(e keys.Entry) error {
	if !slices.Contains(figureKeys, e.Name) {
		return input.Unknown("key", e.Name, figureKeys)
	}
	if e.Name == "at" {
		f.values = e.Value.Entries
		if e.Value.Kind != keys.MappingNode {
			return errors.New("at needs swept keys with a value each, such as {cdn.storage: 5%}")
		}
		return nil
	}
	if e.Name == "mark" {
		if len(e.Value.Entries) != 1 || len(e.Value.Entries[0].Value.Entries) == 0 {
			return errors.New("mark needs one label with swept keys, such as {today: {cdn.storage: 5%}}")
		}
		f.markLabel, f.mark = e.Value.Entries[0].Name, e.Value.Entries[0].Value.Entries
		return nil
	}
	if list, ok := map[string]*[]*keys.Node{"y": &f.y, "panels": &f.panels}[e.Name]; ok {
		*list = []*keys.Node{e.Value}
		if len(e.Value.Items) > 0 {
			*list = slices.Clone(e.Value.Items)
		}
		if slices.ContainsFunc(*list, func(n *keys.Node) bool { return n.Kind != keys.ScalarNode }) {
			return fmt.Errorf("%s needs a name, or a list of names", e.Name)
		}
		return nil
	}
	if e.Value.Kind != keys.ScalarNode {
		return fmt.Errorf("%s needs a single value", e.Name)
	}
	fields := map[string]**keys.Node{
		"name": &f.name, "title": &f.title, "x": &f.x, "series": &f.series, "best": &f.best, "rows": &f.rows,
	}
	*fields[e.Name] = e.Value
	return nil
}

// checkForm refuses what is wrong whatever the study and the sweep.
func (f *figureChoice) checkForm() error {
	if f.best == nil && (f.rows != nil || f.mark != nil) {
		return f.at.Errorf("figures", "rows and mark belong to a map of winners; add best, as in best: cdn.placement")
	}
	if f.name == nil && f.y == nil && f.best == nil {
		return f.at.Errorf("figures",
			"a figure needs y, or the name of one of the study's, as in {y: hit_ratio, x: cdn.storage}")
	}
	if f.name != nil && !figureName.MatchString(f.name.Text) {
		return f.name.At.Errorf("figures",
			"%q cannot name a file; use up to 100 letters, digits, '-' and '_'", f.name.Text)
	}
	for _, e := range f.mark {
		if f.best.Text == e.Name {
			return e.At.Errorf("figures", "every cell compares all values of %s; mark by the other keys", e.Name)
		}
	}
	swept := f.roles()
	for _, e := range f.values {
		swept = append(swept, &keys.Node{At: e.At, Text: e.Name})
	}
	for _, names := range [][]*keys.Node{swept, f.y} {
		for i, n := range names {
			if slices.ContainsFunc(names[:i], func(m *keys.Node) bool { return m.Text == n.Text }) {
				return n.At.Errorf("figures", "%s is used twice in one figure; keep one", n.Text)
			}
		}
	}
	return nil
}

// roles returns the keys that the figure gives a role.
func (f *figureChoice) roles() []*keys.Node {
	return slices.DeleteFunc(append([]*keys.Node{f.x, f.series, f.best, f.rows}, f.panels...),
		func(n *keys.Node) bool { return n == nil })
}

// stem names the figure's files.
func (f *figureChoice) stem() string {
	switch {
	case f.name != nil:
		return f.name.Text
	case f.best != nil:
		return "best"
	}
	return f.y[0].Text
}

func (v figureList) String() string {
	figures := make([]string, len(v))
	for i, f := range v {
		figures[i] = keys.FlowText(f.node())
	}
	return "[" + strings.Join(figures, ", ") + "]"
}

// node returns the choice as it would be written.
func (f *figureChoice) node() *keys.Node {
	list := func(items []*keys.Node) *keys.Node {
		if len(items) == 0 {
			return nil
		}
		return &keys.Node{Kind: keys.ListNode, Items: items}
	}
	mapping := func(entries ...keys.Entry) *keys.Node {
		entries = slices.DeleteFunc(slices.Clone(entries), func(e keys.Entry) bool { return e.Value == nil })
		if len(entries) == 0 {
			return nil
		}
		return &keys.Node{Kind: keys.MappingNode, Entries: entries}
	}
	given := map[string]*keys.Node{
		"name": f.name, "title": f.title, "x": f.x, "y": list(f.y), "series": f.series, "panels": list(f.panels),
		"at": mapping(f.values...), "best": f.best, "rows": f.rows,
		"mark": mapping(keys.Entry{Name: f.markLabel, Value: mapping(f.mark...)}),
	}
	entries := make([]keys.Entry, len(figureKeys))
	for i, name := range figureKeys {
		entries[i] = keys.Entry{Name: name, Value: given[name]}
	}
	return mapping(entries...)
}
