# When does each method of Pallis et al. 2006 win? This is one point of pallis-3000, under
# more or less load and skew, and with an origin that refuses requests or queues them.
# Zipf's law stands in for the walks, whose popularity has an exponent of about 0.4.
#
# It plays the first hours of the week. For all of it:  --set measure.play=100%
# For the other reading of the paper's distance:        --set cdn.distance=latency
version: 1
title: The best of il2p and its rivals, by load and skew
repeats: 6

topology:
  generate: {model: power-law, nodes: 3037}

network:
  link_rate: 1MiB/s
  tcp: {mss: 65495, initial_window: 2, min_timeout: 1s}

site:
  generate: {model: rmat, objects: 3000, links: 30000, total_size: 1022MB}

workload:
  generate: {model: zipf, clients: 20000, window: 7d}

clients:
  placement: beside-surrogates
  access: {rate: 1MiB/s}
  timeout: 1h
  retries: 0

origin:
  access: {rate: 1MiB/s}

cdn:
  surrogates: 20
  siting: random
  storage: 15%
  demand: per-method
  catalog: {kind: exact}
  access: {rate: 1MiB/s}

measure: {play: 1%, tables: false}

sweep:
  origin.limits.connections: {one: 1, none: 0}
  workload.generate.exponent: [0, 0.4, 0.8, 1.2]
  workload.generate.requests:       # in the week; what misses is the origin's load
    0.4/s: 238765
    0.8/s: 477529
    1.6/s: 955058
    3.2/s: 1910116
    6.3/s: 3820232
  cdn.placement: [il2p, lat-cdn, popularity, random]

figures:
  - best: cdn.placement
    x: workload.generate.requests
    rows: workload.generate.exponent
    y: [mean_elapsed_s, mean_response_s]
    panels: origin.limits.connections
    mark:
      The paper's setting:
        origin.limits.connections: one
        workload.generate.exponent: 0.4
        workload.generate.requests: 3.2/s
  - {name: mean-response-time, at: {origin.limits.connections: one, workload.generate.exponent: 0.4}}

# These claims are ours. The paper makes none about load or skew.
claims:
  - claim: Under the limit, il2p has more requests refused than popularity.
    metric: aborted
    order: {cdn.placement: [popularity, il2p]}
    where: {origin.limits.connections: one}
  - claim: Where the origin refuses none, popularity is faster than il2p at up to the paper's load.
    order: {cdn.placement: [popularity, il2p]}
    where: {origin.limits.connections: none, workload.generate.requests: [0.4/s, 0.8/s, 1.6/s, 3.2/s]}
