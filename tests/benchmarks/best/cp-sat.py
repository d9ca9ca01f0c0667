"""`best` with 0.3 seconds beside CP-SAT, through PyJobShop, with 30. Both get one core."""

import itertools
import math
import os
import sys
from pathlib import Path

from pyjobshop import Model
from shops import call, evaluate, read_stages

SECONDS = 30
LINES = ["SDST10/SDST10_ta031", "SDST50/SDST50_ta041", "SDST100/SDST100_ta061"]
CASES = [(shop, f"ruiz/{name}.txt") for shop in ("permutation", "no-wait") for name in LINES] + [
    ("hybrid", f"pan/{name}.txt") for name in (1, 181, 361)
]


def cp_sat(program: str, file: Path, shop: str) -> float:
    stages = read_stages(program, file)
    jobs = range(len(stages[0]["processing"]))
    model = Model()
    tasks = [[model.add_task() for _ in jobs] for _ in stages]
    resources = []
    for stage, row in zip(stages, tasks, strict=True):
        # Identical machines without setups are one cumulative resource, which CP-SAT likes best.
        pooled = shop == "hybrid"
        resources.append(model.add_renewable(stage["machines"]) if pooled else model.add_machine())
        for job in jobs:
            model.add_mode(row[job], resources[-1], stage["processing"][job], int(pooled))
        for a, b in itertools.permutations(jobs if "setup" in stage else [], 2):
            model.add_setup_time(resources[-1], row[a], row[b], stage["setup"][a][b])
    for step in range(1, len(stages)):
        for before, after in zip(tasks[step - 1], tasks[step], strict=True):
            model.add_end_before_start(before, after)
            if shop == "no-wait":
                model.add_start_before_end(after, before)
        if shop != "hybrid":
            model.add_same_sequence(resources[step - 1], resources[step])
    # With eight workers it uses its whole portfolio, neighbourhood searches included.
    result = model.solve(time_limit=SECONDS, display=False, num_workers=8)
    if shop == "hybrid" or math.isinf(result.objective):
        return float(result.objective)
    order = sorted(jobs, key=lambda job: result.best.tasks[job].start)
    makespan = evaluate(program, file, shop, order)
    assert makespan <= result.objective, "the model is looser than the shop"
    return makespan


def main(program: str, data: Path) -> None:
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print("shop         instance         best  cp_sat")
    for shop, name in CASES:
        file = data / name
        budget = str(SECONDS * 1000 // 100)
        best = call(program, "solve", file, "--shop", shop, "--cpu-ms", budget, "--json")["value"]
        print(f"{shop:12} {file.stem:14} {best:6} {cp_sat(program, file, shop):7.0f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
