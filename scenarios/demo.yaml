# Which objects should a CDN push to its surrogates, and what does more storage
# buy? The four placement methods of Pallis et al. 2006, our own refined, and no CDN
# at all, on a site so small that it runs in seconds.
#
# Every key has a default, so any line may go. docs/reference/keys.md lists them all.
# To change one for a single run:  cdnlab run demo --set cdn.surrogates=40
version: 1
title: Placement against storage
study: response-time
seed: 1
repeats: 4                 # each has its own topology, site and requests

topology:
  generate: {model: waxman, nodes: 1008, mean_degree: 4}
  # or, from an edge list:  file: as.txt

network:
  link_rate: 100Mbit/s     # where the topology gives none
  link_delay: 2ms
  queue: 100               # packets
  loss: 0                  # per link; try 0.1%
  routing: hops            # or delay
  tcp: {cc: cubic, mss: 1460, initial_window: 10, sack: true}

site:
  generate: {model: rmat, objects: 500, total_size: 6MB}

workload:
  generate: {model: random-walk, requests: 5000, clients: 500, window: 1h}
  # or  generate: {model: zipf, exponent: 0.8, requests: 5000, window: 1h}
  # or, from a web server's log, which also gives the site:  file: access.log

clients:
  placement: random        # or beside-surrogates, as in the paper
  access: {rate: 100Mbit/s, delay: 2ms}

origin:                    # at a random router, unless nodes names one
  access: {rate: 1Gbit/s, delay: 0.1ms}

cdn:
  policy: cooperative-push # or origin-only, for no CDN at all
  surrogates: 20           # or leaves, or a list of nodes
  siting: max-fanout       # or random
  catalog: {kind: bloom, false_positive_rate: 1%}   # or kind: exact
  access: {rate: 1Gbit/s, delay: 0.1ms}

# Every combination is run. Within a repeat all see the same topology, site and
# requests, so their differences are paired.
sweep:
  cdn.placement: [refined, il2p, lat-cdn, popularity, random, origin-only]
  cdn.storage: [10%, 20%, 40%]   # per surrogate, of the site's bytes; or a size, such as 10MB
