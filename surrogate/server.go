package surrogate

import (
	"github.com/cdnlab/cdnlab/netmodel"
	"github.com/cdnlab/cdnlab/sim"
	"github.com/cdnlab/cdnlab/surrogate/internal/directory"
)

// A server is a surrogate or an origin on the network.
type server struct {
	*directory.Server
	Limits
	Totals
	cdn   *cdn
	index int
	host  netmodel.Host

	diskFree sim.Time // when the disk will have read all that it has been asked for
	down     int      // failures that hold it down

	// Of surrogates only.
	fetching map[int32]*fetch // by object, if fetches are shared
	publisher
}

func (s *server) isOrigin() bool { return s.Store == nil }
