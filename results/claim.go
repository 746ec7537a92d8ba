package results

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/results/internal/claims"
	"github.com/cdnlab/cdnlab/results/internal/stats"
)

// A Claim is a statement about a metric, which [Build] judges from the runs.
// It must hold at every setting of the keys that it does not compare.
type Claim struct {
	Text   string    `json:"text"`
	Metric string    `json:"metric"`
	Kind   ClaimKind `json:"kind"`
	// Key names the swept key that is compared, and Values its values, if the
	// kind takes any.
	Key    string   `json:"key,omitempty"`
	Values []string `json:"values,omitempty"`
	// Between is the range of a ratio or a value. It includes its ends.
	Between [2]float64 `json:"between,omitzero"`
	// Where keeps only the points that have one of the Values of each key.
	Where []Key `json:"where,omitempty"`
	// Pooled averages over the settings within each repeat before comparing.
	Pooled bool `json:"pooled,omitempty"`
	// Inapplicable says why the plan cannot test the claim, which is then
	// unclear, and need not name the plan's metrics, keys and values.
	Inapplicable string `json:"inapplicable,omitempty"`
}

// A ClaimKind is the form of a claim.
type ClaimKind string

// Trends follow a key's Numbers upwards, or else its Values as they are listed.
const (
	ClaimOrder ClaimKind = "order" // each of the Values gives less than the next
	ClaimRatio ClaimKind = "ratio" // the first of two Values over the second is Between
	ClaimValue ClaimKind = "value" // the metric itself is Between
	ClaimRises ClaimKind = "rises" // no step goes down, and the last is above the first
	ClaimFalls ClaimKind = "falls" // no step goes up, and the last is below the first
)

// internal returns the claim as package claims takes it.
func (c Claim) internal() claims.Claim {
	return claims.Claim{
		Text: c.Text, Metric: c.Metric, Kind: claims.Kind(c.Kind),
		Key: c.Key, Values: c.Values, Between: c.Between,
		Where: convertAll(c.Where, Key.internal), Pooled: c.Pooled, Inapplicable: c.Inapplicable,
	}
}

func (p *Plan) validateClaims() error {
	for i, c := range p.Claims {
		if err := p.validateClaim(c); err != nil {
			return fmt.Errorf("claim %d: %w", i+1, err)
		}
	}
	return nil
}

func (p *Plan) validateClaim(c Claim) error {
	n := len(c.Values)
	formed := c.Kind == ClaimOrder && n >= 2 || c.Kind == ClaimRatio && n == 2 ||
		claims.Kind(c.Kind).IsTrend() && n == 0 || c.Kind == ClaimValue && n == 0 && c.Key == ""
	switch {
	case !formed:
		return errors.New("give an order of two or more values, a ratio of two, " +
			"a trend with none, or a value with no key")
	case !stats.Defined(c.Between[0]) || !stats.Defined(c.Between[1]) || c.Between[0] > c.Between[1]:
		return errors.New("its range needs two finite ends, the lower first")
	case c.Inapplicable != "":
		return nil
	case p.metric(c.Metric) < 0:
		return fmt.Errorf("%q is not among the plan's metrics", c.Metric)
	}
	keys := c.Where
	if c.Kind != ClaimValue {
		keys = append(slices.Clone(keys), Key{Name: c.Key, Values: c.Values})
	}
	for _, named := range keys {
		k := p.key(named.Name)
		if k < 0 {
			return fmt.Errorf("%q is not a swept key", named.Name)
		}
		for _, v := range named.Values {
			if !slices.Contains(p.Keys[k].Values, v) {
				return fmt.Errorf("key %q has no value %q", named.Name, v)
			}
		}
	}
	return nil
}
