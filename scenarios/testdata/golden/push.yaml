# Placement, Bloom catalogs and the bound, on both network models.
repeats: 2
topology: {generate: {model: waxman, nodes: 10, mean_degree: 3}}
site: {generate: {objects: 60, total_size: 3MB}}
workload: {generate: {requests: 300, clients: 30, window: 1min, think: 2s}}
cdn: {surrogates: 3, storage: 20%, bound: true}
measure: {tables: false}
sweep:
  network.model: [packet, flow]
  cdn.placement: [il2p, popularity, random, refined]
claims:
  - {claim: il2p is faster than random., order: {cdn.placement: [il2p, random]}}
