# Tunes simulated annealing in about half a minute of CPU time:
#
#     flowgrid tune examples/tuning.yaml --db tuning.db --report tuning.html
name: tuning
instances:
  - generate: {family: ruiz, jobs: [20, 40], stages: [5, 10], count: 5}
budget: {cpu_ms: n*m*0.1}
tune:
  algorithm: sa
  runs: 1000
  params:
    temperature: {min: 0.1, max: 100, log: true}
    epoch: {min: 10, max: 30000, log: true, integer: true}
    cooling: [geometric, lundy-mees]
    alpha: {min: 0.8, max: 0.999}          # counts only with geometric cooling
    beta: {min: 0.001, max: 1, log: true}  # and this only with lundy-mees
  test_instances:
    - generate: {family: ruiz, jobs: [20, 40], stages: [5, 10], count: 5, seed: 2}
