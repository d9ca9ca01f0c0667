name: pan
instances: [{files: data/pan/*.txt}]
algorithms: [best]
budget: {cpu_ms: n*m*10}
reference: data/reference/pan.csv
