name: mine
instances:
  - generate: {family: ruiz, jobs: 20, stages: 5, max_setup: 49, count: 10}
algorithms:
  - neh
  - tsp-hybrid
  - ig
  - {name: swap, params: {reach: [2, 10]}}
seeds: 2
budget: {cpu_ms: n*m*10}
