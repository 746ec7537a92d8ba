# Figure 5 of Pallis, Stamos, Vakali, Katsaros and Sidiropoulos, "Replication based on
# objects load under a content distribution network", 2006. The site is a generated stand-in
# for their crawl of Stanford. With the real graph:
#   --set site.file=web-Stanford.txt --set site.total_size=2400MB
#
# The settings are those of pallis-screenshot, which says where each comes from. Only the
# first hours of the paper's week are played. To play all of it:
#   --set measure.play=100%
version: 1
title: il2p and its rivals on a generated stand-in for the Stanford site
repeats: 6

network:
  link_rate: 1MiB/s
  tcp: {mss: 65495, initial_window: 2, min_timeout: 1s}

site:
  generate: {model: rmat, objects: 281903, links: 2300000, total_size: 2400MB}   # the sizes are our choice

workload:
  generate: {model: random-walk, requests: 1910116, clients: 269254, length: 7.094, window: 7d}

clients:
  placement: beside-surrogates
  access: {rate: 1MiB/s}
  timeout: 1h
  retries: 0

origin:
  access: {rate: 1MiB/s}
  limits: {connections: 1} # it refuses the rest; with 0 it refuses none

cdn:
  surrogates: 20
  siting: random
  demand: per-method
  catalog: {kind: exact}
  access: {rate: 1MiB/s}

measure:
  play: 1%
  warm_up: 30min           # until the walks are near their full rate
  tables: false

sweep:
  cdn.distance: [transfer, latency]
  topology.generate:
    Waxman: {model: waxman, nodes: 1008}
    AS-like: {model: power-law, nodes: 3037}
  cdn.placement: [il2p, lat-cdn, popularity, random]
  cdn.storage: [0.1%, 1%, 5%]      # our choice

figures:
  - {name: mean-response-time, at: {cdn.distance: transfer}}
  - {name: by-latency, y: mean_response_s, at: {cdn.distance: latency}, title: "The same, by the other reading of distance"}
  - {name: hit-ratios, y: [local_hit_ratio, hit_ratio, byte_hit_ratio], at: {cdn.distance: transfer}, title: Hit ratios of the requests served}

# The paper says neither whether its mean counts refused requests, nor whether its distance
# grows with an object's size. So each claim is judged under both means and both readings.
claims:
  - {claim: "il2p is about as fast as lat-cdn (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.95, 1.05]}
  - {claim: "il2p is about as fast as lat-cdn (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.95, 1.05]}
  - {claim: "il2p is about as fast as lat-cdn (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.95, 1.05]}
  - {claim: "il2p is about as fast as lat-cdn (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.95, 1.05]}

  - {claim: "il2p is about as fast as random (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, random]}, between: [0.95, 1.05]}
  - {claim: "il2p is about as fast as random (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, random]}, between: [0.95, 1.05]}
  - {claim: "il2p is about as fast as random (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, random]}, between: [0.95, 1.05]}
  - {claim: "il2p is about as fast as random (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, random]}, between: [0.95, 1.05]}

  - {claim: "il2p is faster than popularity, unless storage is very small (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer, cdn.storage: [1%, 5%]},
     order: {cdn.placement: [il2p, popularity]}}
  - {claim: "il2p is faster than popularity, unless storage is very small (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency, cdn.storage: [1%, 5%]},
     order: {cdn.placement: [il2p, popularity]}}
  - {claim: "il2p is faster than popularity, unless storage is very small (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer, cdn.storage: [1%, 5%]},
     order: {cdn.placement: [il2p, popularity]}}
  - {claim: "il2p is faster than popularity, unless storage is very small (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency, cdn.storage: [1%, 5%]},
     order: {cdn.placement: [il2p, popularity]}}

  - {claim: "With very small storage, popularity is faster than il2p (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer, cdn.storage: 0.1%},
     order: {cdn.placement: [popularity, il2p]}}
  - {claim: "With very small storage, popularity is faster than il2p (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency, cdn.storage: 0.1%},
     order: {cdn.placement: [popularity, il2p]}}
  - {claim: "With very small storage, popularity is faster than il2p (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer, cdn.storage: 0.1%},
     order: {cdn.placement: [popularity, il2p]}}
  - {claim: "With very small storage, popularity is faster than il2p (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency, cdn.storage: 0.1%},
     order: {cdn.placement: [popularity, il2p]}}
