name: kick
instances: [{taillard: 1-5}]
algorithms:
  - ig
  - {name: kick, params: {swaps: [1, 3]}}
seeds: 2
budget: {cpu_ms: n*m*0.5}
