name: calibrate-unrelated
instances:
  - generate: {family: jungwattanakit, jobs: [30, 50], stages: [5, 10], count: 3, seed: 1}
problem: {shop: hybrid, order: best, objective: makespan-tardy, lambda: 0.5}
algorithms:
  - name: best
    params: {draws: [1, 32, 128, 512], order_share: [0.2, 0.5, 0.8], hot: [0.06, 0.12]}
budget: {cpu_ms: n*m*1.5}
