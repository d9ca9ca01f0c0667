name: completion-setups
instances:
  - files: data/ruiz/*/*ta091.txt
  - files: data/ruiz/*/*ta101.txt
problem: {objective: total-completion}
algorithms: [best]
budget: {cpu_ms: n*m*1.5}
