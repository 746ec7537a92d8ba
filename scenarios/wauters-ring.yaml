# How many copies pay for themselves on a ring? After Wauters et al., "Replica
# placement in ring based content delivery networks" (2006). The plot costs is
# like its Figure 4, design-rules its Figure 5, and judged its Figure 7.
#
# With CBC or HiGHS installed, the integer program gives the same total costs:
#   --set plan.method=ilp
# With room for five objects at each node:
#   --set plan.method=exact --set plan.alpha=50 --set plan.capacity=5
version: 1
title: Dimensioning a ring
study: dimensioning

topology:
  generate: {model: ring, nodes: 8}

site:
  generate: {model: unit, objects: 20}  # each has size 1

workload:
  generate: {model: zipf, exponent: 0.7, requests: 10000}  # its expected value

sweep:
  plan.method: [analytic, exact, approximate]
  # The price of a copy, where a request that crosses a link costs 1.
  plan.alpha: [10, 20, 50, 100, 200, 500, 1000, 5000]
  # Each plan is made for even demand, and then judged with one node making this
  # share of the requests. These are the paper's ratios 1:1, 3:1 and 1:0. The
  # best and worst cases try every node; the other judged columns take node 0.
  plan.judge.busy_share: [12.5%, 30%, 100%]

# The ranges are our reading of the paper's words.
claims:
  - claim: The ring formula gives the same total cost as the optimum.
    ratio: {plan.method: [analytic, exact]}
    between: [1, 1]
  - claim: Transport rises with the price of storage.
    metric: transport_cost
    trend: {plan.alpha: rises}
  - claim: When storage is cheap, every node holds all 20 objects.
    metric: storage_cost
    between: [160, 160]
    where: {plan.alpha: 10, plan.method: [analytic, exact]}
  - claim: When storage is dear, each object has one copy and a request takes 3 hops.
    metric: transport_cost
    between: [30000, 30000]
    where: {plan.alpha: 5000, plan.method: [analytic, exact]}
  - claim: If one node asks three times as much as each other, transport costs at worst 30% more.
    metric: worst_transport_cost
    ratio: {plan.judge.busy_share: [30%, 12.5%]}
    between: [1, 1.3]
    where: {plan.method: analytic}
  - claim: If one node makes all the requests, the worst case can be far worse still.
    metric: worst_transport_cost
    ratio: {plan.judge.busy_share: [100%, 30%]}
    between: [1.25, 5]
    where: {plan.method: analytic, plan.alpha: 5000}   # "can be", so with the fewest copies
