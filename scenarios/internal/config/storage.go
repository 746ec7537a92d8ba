package config

import (
	"fmt"
	"math"
	"strings"

	"github.com/cdnlab/cdnlab/scenarios/internal/keys"
)

// A StorageSize is a share of the site's bytes, or a size.
type StorageSize struct {
	relative bool
	share    keys.Share
	size     keys.ByteSize
}

// Parse implements [keys.Value].
func (v *StorageSize) Parse(n *keys.Node) error {
	v.relative = strings.HasSuffix(n.Text, "%")
	if !v.relative {
		err := v.size.Parse(n)
		if err != nil && n.Kind == keys.ScalarNode {
			return fmt.Errorf("%w, or a share of the site such as 10%%", err)
		}
		return err
	}
	err := v.share.Parse(n)
	if err == nil && (v.share < 0 || v.share > 1) {
		return fmt.Errorf("%s is out of range; give a share from 0%% to 100%%", n.Text)
	}
	return err
}

func (v *StorageSize) String() string {
	if v.relative {
		return v.share.String()
	}
	return v.size.String()
}

// Bytes returns the storage for a site of the given size, to the nearest byte.
func (v *StorageSize) Bytes(site int64) int64 {
	return int64(v.size) + int64(math.Round(float64(v.share)*float64(site)))
}

// JSONSchema implements [keys.Value].
func (*StorageSize) JSONSchema() *keys.JSONSchema {
	return keys.QuantitySchema()
}

// Plotted implements [keys.Plottable].
func (v *StorageSize) Plotted() (float64, string, bool) {
	if v.relative {
		return float64(v.share) * 100, "% of site", true
	}
	return v.size.Plotted()
}
