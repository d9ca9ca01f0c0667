name: vrf-large
instances: [{files: data/vrf-large/*.txt.gz}]
algorithms:
  - {name: best, label: best-0.5, budget: {cpu_ms: n*m*0.5}}
  - {name: best, label: best-4.5, budget: {cpu_ms: n*m*4.5}}
reference: best-known-makespan.csv
