name: completion
instances: [{taillard: [61, 71, 81, 91, 101, 111]}]
problem: {objective: total-completion}
algorithms:
  - {name: best, label: best-1.5, budget: {cpu_ms: n*m*1.5}}
  - {name: best, label: best-15, budget: {cpu_ms: n*m*15}}
reference: best-known-total-completion.csv
