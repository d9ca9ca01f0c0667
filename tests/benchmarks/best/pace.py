"""Whether pacing by the clock costs anything, whether it replays, and what a second thread adds.

At each SIMD level, a timed run is followed by one with the same number of iterations as its budget.
Every timed run is then replayed at the next level.
"""

import json
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from shops import call, run

LEVELS = ["baseline", "avx2", "avx512"]
BUDGET = "n*m*0.75"


def compare_paces(program: str, files: list[Path], folder: Path) -> None:
    print("level     runs  timed less counted  its standard error  replayed")
    for level, other in zip(LEVELS, [*LEVELS[1:], LEVELS[0]], strict=True):
        os.environ["FLOWGRID_SIMD"] = level
        grid, database = folder / "grid.yaml", folder / f"{level}.db"
        instances = [{"files": str(file)} for file in files]
        settings = {"algorithms": ["best"], "seeds": 2, "budget": {"cpu_ms": BUDGET}}
        grid.write_text(json.dumps({"name": "e", "instances": instances} | settings))
        run(program, "run", grid, "--db", database)
        sql = "SELECT run_id, instance, seed, iterations, value FROM rpd"
        rows = call(program, "query", "--db", database, "--format", "json", sql)
        paths = {file.stem: file for file in files}
        solves = [
            ["solve", paths[r["instance"]], "--seed", r["seed"], "--iterations", r["iterations"]]
            for r in rows
        ]
        replays = [["replay", row["run_id"], "--db", database] for row in rows]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            counted = list(pool.map(lambda solve: call(program, *solve, "--json"), solves))
            os.environ["FLOWGRID_SIMD"] = other
            said = list(pool.map(lambda replay: run(program, *replay), replays))
        points = [100 * (a["value"] / b["value"] - 1) for a, b in zip(rows, counted, strict=True)]
        error = statistics.stdev(points) / len(points) ** 0.5
        same = sum("identical" in text for text in said)
        print(
            f"{level:9} {len(rows):4} {statistics.mean(points):19.3f} {error:19.3f}"
            f"  {same} at {other}"
        )


def compare_threads(program: str, files: list[Path]) -> None:
    os.environ["FLOWGRID_SIMD"] = "avx2"
    works, gains = [], []
    for file in files:
        rates, values = [], []
        for threads in ["1", "2"]:
            start = time.monotonic()
            solved = call(
                program, "solve", file, "--cpu-ms", BUDGET, "--threads", threads, "--json"
            )
            rates.append(solved["iterations"] / (time.monotonic() - start))
            values.append(solved["value"])
        works.append(rates[1] / rates[0])
        gains.append(100 * (1 - values[1] / values[0]))
    print(
        f"two threads: {statistics.geometric_mean(works):.2f} times the iterations per second of"
        f" wall time, and {statistics.mean(gains):.2f} points better"
    )


def main(program: str, data: Path) -> None:
    files = sorted(data.glob("ruiz/*/*ta0[6-9]1.txt"))
    with tempfile.TemporaryDirectory() as folder:
        compare_paces(program, files, Path(folder))
    compare_threads(program, files)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
