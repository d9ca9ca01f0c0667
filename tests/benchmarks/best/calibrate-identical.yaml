name: calibrate-identical
instances:
  - generate: {family: naderi, jobs: [25, 50, 100], stages: 4, machines: [2, 1 2 3 4], max_setup: [0, 25, 99], count: 1}
problem: {shop: hybrid, objective: [makespan, total-completion]}
algorithms:
  - name: best
    params: {beam_share: [0.3, 0.6, 0.8], order_share: [0, 0.3, 0.6], hot: [0.03, 0.06, 0.12]}
budget: {cpu_ms: n*m*1}
