name: taillard-500
instances: [{taillard: 111-120}]
problem: {shop: no-wait}
algorithms: [best]
budget: {cpu_ms: n*m*15}
reference: data/reference/taillard.csv
