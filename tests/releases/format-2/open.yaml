name: open
instances: [{generate: {family: ruiz, jobs: 6, stages: 3, count: 2}}]
algorithms: [neh, sa, {name: outside, budget: {cpu_ms: 5000}}]
seeds: 2
budget: {iterations: 20}
