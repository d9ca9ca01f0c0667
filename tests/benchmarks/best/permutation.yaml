name: permutation
instances:
  - files: data/ruiz/*/*ta0[3-9]1.txt
  - files: data/ruiz/*/*ta101.txt
algorithms:
  - {name: best, label: best-1.5, budget: {cpu_ms: n*m*1.5}}
  - {name: best, label: best-15, budget: {cpu_ms: n*m*15}}
reference: best-known-makespan.csv
