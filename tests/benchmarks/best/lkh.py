"""The CPU time to the no-wait optimum, for `best` and for LKH, taking turns on one core.

LKH is told the optimum, so that it stops there, and is handed the delays ready made.
"""

import csv
import itertools
import json
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from elkai import _elkai
from shops import call, evaluate, read_stages


def delay_matrix(program: str, file: Path) -> list[list[int]]:
    """City 0 is the empty shop. An arc is the time from one job's start to the next one's."""
    stages = read_stages(program, file)
    jobs = range(len(stages[0]["processing"]))
    starts = [[0, *itertools.accumulate(s["processing"][job] for s in stages)] for job in jobs]

    def delay(a: int, b: int) -> int:
        gaps = (starts[a][i + 1] + s["setup"][a][b] - starts[b][i] for i, s in enumerate(stages))
        return int(max(gaps))

    return [[0] * (len(jobs) + 1)] + [[starts[a][-1], *(delay(a, b) for b in jobs)] for a in jobs]


def time_lkh(program: str, file: Path, optimum: int) -> tuple[float, bool]:
    matrix = delay_matrix(program, file)
    problem = (
        f"TYPE : ATSP\nDIMENSION : {len(matrix)}\nEDGE_WEIGHT_TYPE : EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n"
    ) + "".join(" ".join(map(str, row)) + "\n" for row in matrix)
    settings = f"RUNS = 1\nOPTIMUM = {optimum}\nSTOP_AT_OPTIMUM = YES\nPROBLEM_FILE = :stdin:\n"
    milliseconds = 0.0
    for seed in range(1, 21):
        start = time.process_time()
        tour = _elkai.solve_problem(f"SEED = {seed}\n{settings}", problem)
        milliseconds += 1000 * (time.process_time() - start)
        at = tour.index(1)
        order = [city - 2 for city in tour[at + 1 :] + tour[:at]]
        if evaluate(program, file, "no-wait", order) == optimum:
            return milliseconds, True
    return milliseconds, False


def time_best(program: str, file: Path, optimum: int) -> tuple[float, bool]:
    with tempfile.TemporaryDirectory() as folder:
        grid, database = Path(folder, "grid.yaml"), Path(folder, "results.db")
        grid.write_text(
            f"name: e\ninstances: [{{files: {json.dumps(str(file))}}}]\nalgorithms: best\n"
            "problem: {shop: no-wait}\nbudget: {cpu_ms: n*m*1.5}\n"
        )
        call(program, "run", grid, "--db", database, "--slots", "1", "--format", "json")
        rows = call(program, "query", "--db", database, "--format", "json", "SELECT trace FROM rpd")
    trace = json.loads(rows[0]["trace"])
    reached = [milliseconds for milliseconds, value in trace if value == optimum]
    return (reached[0], True) if reached else (trace[-1][0], False)


def main(program: str, data: Path) -> None:
    with open(data / "reference/ruiz-no-wait.csv") as reference:
        optima = {row["instance"]: int(row["value"]) for row in csv.DictReader(reference)}
    groups: dict[str, list[tuple[float, bool, float, bool]]] = defaultdict(list)
    for file in sorted(data.glob("ruiz/*/*.txt")):
        optimum = optima[file.stem]
        times = time_best(program, file, optimum) + time_lkh(program, file, optimum)
        groups[str(len(read_stages(program, file)[0]["processing"]))].append(times)
    groups["all"] = [times for group in groups.values() for times in group]
    print("jobs  instances  best_ms  best_optima  lkh_ms  lkh_optima  lkh/best")
    for jobs, group in groups.items():
        best_ms, best_optima, lkh_ms, lkh_optima = zip(*group, strict=True)
        best, lkh = statistics.geometric_mean(best_ms), statistics.geometric_mean(lkh_ms)
        print(
            f"{jobs:>4} {len(group):10} {best:8.2f} {sum(best_optima):12} "
            f"{lkh:7.2f} {sum(lkh_optima):11} {lkh / best:9.2f}"
        )


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
