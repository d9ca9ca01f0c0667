name: cancelled
instances: [{generate: {family: ruiz, jobs: 6, stages: 3, count: 2}}]
algorithms: [ig]
seeds: 2
budget: {iterations: 20}
