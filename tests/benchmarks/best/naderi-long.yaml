name: naderi-long
instances:
  - files: data/naderi/n50m*.json
  - files: data/naderi/n80m2-01.json
  - files: data/naderi/n80m4-01.json
  - files: data/naderi/n80m8-01.json
problem: {shop: hybrid, objective: total-completion}
algorithms: [best, vns]
budget: {cpu_ms: n^2*g*1.5}
