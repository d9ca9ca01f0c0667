name: vallada
instances: [data/vallada/*.txt.gz]
problem: {objective: total-tardiness}
algorithms:
  - {name: best, label: best-15, budget: {cpu_ms: n*m*15}}
reference: best-known
