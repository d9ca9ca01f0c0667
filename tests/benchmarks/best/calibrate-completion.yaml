name: calibrate-completion
instances:
  - generate: {family: ruiz, jobs: [25, 50, 100], stages: 10, max_setup: [0, 9, 99], count: 2}
problem: {objective: total-completion}
algorithms:
  - name: best
    params: {beam_share: [0.5, 0.85, 0.95], hot: [0.04, 0.12], trial_share: [0.3, 0.6]}
budget: {cpu_ms: n*m*0.5}
