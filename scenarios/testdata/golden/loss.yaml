# Random loss and full queues, under each congestion control.
topology: {generate: {model: waxman, nodes: 10, mean_degree: 3}}
site: {generate: {objects: 60, total_size: 3MB}}
workload: {generate: {model: zipf, requests: 200, clients: 20, window: 8s}}
network: {loss: 1%, queue: 12, link_rate: 20Mbit/s}
cdn: {policy: origin-only}
measure: {tables: false}
sweep:
  network.model: [packet, flow]
  network.tcp.cc: [cubic, newreno]
  network.tcp.sack: [true, false]
