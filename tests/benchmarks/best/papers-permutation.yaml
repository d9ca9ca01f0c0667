name: papers-permutation
instances: [{files: data/ruiz/*/*1.txt}]
algorithms:
  - neh
  - total
  - setup
  - {name: tsp-hybrid, params: {local_search: [none, S4]}}
  - {name: grasp, budget: {iterations: 7}}
  - ig
  - {name: igbs, params: {block_swap: [once, descent]}}
  - beam
budget: {cpu_ms: n*m*1.5}
reference: best-known-makespan.csv
