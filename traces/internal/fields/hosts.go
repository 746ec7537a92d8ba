package fields

import (
	"bytes"
	"slices"
	"strings"
)

// A "host" is the client in some logs, the site in others, and in yet others the machine
// that wrote the log. This file tells them apart.

func (f *finder) findClient() bool {
	v := &vocabularies[Client]
	isAddresses := func(c *column) bool { return !isForwarded(c) && c.clearly(HasAddress) }
	found := f.byName(Client, v.usual, filled) || f.byWord(Client, isAddresses) ||
		f.byName(Client, "host hostname", f.isClients) || f.byMostAddresses(isAddresses) ||
		f.byName(Client, v.loose, filled)
	return f.preferForwarded() || found || f.byName(Client, v.usual+" "+v.loose, always)
}

// findHost prefers a column that tells objects apart to one with a better name that does not,
// since that may name the server behind this one.
func (f *finder) findHost() bool {
	v := &vocabularies[Host]
	tellsApart := func(c *column) bool {
		agree, differ := f.sizesAcross(c)
		return c.clearly(IsDomain) && differ > agree
	}
	return f.byName(Host, v.usual, f.isPresent) || f.byName(Host, v.loose, tellsApart) || f.byWord(Host, tellsApart) ||
		f.byName(Host, v.loose, f.mayBeHosts) || f.byValues(Host, f.isHosts) || f.byName(Host, v.usual, always)
}

// byMostAddresses takes the column with the most addresses, since the servers are few.
func (f *finder) byMostAddresses(suits test) bool {
	most := 1
	for c := range f.free {
		if c.hasWord(vocabularies[Client].never) || !suits(c) {
			continue
		}
		if n := c.distinct(ClientOf); n > most {
			f.Column[Client], most = c.index, n
		}
	}
	return f.Has(Client)
}

func isForwarded(c *column) bool {
	return slices.ContainsFunc(forwardedNames, func(name string) bool { return strings.HasSuffix(c.spellings[0], name) })
}

// preferForwarded takes the address that a proxy passed on, where nearly every request
// came through one and so the connections' own addresses are fewer.
func (f *finder) preferForwarded() bool {
	hasPort := func(value []byte) bool { return bytes.Count(value, []byte(":")) == 1 }
	for c := range f.free {
		mayBe := isForwarded(c) || c.isUnnamed() && !c.has(hasPort) // a server behind this one has a port
		if !mayBe || !c.clearly(HasAddress) {
			continue
		}
		if !f.Has(Client) || c.isFilled() && c.distinct(ClientOf) > f.columns[f.Column[Client]].distinct(ClientOf) {
			f.Column[Peer], f.Column[Client] = f.Column[Client], c.index
			return true
		}
	}
	return false
}

// isClients reports whether a column of hosts has many addresses, or names that are not
// those of a few sites.
func (f *finder) isClients(c *column) bool {
	const fewSites = 3
	lastTwoLabels := func(name []byte) []byte {
		labels := bytes.Split(name, []byte("."))
		return bytes.Join(labels[max(len(labels)-2, 0):], []byte("."))
	}
	switch agree, differ := f.sizesAcross(c); {
	case c.atLeast(0.2, HasAddress) || !c.mostly(IsDomain):
		return true
	case differ > agree:
		return false
	}
	return c.distinct(lastTwoLabels) > fewSites
}

// mayBeHosts accepts a column whose name may mean the site, unless its values look like
// ids, or like the names of machines that all serve the same objects.
func (f *finder) mayBeHosts(c *column) bool {
	agree, differ := f.sizesAcross(c)
	return c.mostly(IsDomain) || differ >= agree && (c.repeats() || len(c.values) <= fewRows)
}

// isHosts accepts a field with no name on its values alone: they are domains, and are not
// shown to be other names for one site.
func (f *finder) isHosts(c *column) bool {
	agree, differ := f.sizesAcross(c)
	return c.isUnnamed() && c.isFilled() && c.clearly(IsDomain) && differ >= agree
}

// sizesAcross counts the times that a target came with another host than before, by
// whether its size was the same.
func (f *finder) sizesAcross(hosts *column) (agree, differ int) {
	if !f.Has(Object) || !f.Has(Size) {
		return 0, 0
	}
	type reply struct{ host, size string }
	latest := map[string]reply{}
	for _, row := range f.rows {
		target := string(row.Field(f.Column[Object])) + "?" + string(row.Field(f.Column[Query]))
		now := reply{string(row.Field(hosts.index)), string(row.Field(f.Column[Size]))}
		if f.Has(Status) && string(row.Field(f.Column[Status])) != "200" {
			continue
		}
		switch before, seen := latest[target]; {
		case !seen || before.host == now.host:
		case before.size == now.size:
			agree++
		default:
			differ++
		}
		latest[target] = now
	}
	return agree, differ
}
