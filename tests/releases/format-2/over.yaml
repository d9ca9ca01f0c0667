name: over
instances: [{generate: {family: ruiz, jobs: 6, stages: 3, count: 2}}]
algorithms: [neh, ig, best, {name: outside, params: {mood: [ends, crashes, spins]}}]
seeds: 2
budget: {cpu_ms: 50}
