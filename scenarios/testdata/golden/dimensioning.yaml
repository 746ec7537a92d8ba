study: dimensioning
topology: {generate: {nodes: 6}}
site: {generate: {objects: 6}}
plan: {alpha: 300, judge: {busy_share: 50%}}
sweep:
  plan.method: [analytic, approximate, exact]
