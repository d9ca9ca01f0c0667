"""tune with a tenth of the runs, beside the full calibration grids of examples/, scaled down."""

import json
import sys
import tempfile
from pathlib import Path

from studies import Bench, Levels, Study, mean_and_error

REPEATS = 10
TEST_RUNS = 480
RATES = [level / 10 for level in range(1, 10)]
UNRELATED = {"family": "jungwattanakit", "jobs": [10, 30], "stages": 5, "count": 3}
DUAL = {"shop": "hybrid", "order": "best", "objective": "makespan-tardy", "lambda": [0.05, 0.5]}

# Each with the seeds of its full grid.
STUDIES = [
    (
        Study(
            "wu",
            "igbs",
            {"family": "ruiz", "jobs": [20, 50], "stages": [5, 10], "max_setup": [9, 49, 99, 124]},
            {"shop": "no-wait"},
            "n*m*0.015",
            {
                "alpha": [0.05, 0.1, 0.15, 0.2, 0.3],
                "beta": [0.1, 0.25, 0.5, 0.75, 1],
                "block_swap": ["once", "descent"],
            },
        ),
        5,
    ),
    (
        Study(
            "sa",
            "sa",
            UNRELATED,
            DUAL,
            "n*m*0.035",
            {
                "start": "random",
                "epoch": 100,
                "temperature": [2, 4, 6, 8, *range(10, 101, 10)],
                "neighbourhood": ["pi", "sm"],
                "cooling": ["geometric", "lundy-mees"],
                "alpha": [0.8, 0.85, 0.9, 0.95],
                "beta": [level / 100 for level in range(1, 10)] + RATES + [1],
            },
        ),
        1,
    ),
    (
        Study(
            "ga",
            "ga",
            UNRELATED,
            DUAL,
            "n*m*0.035",
            {
                "start": "random",
                "population": [10, 30, 50, 70],
                "crossover": ["pmx", "opx"],
                "neighbourhood": ["pi", "sm"],
                "crossover_rate": RATES,
                "mutation_rate": RATES,
            },
        ),
        1,
    ),
]


def run_in_full(bench: Bench, study: Study, seeds: int) -> tuple[Levels, int]:
    """The configuration with the least ARPD, and the runs that it took to find."""
    name = f"{study.name}-full"
    algorithms = [{"name": study.algorithm, "params": study.params}]
    bench.execute("run", study.grid(name, 1) | {"seeds": seeds, "algorithms": algorithms})
    best = bench.query(name, "SELECT params FROM rpd GROUP BY variant ORDER BY avg(rpd) LIMIT 1")
    levels = json.loads(best[0]["params"])
    runs = bench.query(name, "SELECT count(*) AS runs FROM rpd")[0]["runs"]
    return {key: levels[key] for key in study.params}, runs


def without_idle_levels(winner: Levels) -> Levels:
    idle = {"geometric": "beta", "lundy-mees": "alpha"}.get(winner.get("cooling", ""))
    return {key: level for key, level in winner.items() if key != idle}


def main(bench: Bench, names: list[str]) -> None:
    for study, seeds in STUDIES:
        if names and study.name not in names:
            continue
        full, runs = run_in_full(bench, study, seeds)
        tuned = [bench.tune(study, runs // 10, repeat) for repeat in range(REPEATS)]
        winners = [without_idle_levels(winner) for winner in [full, *tuned]]
        of_full, *of_tuned = bench.test(study, winners, TEST_RUNS)
        print(f"{study.name}: the full grid of {runs} runs gives {winners[0]}, ARPD {of_full:.3f}")
        print(f"  tune with {runs // 10} runs, less that:", end=" ")
        print(mean_and_error([each - of_full for each in of_tuned]), flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Bench(Path(sys.argv[1]) / "flowgrid", Path(scratch), slots=1), sys.argv[2:])
