# How much does Storage Renting store at each level of an access network?
# Figure 12 of Wauters et al., "Replica placement in ring based content delivery
# networks" (2006): see the plot timeline.
version: 1
title: Storage Renting in access trees
study: streaming
repeats: 20

topology:
  # The origin at node 0 and 8 surrogates, as §7.3 says of the paper's Figure 9. Below
  # them are 99 hubs, and 594 below those; the paper has 100 and 600.
  generate: {model: ring, nodes: 9, splits: [11, 6]}

network:
  link_rate: 10Gbit/s                # no link is ever full

site:
  generate: {model: unit, objects: 500}

workload:
  generate: {model: zipf, exponent: 0.7, requests: 32000, clients: 60000, window: 4d}

streaming:
  heuristic: storage-renting
  alpha: 32                          # the paper's 0.001 for each of 32,000 requests

measure:
  warm_up: 2d

figures:
  - {name: timeline, y: [copies_level_0, copies_level_1, copies_level_2, mean_link_load, origin_streams]}
  - link-load
  - relief
  - links

# The ranges are our reading of the paper's words.
claims:
  - claim: Each of the 594 outermost hubs stores about 8 objects.
    metric: copies_level_2
    between: [3564, 5940]            # a quarter either way
  - claim: Each of the 99 hubs above them stores about 20.
    metric: copies_level_1
    between: [1485, 2475]
  - claim: Each of the 8 surrogates on the ring stores about 180.
    metric: copies_level_0
    between: [1080, 1800]
