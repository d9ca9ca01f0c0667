name: calibrate-unrelated
instances:
  - generate: {family: jungwattanakit, jobs: [25, 50, 100], stages: 5, count: 4, seed: 1}
problem: {shop: hybrid, order: best, objective: makespan-tardy, lambda: [0.05, 0.5]}
algorithms:
  - name: best
    params: {beam_share: [0, 0.3, 0.6, 0.85], order_share: [0, 0.3], hot: [0.04, 0.12]}
budget: {cpu_ms: n*m*0.75}
