study: siting
repeats: 2
topology: {generate: {model: two-level, nodes: 80, ases: 8}}
network: {routing: policy}
cdn: {surrogates: 3}
sweep:
  cdn.siting: [random, max-as-max-router, greedy, swap]
  clients.placement: [random, affinity]
