# How far do requests travel under each placement? Figure 1 of Kangasharju,
# Roberts and Ross, "Object Replication Strategies in Content Distribution
# Networks" (2002), with our own gain-per-byte and the gap to a lower bound.
# Our refined is closer to the bound still, and takes minutes more: add it to the sweep.
#
# A generated graph stands in for the paper's AS graph of 11 January 1999. With
# that file from SNAP's as-733 set:  --set topology.file=as19990111.txt --set repeats=3
version: 1
title: Hops against storage
study: hops
repeats: 20                # fewer cannot tell popularity from greedy-single

topology:
  generate: {model: power-law, nodes: 200, mean_degree: 4.5}

site:
  generate: {model: uniform, objects: 1000}

workload:
  generate: {model: zipf}  # demand is its expected value, not a sample

cdn:
  surrogates: leaves       # clients and origins are at the leaves too
  bound: true
  bound_iterations: 150

sweep:
  cdn.placement: [random, popularity, greedy-single, greedy-global, gain-per-byte]
  cdn.storage: [1%, 5%, 10%, 25%]
  workload.generate.exponent: [0.6, 1.0]

# The ranges are our reading of the paper's words.
claims:
  - claim: Greedy-global is best, then greedy-single, popularity and random.
    order: {cdn.placement: [greedy-global, greedy-single, popularity, random]}
  - claim: Popularity follows greedy-single closely.
    ratio: {cdn.placement: [greedy-single, popularity]}
    between: [0.9, 1]
  - claim: Greedy-global gains up to 24% over popularity.
    ratio: {cdn.placement: [greedy-global, popularity]}
    between: [0.76, 1]
  - claim: Hops fall as storage grows.
    trend: {cdn.storage: falls}
    where: {cdn.placement: [greedy-global, greedy-single, popularity, random]}
  - claim: More skew means fewer hops, for the heuristics that know popularity.
    trend: {workload.generate.exponent: falls}
    where: {cdn.placement: [greedy-global, greedy-single, popularity]}
  - claim: Skew makes little difference to random.
    ratio: {workload.generate.exponent: [1.0, 0.6]}
    between: [0.9, 1.1]
    where: {cdn.placement: random}
  - claim: Random saves no substantial share of the hops, even with much storage.
    between: [0.75, 1]
    where: {cdn.placement: random, cdn.storage: 25%}
  - claim: At Zipf 1.0, a little storage halves the hops.
    between: [0, 0.5]
    where: {cdn.placement: [greedy-global, greedy-single, popularity], cdn.storage: 5%, workload.generate.exponent: 1.0}
  - claim: At Zipf 0.6, 25% storage halves the hops.
    between: [0, 0.5]
    where: {cdn.placement: [greedy-global, greedy-single, popularity], cdn.storage: 25%, workload.generate.exponent: 0.6}
