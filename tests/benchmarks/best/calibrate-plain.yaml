name: calibrate-plain
instances:
  - generate: {family: naderi, jobs: [50, 100], stages: 10, machines: [3, 5], max_setup: 0, skip: 0, count: 2}
algorithms:
  - name: best
    params: {hot: [0.06, 0.12, 0.2], order_share: [0.15, 0.3, 0.6]}
budget: {cpu_ms: n*m*1}
