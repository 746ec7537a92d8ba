# A surrogate, an origin and a link fail in turn.
topology: {file: inputs/routers.txt}
site: {generate: {objects: 60, total_size: 3MB}}
workload: {generate: {model: zipf, requests: 400, clients: 20, window: 80s}}
clients: {timeout: 3s, retries: 1}
origin: {nodes: [0]}
cdn: {surrogates: [2, 4, 6], storage: 30%, detection: 4s, placement: popularity, catalog: {kind: exact}}
failures:
  - {surrogate: 0, start: 10s, end: 20s}
  - {origin: 0, start: 30s, end: 40s}
  - {link: [3, 5], start: 50s, end: 60s}
sweep:
  network.model: [packet, flow]
  cdn.policy: [cooperative-push, uncooperative-pull]
