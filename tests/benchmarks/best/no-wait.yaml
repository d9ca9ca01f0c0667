name: no-wait
instances: [{files: data/ruiz/*/*.txt}]
problem: {shop: no-wait}
algorithms:
  - {name: best, budget: {cpu_ms: n*m*1.5}}
  - exact
reference: data/reference/ruiz-no-wait.csv
