# Figure 4 of Pallis, Stamos, Vakali, Katsaros and Sidiropoulos, "Replication based on
# objects load under a content distribution network", 2006, on its sparse site.
#
# The settings are those of pallis-screenshot, which says where each comes from. Only the
# first hours of the paper's week are played. All of it takes about forty times as long:
#   --set measure.play=100%
version: 1
title: il2p and its rivals on a site of 4,000 objects
repeats: 12

network:
  link_rate: 1MiB/s
  tcp: {mss: 65495, initial_window: 2, min_timeout: 1s}

site:
  generate: {model: rmat, objects: 4000, links: 16000, total_size: 746MB}   # the links are our choice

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
  play: 1.5%
  warm_up: 30min           # until the walks are near their full rate
  tables: false

sweep:
  cdn.distance: [transfer, latency]
  topology.generate:
    Waxman: {model: waxman, nodes: 1008}
    AS-like: {model: power-law, nodes: 3037}
  cdn.placement: [il2p, lat-cdn, popularity, random]
  cdn.storage: [5%, 15%, 30%, 50%]      # our choice

figures:
  - {name: mean-response-time, at: {cdn.distance: transfer}}
  - {name: by-latency, y: mean_response_s, at: {cdn.distance: latency}, title: "The same, by the other reading of distance"}
  - {name: hit-ratios, y: [local_hit_ratio, hit_ratio, byte_hit_ratio], at: {cdn.distance: transfer}, title: Hit ratios of the requests served}

# The paper says neither whether its mean counts refused requests, nor whether its distance
# grows with an object's size. So each claim is judged under both means and both readings.
claims:
  - {claim: "il2p is the fastest, then lat-cdn, popularity and random (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     order: {cdn.placement: [il2p, lat-cdn, popularity, random]}}
  - {claim: "il2p is the fastest, then lat-cdn, popularity and random (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     order: {cdn.placement: [il2p, lat-cdn, popularity, random]}}
  - {claim: "il2p is the fastest, then lat-cdn, popularity and random (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     order: {cdn.placement: [il2p, lat-cdn, popularity, random]}}
  - {claim: "il2p is the fastest, then lat-cdn, popularity and random (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     order: {cdn.placement: [il2p, lat-cdn, popularity, random]}}

  - {claim: "il2p is around 5% faster than lat-cdn (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.9, 0.99], pooled: true}
  - {claim: "il2p is around 5% faster than lat-cdn (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.9, 0.99], pooled: true}
  - {claim: "il2p is around 5% faster than lat-cdn (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.9, 0.99], pooled: true}
  - {claim: "il2p is around 5% faster than lat-cdn (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, lat-cdn]}, between: [0.9, 0.99], pooled: true}

  - {claim: "il2p is around 25% faster than popularity (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, popularity]}, between: [0.65, 0.85], pooled: true}
  - {claim: "il2p is around 25% faster than popularity (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, popularity]}, between: [0.65, 0.85], pooled: true}
  - {claim: "il2p is around 25% faster than popularity (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, popularity]}, between: [0.65, 0.85], pooled: true}
  - {claim: "il2p is around 25% faster than popularity (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, popularity]}, between: [0.65, 0.85], pooled: true}

  - {claim: "il2p is around 25% faster than random (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, random]}, between: [0.65, 0.85], pooled: true}
  - {claim: "il2p is around 25% faster than random (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, random]}, between: [0.65, 0.85], pooled: true}
  - {claim: "il2p is around 25% faster than random (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     ratio: {cdn.placement: [il2p, random]}, between: [0.65, 0.85], pooled: true}
  - {claim: "il2p is around 25% faster than random (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     ratio: {cdn.placement: [il2p, random]}, between: [0.65, 0.85], pooled: true}

  - {claim: "Every method gets slower with more storage (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer},
     trend: {cdn.storage: rises}}
  - {claim: "Every method gets slower with more storage (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency},
     trend: {cdn.storage: rises}}
  - {claim: "Every method gets slower with more storage (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer},
     trend: {cdn.storage: rises}}
  - {claim: "Every method gets slower with more storage (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency},
     trend: {cdn.storage: rises}}

  - {claim: "il2p gets slower with more storage (all requests; transfer).",
     metric: mean_elapsed_s, where: {cdn.distance: transfer, cdn.placement: il2p},
     trend: {cdn.storage: rises}}
  - {claim: "il2p gets slower with more storage (all requests; latency).",
     metric: mean_elapsed_s, where: {cdn.distance: latency, cdn.placement: il2p},
     trend: {cdn.storage: rises}}
  - {claim: "il2p gets slower with more storage (served only; transfer).",
     metric: mean_response_s, where: {cdn.distance: transfer, cdn.placement: il2p},
     trend: {cdn.storage: rises}}
  - {claim: "il2p gets slower with more storage (served only; latency).",
     metric: mean_response_s, where: {cdn.distance: latency, cdn.placement: il2p},
     trend: {cdn.storage: rises}}
