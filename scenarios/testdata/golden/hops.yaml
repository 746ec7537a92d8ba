study: hops
repeats: 2
topology: {generate: {model: power-law, nodes: 40}}
site: {generate: {objects: 50}}
cdn: {bound: true}
sweep:
  cdn.placement: [random, greedy-single, greedy-global]
  workload.generate.model: [zipf, random-walk]
