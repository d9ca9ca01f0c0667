"""Swaps two jobs at random, and keeps the change unless the makespan grows."""

import json
import random
import sys

with open(sys.argv[1]) as file:
    stages = json.load(file)["stages"]
rng, reach = random.Random(int(sys.argv[2])), int(sys.argv[3])


def makespan(order: list[int]) -> float:
    free = [0.0] * len(stages)
    for before, job in zip([None, *order], order, strict=False):
        end = 0.0
        for i, stage in enumerate(stages):
            setup = stage["setup"][before][job] if "setup" in stage and before is not None else 0
            end = free[i] = max(end, free[i] + setup) + stage["processing"][job]
    return free[-1]


order, best = list(range(len(stages[0]["processing"]))), float("inf")
while True:  # flowgrid ends the program when its budget is spent.
    trial, a = order.copy(), rng.randrange(len(order))
    b = (a + rng.randint(1, reach)) % len(order)
    trial[a], trial[b] = trial[b], trial[a]
    if (value := makespan(trial)) < best:
        print("sequence", *(job + 1 for job in trial), flush=True)
    if value <= best:
        order, best = trial, value
