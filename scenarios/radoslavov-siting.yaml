# Where should servers go? Figures 1 to 3 of Radoslavov, Govindan and Estrin,
# "Topology-Informed Internet Replica Placement" (2001), with our own swap.
#
# The paper's router map is not public, so a generated graph of ASes and routers
# stands in for it, at a tenth of its size. On a smaller one, fanout does worse.
version: 1
title: Siting on a generated two-level graph
study: siting
repeats: 5

topology:
  generate: {model: two-level, nodes: 4000}
  core: true               # without routers that have one link, as in the paper

network:
  routing: policy          # the shortest AS path, not the shortest path

clients:
  share: 20%               # of the routers

sweep:
  cdn.siting: [random, max-as-min-router, max-as-max-router, max-fanout, greedy, swap]
  cdn.surrogates: [1, 2, 5, 10, 20]
  clients.placement: [random, affinity, disaffinity]

# The ranges are our reading of the paper's words.
claims:
  - claim: With random clients, siting by fanout is within a factor of 1.2 of greedy.
    between: [0, 1.2]
    where: {cdn.siting: [max-fanout, max-as-max-router], clients.placement: random}
  - claim: It is also within 1.2 when clients are clustered or spread out.
    between: [0, 1.2]
    where: {cdn.siting: [max-fanout, max-as-max-router], clients.placement: [affinity, disaffinity]}
  - claim: Max-fanout beats random siting.
    order: {cdn.siting: [max-fanout, random]}
  - claim: The least connected router of a well connected AS is even worse than a random one.
    order: {cdn.siting: [random, max-as-min-router]}
    where: {clients.placement: random}
  - claim: In most cases max-as-max-router is slightly better than max-fanout.
    order: {cdn.siting: [max-as-max-router, max-fanout]}
    pooled: true
