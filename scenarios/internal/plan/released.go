package plan

import (
	"slices"
	"strings"

	"github.com/cdnlab/cdnlab/results"
)

// releasedOutputs has, by study and kind, all that the first release could yield. Its
// runs do not say what they knew of, so this list does. It never changes. A name that
// ends in _ stands for all that start with it.
var releasedOutputs = map[string]map[string]string{
	"response-time": {
		"column": `requests completed aborted mean_response_s p50_response_s p95_response_s
			p99_response_s mean_connecting_s mean_waiting_s mean_transfer_s local_hits peer_hits
			origin_fetches hit_ratio local_hit_ratio byte_hit_ratio local_byte_hit_ratio
			origin_offload cdn_utility shared_fetches refusals retries false_positives stale_claims
			missed_copies catalog_bytes packet_hops drops placement_cost lower_bound gap`,
		"curve": `response request_rate mean_response_s aborted_ratio hit_ratio local_hit_ratio
			origin_rate held_top_1 held_top_5 held_top_20 held_rest held_unrequested`,
		"network": "map",
		"table":   "links.csv surrogates.csv",
	},
	"hops":   {"column": "mean_hops relative_hops copies placement_cost lower_bound gap"},
	"siting": {"column": "mean_hops efficiency_ratio"},
	"streaming": {
		"column": `mean_link_load link_load_stddev max_link_load origin_streams relative_load
			origin_share requests refused transport_cost storage_cost total_cost copies_level_
			optimal_cost excess_cost`,
		"curve": `links mean_link_load link_load_stddev max_link_load origin_streams copies_level_
			refused_ratio`,
		"table": "links.csv surrogates.csv",
	},
	"dimensioning": {
		"column": `transport_cost storage_cost total_cost lower_bound gap copies max_storage
			max_link_load hub_share predicted_transport_cost predicted_storage_cost
			judged_transport_cost judged_total_cost replanned_transport_cost judged_excess
			best_transport_cost worst_transport_cost`,
		"network": "plan",
		"table":   "objects.csv nodes.csv links.csv placement.csv",
	},
	"cooperation": {
		"column": "gain_hops best_shared independent_hops cooperative_hops break_even_hops",
		"curve":  "gain",
	},
}

// addedOutputs returns the outputs of a study's plan that came after the first release.
func addedOutputs(study string, plan *results.Plan) (added []results.Output) {
	for _, o := range plan.Outputs() {
		kind, name, _ := strings.Cut(string(o), " ")
		if !slices.ContainsFunc(strings.Fields(releasedOutputs[study][kind]), func(known string) bool {
			return name == known || strings.HasSuffix(known, "_") && strings.HasPrefix(name, known)
		}) {
			added = append(added, o)
		}
	}
	return added
}
