package surrogate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/cache"
	"github.com/cdnlab/cdnlab/surrogate/internal/directory"
	"github.com/cdnlab/cdnlab/surrogate/internal/store"
	"github.com/cdnlab/cdnlab/surrogate/routing"
	"github.com/cdnlab/cdnlab/traces"
)

// A dispatcher decides where each request is served. It holds the stores and the
// routing strategies, and checks what those return. It knows nothing of connections
// or timers, so requests can be played through it with no network.
type dispatcher struct {
	directory  *directory.Directory
	rules      store.Rules
	clients    []int32 // the router of each
	chance     sim.Hash
	redirector routing.Redirector
	forwarder  routing.Forwarder // nil if misses go straight to the origin
}

// newDispatcher takes a valid Config, and a function that tells the time.
func newDispatcher(cfg *Config, now func() sim.Time) (*dispatcher, error) {
	d := &dispatcher{
		rules: store.Rules{
			Sizes: cfg.Sizes, Lifetime: cfg.Lifetime, SecondRequest: cfg.SecondRequest, Now: now,
		},
		clients: cfg.Clients,
		chance:  cfg.chance(),
	}
	var servers []directory.Server
	for i, router := range cfg.servers() {
		s := directory.Server{Router: router, MaxOpen: cfg.limits(i).Connections}
		if i < len(cfg.Surrogates) {
			s.Store = store.New(&d.rules, cfg.contents(i))
		}
		servers = append(servers, s)
	}
	d.directory = directory.New(directory.Config{
		Routes: cfg.Routes, Servers: servers, Surrogates: len(cfg.Surrogates),
		Sizes: cfg.Sizes, Origin: cfg.Origin, Streams: cfg.Streams,
	})
	if cfg.FalsePositiveRate > 0 && cfg.cooperates() {
		d.directory.ShareFirstCatalogs(cfg.FalsePositiveRate)
	}
	return d, d.startStrategies(cfg)
}

// contents returns what a surrogate starts with.
func (c *Config) contents(surrogate int) store.Contents {
	if surrogate >= len(c.Stores) {
		return store.Contents{}
	}
	s := c.Stores[surrogate]
	return store.Contents{
		Pinned: s.Pinned, Preloaded: s.Preloaded, CacheBytes: s.CacheBytes,
		NewPolicy: func() cache.Policy {
			return s.Cache(s.CacheBytes, c.Streams.Stream("cache "+strconv.Itoa(surrogate)))
		},
	}
}

func (d *dispatcher) startStrategies(cfg *Config) error {
	view := (*routing.View)(d.directory)
	strategy, err := strategyOf(cfg.RedirectBy, cfg.Redirect)
	if err != nil {
		return err
	}
	d.redirector = strategy.Redirector(view, cfg.Streams.Stream("routing of clients"))
	if d.redirector == nil {
		return errors.New("the routing strategy for clients has no Redirector; choose one that has")
	}
	if !cfg.cooperates() {
		return nil
	}
	strategy, err = strategyOf(cfg.MissesBy, cfg.Misses)
	if err != nil {
		return err
	}
	d.forwarder = strategy.Forwarder(view, cfg.Streams.Stream("routing of misses"))
	if d.forwarder == nil {
		return errors.New("the routing strategy for misses has no Forwarder; choose one that has")
	}
	return nil
}

func strategyOf(given routing.Strategy, otherwise Choice) (routing.Strategy, error) {
	if given != nil {
		return given, nil
	}
	return routing.Lookup(string(cmp.Or(otherwise, Nearest)))
}

// redirect returns the server that a client asks in the attempt of the given identity.
func (d *dispatcher) redirect(r traces.Request, id uint64, retries int) (int, error) {
	server := d.redirector(routing.Request{
		Time: d.rules.Now(), Client: int(r.Client), Object: int(r.Object),
		Router: int(d.clients[r.Client]), Retries: retries,
		Chance: d.chance.With(id).With(drawServer),
	})
	if origin := d.directory.Origin(r.Object); !d.isSurrogate(server) && server != origin {
		return 0, fmt.Errorf("the routing strategy sends client %d to server %d for object %d; "+
			"choose one of the %d surrogates, counted from 0, or the object's origin, server %d",
			r.Client, server, r.Object, d.directory.Surrogates(), origin)
	}
	return server, nil
}

func (d *dispatcher) isSurrogate(server int) bool {
	return server >= 0 && server < d.directory.Surrogates()
}

// lookUp looks for an object in order to serve it, and returns when the copy expires.
// An origin is asked only for its own objects.
func (d *dispatcher) lookUp(server int, object int32) (expires sim.Time, held bool) {
	if d.isSurrogate(server) {
		return d.directory.Server(server).Store.Use(object)
	}
	return d.rules.FreshUntil(), true
}

// A search is a surrogate's way through the servers that may have an object.
type search struct {
	surrogate int
	object    int32
	peers     []int // in the order that the strategy gave
	next      int   // an index into peers
	asked     []int
}

// startSearch readies s, whose buffers it uses again, for a miss that was caused by
// the attempt of the given identity.
func (d *dispatcher) startSearch(s *search, surrogate int, object int32, id uint64) {
	*s = search{surrogate: surrogate, object: object, peers: s.peers[:0], asked: s.asked[:0]}
	if d.forwarder == nil {
		return
	}
	miss := routing.Miss{
		Time: d.rules.Now(), Surrogate: surrogate, Object: int(object),
		Chance: d.chance.With(id + 1).With(drawServer),
	}
	// Both lists are copied, so that the strategy can neither spoil the directory's
	// order nor change its own while the search goes on.
	s.peers = d.directory.PeersFor(s.peers, surrogate, object)
	s.peers = append(s.peers[:0], d.forwarder(miss, s.peers)...)
}

// nextSource returns the next peer that claims the object, or at last the origin.
func (d *dispatcher) nextSource(s *search) (int, error) {
	for i, peer := range s.peers[s.next:] {
		if !d.isSurrogate(peer) || peer == s.surrogate {
			return 0, fmt.Errorf("the routing strategy sends a miss at surrogate %d to server %d; "+
				"choose others of the %d surrogates, counted from 0, or none for the origin",
				s.surrogate, peer, d.directory.Surrogates())
		}
		if !d.directory.Claims(s.surrogate, peer, s.object) {
			continue
		}
		if slices.Contains(s.asked, peer) {
			return 0, fmt.Errorf("the routing strategy sends a miss at surrogate %d to surrogate %d "+
				"twice; name each peer once", s.surrogate, peer)
		}
		s.next += i + 1
		s.asked = append(s.asked, peer)
		return peer, nil
	}
	s.next = len(s.peers)
	return d.directory.Origin(s.object), nil
}
