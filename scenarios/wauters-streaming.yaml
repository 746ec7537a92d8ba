# What do self-organising caches do to link load, with and without load
# balancing? Figures 11, 17 and 18 of Wauters et al., "Replica placement in ring
# based content delivery networks" (2006): see the plots relief and link-load.
#
# For Figures 15 and 16, the links of a smaller ring over time, run
# wauters-balancing. For Figures 12 and 13, run wauters-levels and wauters-renting.
version: 1
title: Survival of the Fittest, and load balancing
study: streaming
repeats: 5

topology:
  generate: {model: ring, nodes: 9}  # the origin at node 0, and 8 surrogates

site:
  generate: {model: unit, objects: 500}

workload:
  generate: {model: zipf, exponent: 0.7, requests: 10000, window: 2000min}

streaming:
  heuristic: survival-of-the-fittest
  bit_rate: 4Mbit/s
  duration: 90min                    # so 450 streams play at once

measure:
  warm_up: 1000min                   # the surrogates start empty

sweep:
  streaming.slots: [0, 25, 50, 100, 200, 500]
  # Room for 100, 250 and 2,500 streams; the paper gives no capacity. Streams go round a full
  # link even with γ = 0, so only the last, which never half fills, has no balancing at all.
  network.link_rate: [400Mbit/s, 1Gbit/s, 10Gbit/s]
  streaming.gamma: [0, 1]            # without and with the costs of equation 40

figures:
  - relief
  - {name: link-load, at: {streaming.gamma: 1}, title: "Link load; at 10Gbit/s there is no balancing"}
  - {name: links, at: {network.link_rate: 400Mbit/s}}
  - {name: timeline, at: {network.link_rate: 400Mbit/s, streaming.slots: 100}}

# The ranges are our reading of the paper's words.
claims:
  - claim: Room for 100 objects cuts the network's load to less than half.
    metric: relative_load
    between: [0%, 50%]
    where: {streaming.slots: 100, streaming.gamma: 0}
  - claim: It cuts the origin's load to about 30%.
    metric: origin_share
    between: [25%, 35%]
    where: {streaming.slots: 100, streaming.gamma: 0}
  - claim: At middling storage, load balancing raises the mean link load by up to 40%.
    metric: mean_link_load
    ratio: {network.link_rate: [400Mbit/s, 10Gbit/s]}
    between: [1, 1.4]
    where: {streaming.gamma: 1, streaming.slots: [25, 50, 100, 200]}
  - claim: It makes the deviation between links much lower.
    metric: link_load_stddev
    ratio: {network.link_rate: [400Mbit/s, 10Gbit/s]}
    between: [0, 0.75]
    where: {streaming.gamma: 1, streaming.slots: [25, 50, 100, 200]}
