# The run in the screenshot of Pallis et al. 2006 (Figure 2), whose origin refuses 39%
# of the requests. The three scenarios of the paper's figures take these settings.
#
# The lines marked "chosen" are left open by the screenshot, and were chosen to match its
# counters alone. They match its four shares. No choice of them comes near its mean, so
# the last claim fails: docs/evidence/papers.md says why.
version: 1
title: The counters in the screenshot of Pallis et al.
repeats: 6

topology:
  generate: {model: power-law, nodes: 3037}   # for its AS graph

# Its link speed and datagram size. For segments so large, RFC 6928 gives a first window
# of 2; the timer's floor is that of RFC 6298.
network:
  link_rate: 1MiB/s
  tcp: {mss: 65495, initial_window: 2, min_timeout: 1s}

site:
  generate: {model: rmat, objects: 4000, links: 16000, total_size: 746MB}   # chosen: the sparse site

# Its requests, served or refused, and its clients. Each walks about once in the paper's week.
workload:
  generate: {model: random-walk, requests: 1910116, clients: 269254, length: 7.094, window: 7d}

clients:
  placement: beside-surrogates
  access: {rate: 1MiB/s}
  timeout: 1h              # its clients never give up on a transfer
  retries: 0               # and its counters add up only if none asks again

origin:
  access: {rate: 1MiB/s}
  limits: {connections: 1} # chosen

cdn:
  surrogates: 20
  siting: random           # the paper does not say where they are
  placement: popularity    # chosen
  storage: 6%              # chosen
  demand: per-method       # popularity goes by each surrogate's own clients (§6.1)
  catalog: {kind: exact}   # each knows what the others hold (§5.1)
  access: {rate: 1MiB/s}

figures:
  - {name: counters, title: The four counters, y: [local_hits, peer_hits, origin_fetches, aborted]}
  - response-time-distribution
  - response-time-parts

# Each count is the screenshot's, give or take 5% of all requests.
claims:
  - claim: 18.8% of the requests are local hits.
    metric: local_hits
    between: [263265, 454277]
  - claim: 11.5% are served by a peer.
    metric: peer_hits
    between: [124133, 315145]
  - claim: 30.9% are served by the origin.
    metric: origin_fetches
    between: [494427, 685439]
  - claim: 38.8% are refused.
    metric: aborted
    between: [646267, 837279]
  - claim: The mean is 4.26 s, give or take a quarter.
    metric: mean_elapsed_s
    between: [3.197, 5.328]
