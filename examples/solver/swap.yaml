name: swap
version: 1
command: [python3, solver.py, "{instance}", "{seed}", "{reach}"]
shops: [permutation]
objectives: [makespan]
params:
  reach: {type: int, default: 10, min: 1}
