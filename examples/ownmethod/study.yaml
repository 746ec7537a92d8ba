# Half of each surrogate holds pushed objects, and half is a cache.
title: Our own placement, cache and routing
repeats: 3

topology:
  generate: {model: waxman, nodes: 200}
site:
  generate: {model: rmat, objects: 2000, total_size: 40MB}
workload:
  generate: {model: zipf, exponent: 0.8, requests: 20000}

cdn:
  policy: uncooperative-push
  surrogates: 5
  storage: 5%
  cache_share: 50%

sweep:
  cdn.placement: [densest, popularity]
  cdn.cache: [largest-first, lru]
  cdn.redirect: [nearest, nearest-copy]
