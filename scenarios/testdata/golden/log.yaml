# A log replayed on a topology's file, with a line for each request.
topology: {file: inputs/routers.txt}
network: {routing: delay}
workload: {file: inputs/access.log, speed: 10}
cdn: {surrogates: 2, siting: greedy, storage: 30%, learn: 25%, cache_share: 30%, save_placement: true}
measure: {requests: true}
