
topology: {generate: {nodes: 200}}
site: {generate: {objects: 500, total_size: 10MB}}
workload: {generate: {requests: 2000, clients: 200}}
