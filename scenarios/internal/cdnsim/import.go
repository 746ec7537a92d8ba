package cdnsim

import (
	"fmt"

	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
	"github.com/cdnlab/cdnlab/scenarios/internal/plan"
)

// Options say what CDNsim's files do not. What is left zero is assumed.
type Options struct {
	Policy   string // as cdn.policy
	LinkRate string // of every link, access links included, such as "200Mbit/s"
	Origins  int
}

// Import reads CDNsim's files in the folder from, and writes scenario.yaml and every
// file that it needs into the folder to. It returns what it had to assume.
func Import(from, to string, options Options) (assumed []string, err error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	files, err := readFolder(from)
	if err != nil {
		return nil, err
	}
	tr := translation{folder: files, Options: options}
	if err := tr.translate(); err != nil {
		return nil, err
	}
	if err := writeAllNew(to, tr.outputs); err != nil {
		return nil, err
	}
	return tr.assumed, nil
}

// check tries each option as the value of its key.
func (o Options) check() error {
	if o.Origins < 0 {
		return fmt.Errorf("%d origins; give 1 or more", o.Origins)
	}
	schema := plan.BuiltInSchema()
	for _, option := range [][2]string{{"cdn.policy", o.Policy}, {"network.link_rate", o.LinkRate}} {
		if k, _ := config.Root.Lookup(option[0]); option[1] != "" {
			if err := schema.Check(k, &keys.Node{Kind: keys.ScalarNode, Text: option[1]}); err != nil {
				return err
			}
		}
	}
	return nil
}
