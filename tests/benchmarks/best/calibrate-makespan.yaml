name: calibrate-makespan
instances:
  - generate: {family: ruiz, jobs: [25, 50, 100], stages: [10, 20], max_setup: [0, 9, 99], count: 2}
algorithms:
  - name: best
    params: {beam_share: [0.3, 0.7, 0.92], hot: [0.025, 0.05, 0.1], regrow_share: [0, 0.45]}
budget: {cpu_ms: n*m*0.5}
