study: streaming
topology: {generate: {nodes: 4, splits: [2]}}
site: {generate: {objects: 30}}
workload: {generate: {requests: 1000}}
streaming: {slots: 5, gamma: 1, optimum: hindsight}
measure: {warm_up: 500min}
sweep:
  streaming.heuristic: [survival-of-the-fittest, storage-renting]
