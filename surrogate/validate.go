package surrogate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cdnlab/cdnlab/internal/input"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/routing"
)

func (c *Config) validate() error {
	if err := c.Layout.validate(); err != nil {
		return err
	}
	var errs []error
	if c.RedirectBy == nil {
		errs = append(errs, c.Redirect.validate(routing.Names()))
	}
	if c.MissesBy == nil {
		errs = append(errs, c.Misses.validate(append(routing.Names(), string(ToOrigin))))
	}
	errs = append(errs, c.SurrogateLimits.validate(), c.OriginLimits.validate(),
		c.Patience.validate(), c.validateStores())
	if !(c.FalsePositiveRate >= 0 && c.FalsePositiveRate < 1) {
		errs = append(errs, fmt.Errorf("the false-positive rate is %v; give one from 0 to less than 1",
			c.FalsePositiveRate))
	}
	spans := []sim.Time{c.CatalogInterval, c.Lifetime, c.KeepAlive, c.Detection, c.WarmUp}
	if slices.Min(spans) < 0 || slices.Max(spans) >= sim.Horizon {
		errs = append(errs, errors.New("an interval, lifetime, keep-alive, detection time or warm-up "+
			"is negative or beyond the horizon"))
	}
	for i, f := range c.Failures {
		count := len(c.Surrogates) + len(c.Origins)
		if f.Link {
			count = len(c.Routes.Graph().Links())
		}
		ordered := f.Start >= 0 && (f.End == 0 || f.End > f.Start)
		if f.Index < 0 || f.Index >= count || !ordered || max(f.Start, f.End) >= sim.Horizon {
			errs = append(errs, fmt.Errorf(
				"failure %d is %+v; give an index below %d, and an end after its start", i, f, count))
		}
	}
	return errors.Join(errs...)
}

func (c *Config) validateStores() error {
	if len(c.Stores) > len(c.Surrogates) || len(c.Surrogates) > maxSurrogates {
		return fmt.Errorf("%d stores for %d surrogates; give at most one each, "+
			"and at most %d surrogates", len(c.Stores), len(c.Surrogates), maxSurrogates)
	}
	for i, s := range c.Stores {
		if s.CacheBytes < 0 || s.CacheBytes > 0 && s.Cache == nil {
			return fmt.Errorf("surrogate %d has a cache of %d bytes; give 0, or more and a policy",
				i, s.CacheBytes)
		}
		for _, k := range slices.Concat(s.Pinned, s.Preloaded) {
			if k < 0 || k >= len(c.Sizes) {
				return fmt.Errorf("the placement puts object %d on surrogate %d, "+
					"but there are %d objects", k, i, len(c.Sizes))
			}
		}
	}
	return nil
}

func (c Choice) validate(names []string) error {
	if c == "" || slices.Contains(names, string(c)) {
		return nil
	}
	return input.Unknown("choice of server", string(c), names)
}

func (l Limits) validate() error {
	if l.Connections < 0 || l.Processing < 0 || l.Processing >= sim.Horizon || l.DiskRate < 0 {
		return fmt.Errorf("a server's limits are %+v; give 0 or more of each", l)
	}
	return nil
}

func (p Patience) validate() error {
	if p.Timeout <= 0 || p.Timeout >= sim.Horizon || p.Retries < 0 || p.Retries > maxRetries ||
		p.Wait < 0 || !(p.Growth >= 0) {
		return fmt.Errorf("the clients' patience is %+v; give a positive timeout, "+
			"0 to %d retries, and a wait and growth of 0 or more", p, maxRetries)
	}
	return nil
}
