package responsetime

import (
	"slices"
	"strconv"

	"github.com/cdnlab/cdnlab/results"
	"github.com/cdnlab/cdnlab/scenarios/internal/config"
	"github.com/cdnlab/cdnlab/scenarios/internal/study"
	"github.com/cdnlab/cdnlab/surrogate"
)

var serverTable = measurement{
	describe: func(plan *results.Plan, _ []*config.Point) {
		plan.Tables = append(plan.Tables, study.SurrogatesTable)
	},
	start: func(s *simulation) study.Collector {
		if !s.in.Measure.Tables {
			return nil
		}
		return &serverRows{cdn: &s.cdn, asked: make([]tally, len(s.cdn.Surrogates)+len(s.cdn.Origins))}
	},
}

// serverRows makes a row for each surrogate, then for each origin.
type serverRows struct {
	onDone
	cdn   *surrogate.Config
	asked []tally // by the server that the client asked last
}

func (r *serverRows) Observe(e *surrogate.Event) {
	if o := &e.Outcome; o.Request.Time >= r.cdn.WarmUp {
		r.asked[o.Server].add(o)
	}
}

func (r *serverRows) Collect(end *study.Ending, result *study.Result) {
	table := study.Table{Name: study.SurrogatesTable}
	table.Header = []string{
		"kind", "number", "router",
		"requests", "aborted", "local_hits", "peer_hits", "origin_fetches", "mean_response_s",
		"bytes_sent", "bytes_fetched", "stored_bytes", "utility", "peak_connections", "refusals",
		"false_positives", "stale_claims", "missed_copies", "catalog_bytes", "access_drops",
	}
	for i, router := range slices.Concat(r.cdn.Surrogates, r.cdn.Origins) {
		t, s := &r.asked[i], end.Servers[i]
		name := append(serverName(&r.cdn.Layout, i), r.cdn.Routes.Graph().Name(router))
		table.Rows = append(table.Rows, append(name, study.Cells(
			t.requests(), t.count[surrogate.Aborted], t.count[surrogate.Local], t.count[surrogate.Peer],
			t.count[surrogate.Origin], t.meanResponse(),
			float64(s.BytesSent), float64(s.BytesFetched), float64(s.StoredBytes), utility(s),
			float64(s.PeakConnections), float64(s.Refusals),
			float64(s.FalsePositives), float64(s.StaleClaims), float64(s.MissedCopies), float64(s.CatalogBytes),
			float64(s.AccessDrops),
		)...))
	}
	result.Tables = append(result.Tables, table)
}

// serverName returns the kind of a server and its number among that kind.
func serverName(layout *surrogate.Layout, server int) []string {
	if origin := server - len(layout.Surrogates); origin >= 0 {
		return []string{"origin", strconv.Itoa(origin)}
	}
	return []string{"surrogate", strconv.Itoa(server)}
}
