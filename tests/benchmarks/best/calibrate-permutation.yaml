name: calibrate-permutation
instances: [{files: "data/ruiz/*/*ta0[6-8]2.txt"}]
algorithms:
  - name: best
    params: {hot: [0.08, 0.12, 0.18], removed: [5, 7, 10], hold: [0, 0.5]}
budget: {cpu_ms: n*m*1.5}
reference: data/reference/ruiz-permutation.csv
