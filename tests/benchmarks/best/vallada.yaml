name: vallada
instances: [data/vallada/*.txt.gz]
problem: {objective: total-tardiness}
algorithms:
  - {name: best, label: best-1.5, budget: {cpu_ms: n*m*1.5}}
  - {name: best, label: best-15, budget: {cpu_ms: n*m*15}}
  - {name: ig, label: ig-1.5, budget: {cpu_ms: n*m*1.5}}
reference: best-known
