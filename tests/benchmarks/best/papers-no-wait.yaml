name: papers-no-wait
instances: [{files: data/ruiz/*/*1.txt}]
problem: {shop: no-wait}
algorithms:
  - neh
  - bah
  - trips
  - bih
  - gaph
  - {name: igbs, label: igbs-10, params: {block_swap: [once, descent]}, budget: {iterations: 10}}
  - ig
  - {name: igbs, params: {block_swap: [once, descent]}}
  - beam
budget: {cpu_ms: n*m*1.5}
reference: data/reference/ruiz-no-wait.csv
