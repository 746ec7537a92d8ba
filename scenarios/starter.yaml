# A small CDN to start from: ten caching surrogates in front of one distant origin,
# beside no CDN at all. docs/reference/keys.md lists every key.
version: 1
title: A CDN against none
repeats: 3                 # each has its own topology, site and requests

topology:
  generate: {model: waxman, nodes: 200, delay_across: 60ms}  # or file: my-network.gml

network:
  routing: delay           # routes, and what "nearest" means
  link_rate: 1Gbit/s

site:
  generate: {objects: 1000, total_size: 40MB}

workload:                  # or file: access.log, which brings its own site
  generate: {model: zipf, exponent: 0.9, requests: 30000, clients: 1000, window: 1h}

origin:
  access: {delay: 30ms}    # from the origin to its router

cdn:
  surrogates: 10           # or a list of the routers' names
  siting: greedy           # where the clients are
  cache: lru
  relay: true              # pass bytes on as they arrive

measure:
  warm_up: 20min           # the caches start empty

sweep:
  cdn.policy: [uncooperative-pull, origin-only]
  cdn.storage: [10%, 25%, 50%]  # per surrogate, of the site's bytes; or a size, such as 10MB
