name: taillard-50
instances: [{taillard: 51-60}]
algorithms: [best, beam, ig]
budget: {cpu_ms: n*m*1.5}
reference: best-known-makespan.csv
