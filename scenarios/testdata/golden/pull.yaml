# Caches, kept connections, limits and every way of routing, under a flash crowd.
topology: {generate: {model: waxman, nodes: 10, mean_degree: 3}}
site: {generate: {objects: 60, total_size: 3MB}}
workload:
  generate: {model: zipf, requests: 300, clients: 20, window: 1min, regions: 2}
  flash_crowd: {start: 20s, ramp: 2s, duration: 5s, size: 8}
  drift: {half_life: 40s}
network: {link_rate: 4Mbit/s}
clients: {keep_alive: 5s}
origin: {limits: {processing: 20ms, connections: 6}}
cdn:
  policy: cooperative-pull
  surrogates: 5
  storage: 40%
  lifetime: 30s
  relay: true
  share_fetches: true
  admission: second-request
  catalog: {interval: 3s, false_positive_rate: 10%}
  limits: {disk_rate: 200Mbit/s}
measure: {warm_up: 10s, tables: false}
sweep:
  cdn.redirect: [nearest, random, least-loaded]
  cdn.misses: [nearest, random, least-loaded, origin]
