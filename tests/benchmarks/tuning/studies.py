"""What the benchmarks of tune share: a problem to tune on, and a fair test of the winners."""

import json
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Levels = dict[str, Any]


@dataclass
class Study:
    name: str
    algorithm: str
    generate: dict[str, Any]  # As in a grid, without a seed.
    problem: dict[str, Any]
    cpu_ms: str
    params: dict[str, Any]  # As under tune.

    def grid(self, name: str, instance_seed: int, copies: int = 1) -> dict[str, Any]:
        count = self.generate.get("count", 1) * copies
        return {
            "name": name,
            "instances": [{"generate": self.generate | {"seed": instance_seed, "count": count}}],
            "problem": self.problem,
            "budget": {"cpu_ms": self.cpu_ms},
        }


class Bench:
    """A flowgrid with a folder for its files. Each study has a database."""

    def __init__(self, program: Path, folder: Path, slots: int) -> None:
        self.program = program
        self.folder = folder
        self.slots = slots

    def call(self, *arguments: object) -> str:
        done = subprocess.run(
            [self.program, *map(str, arguments)], check=False, capture_output=True, text=True
        )
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        return done.stdout

    def execute(self, command: str, grid: dict[str, Any], *flags: object) -> str:
        file = self.folder / f"{grid['name']}.yaml"
        file.write_text(json.dumps(grid))
        database = file.with_suffix(".db")
        return self.call(command, file, "--db", database, "--slots", self.slots, *flags)

    def query(self, experiment: str, sql: str) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = json.loads(
            self.call("query", "--db", self.folder / f"{experiment}.db", "--format", "json", sql)
        )
        return rows

    def tune(self, study: Study, runs: int, repeat: int) -> Levels:
        """Each repeat has seeds of its own."""
        grid = study.grid(f"{study.name}-tune-{repeat}", 1) | {
            "seeds": list(range(1000 * repeat + 1000, 1000 * repeat + 1200)),
            "tune": {
                "algorithm": study.algorithm,
                "runs": runs,
                "params": study.params,
                "seed": repeat,
            },
        }
        winner: Levels = json.loads(self.execute("tune", grid, "--format", "json"))["params"]
        return winner

    def test(self, study: Study, winners: list[Levels], runs: int) -> list[float]:
        """The ARPD of each on fresh instances, from about so many runs."""
        name = f"{study.name}-test"
        distinct = sorted({json.dumps(winner, sort_keys=True) for winner in winners})
        grid = study.grid(name, 2, copies=max(1, runs // cells_of(study) // 2)) | {"seeds": 2}
        grid["algorithms"] = [
            {"name": study.algorithm, "label": f"w{number}", "params": json.loads(levels)}
            for number, levels in enumerate(distinct)
        ]
        self.execute("run", grid)
        rows = self.query(name, "SELECT variant, avg(rpd) AS arpd FROM rpd GROUP BY variant")
        arpd = {row["variant"]: float(row["arpd"]) for row in rows}
        return [arpd[f"w{distinct.index(json.dumps(each, sort_keys=True))}"] for each in winners]


def cells_of(study: Study) -> int:
    """Its instances times its problems."""
    cells: int = study.generate.get("count", 1)
    for levels in [*study.generate.values(), *study.problem.values()]:
        cells *= len(levels) if isinstance(levels, list) else 1
    return cells


def mean_and_error(values: list[float]) -> str:
    error = statistics.stdev(values) / len(values) ** 0.5
    return f"{statistics.mean(values):.3f} ± {error:.3f}"
