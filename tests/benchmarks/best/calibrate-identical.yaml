name: calibrate-identical
instances:
  - generate: {family: naderi, jobs: [50, 80], stages: 4, machines: [2, 1 2 3], max_setup: [25, 99], count: 1}
problem: {shop: hybrid, objective: [makespan, total-completion]}
algorithms:
  - name: best
    params: {draws: [1, 32, 128], order_share: [0.2, 0.5, 0.8], hot: [0.06, 0.12]}
budget: {cpu_ms: n*m*1.5}
