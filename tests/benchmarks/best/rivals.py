"""`best` against every other algorithm of the catalog at equal time, in each kind of problem.

A cell is a shop, an objective, a number of jobs and a size of setups. In each, a one-sided paired
t-test on the instances' RPD asks whether a rival does better than `best`.
"""

import json
import random
import statistics
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

from scipy import stats
from shops import call, run

SHOPS = ["permutation", "no-wait", "hybrid"]
OBJECTIVES = ["makespan", "total-completion", "makespan-tardy"]
JOBS = [20, 50, 200]
MAX_SETUPS = [0, 9, 99]
STAGES = "4,8"
COUNT = 3
LAMBDA = 0.05
BUDGET = "n*m*0.4"
# The 0-1 model cannot be built within such a budget.
LEFT_OUT = {"mip"}

Cell = tuple[str, str, int, int]


def write_instances(program: str, folder: Path, hybrid: bool, max_setup: int) -> None:
    """The generators give no due dates, so these lie between 0.2 and 1 of a fair makespan."""
    family = ["naderi", "--machines", "2 3 4"] if hybrid else ["ruiz"]
    sizes = ["--jobs", ",".join(map(str, JOBS)), "--stages", STAGES, "--count", str(COUNT)]
    drawn = ["--max-setup", str(max_setup), "--seed", "5", "-o", f"{folder}/"]
    run(program, "generate", *family, *sizes, *drawn)
    for file in sorted(folder.glob("*.json")):
        shop = json.loads(file.read_text())
        makespan = call(program, "solve", file, "--algorithm", "palmer", "--json")["value"]
        draw = random.Random(file.name)
        shop["due"] = [
            int(makespan * draw.uniform(0.2, 1)) for _ in shop["stages"][0]["processing"]
        ]
        file.write_text(json.dumps(shop))


def run_grids(program: str, folder: Path, database: Path) -> None:
    catalog = call(program, "algorithms", "--format", "json")
    for shop in SHOPS:
        sets = []
        for max_setup in MAX_SETUPS:
            files = folder / f"{shop}-{max_setup}"
            write_instances(program, files, shop == "hybrid", max_setup)
            sets.append({"files": f"{files.name}/*.json", "tags": {"max_setup": max_setup}})
        for objective in OBJECTIVES:
            problem: dict[str, Any] = {"shop": shop, "objective": objective}
            if objective == "makespan-tardy":
                problem["lambda"] = LAMBDA
            algorithms = [
                {"name": a["name"]} | ({"budget": {"cpu_ms": BUDGET}} if a["budget"] else {})
                for a in catalog
                if shop in a["shops"].split()
                and objective in a["objectives"].split()
                and a["name"] not in LEFT_OUT
            ]
            name = f"{shop}-{objective}"
            grid = {"name": name, "instances": sets, "problem": problem, "algorithms": algorithms}
            (folder / f"{name}.yaml").write_text(json.dumps(grid))
            run(program, "run", folder / f"{name}.yaml", "--db", database)


def chance_of_lead(leads: list[float]) -> float:
    """The p-value for a rival whose RPD is below that of `best` by `leads`."""
    if min(leads) == max(leads):
        return 0 if leads[0] > 0 else 1
    return float(stats.ttest_1samp(leads, 0, alternative="greater").pvalue)


def main(program: str) -> None:
    folder = Path(program).parent / "best/rivals"
    database = folder.with_suffix(".db")
    run_grids(program, folder, database)
    rows = call(
        program,
        *["query", "--db", database, "--format", "json"],
        "SELECT shop, objective, jobs, json_extract(tags, '$.max_setup') AS max_setup, algorithm,"
        " rpd FROM rpd ORDER BY instance",
    )
    cells: dict[Cell, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        cell = (row["shop"], row["objective"], row["jobs"], int(row["max_setup"]))
        cells[cell][row["algorithm"]].append(row["rpd"])

    print("shop        objective         jobs setups  best  nearest rival     least p")
    tests = 0
    lost = []
    for cell, rpds in sorted(cells.items()):
        best = rpds.pop("best")
        chances = {
            rival: chance_of_lead([ours - theirs for ours, theirs in zip(best, rpd, strict=True)])
            for rival, rpd in rpds.items()
        }
        tests += len(chances)
        lost += [(cell, rival, chance) for rival, chance in chances.items() if chance < 0.05]
        mean, nearest = min((statistics.mean(rpd), rival) for rival, rpd in rpds.items())
        print(
            f"{cell[0]:11} {cell[1]:17} {cell[2]:4} {cell[3]:6} {statistics.mean(best):5.2f}"
            f"  {nearest:11} {mean:5.2f} {min(chances.values()):7.3f}"
        )
    print(f"{len(lost)} of {tests} tests favour the rival at 0.05, without any correction")
    for loss in lost:
        print(*loss)


if __name__ == "__main__":
    main(sys.argv[1])
