name: more-records
instances:
  - files: data/ruiz/*/*ta0[3-9]2.txt
  - files: data/ruiz/*/*ta102.txt
algorithms: [best]
budget: {cpu_ms: n*m*1.5}
reference: best-known-makespan.csv
