"""tune beside irace and Optuna's TPE, with the same algorithm, instances and number of runs.

All three start from the algorithm's defaults, and execute one run at a time. The other two get
their runs from flowgrid_serve_runs, and are told each instance's usual value for nothing.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import optuna
from studies import Bench, Levels, Study, mean_and_error

REPEATS = 10
RUNS = 500
TEST_RUNS = 240
RUNS_PER_TRIAL = 5
LINES = {"family": "ruiz", "jobs": [20, 50], "stages": [5, 10], "max_setup": [9, 99], "count": 3}

# Each with defaults that lie within its space.
STUDIES = [
    (
        Study(
            "ig",
            "ig",
            LINES,
            {"shop": "permutation", "objective": "makespan"},
            "n*m*0.012",
            {
                "d": {"min": 1, "max": 20, "integer": True},
                "temperature": {"min": 0.01, "max": 20, "log": True},
                "local_search": ["true", "false"],
            },
        ),
        {"d": 4, "temperature": 0.5, "local_search": "true"},
    ),
    (
        Study(
            "sa",
            "sa",
            {"family": "jungwattanakit", "jobs": [20, 30], "stages": [3, 5], "count": 6},
            {"shop": "hybrid", "objective": "makespan-tardy", "lambda": 0.1},
            "n*m*0.035",
            {
                "temperature": {"min": 0.1, "max": 100, "log": True},
                "epoch": {"min": 10, "max": 30000, "log": True, "integer": True},
                "neighbourhood": ["pi", "sm"],
                "start": ["neh", "random", "edd"],
                "cooling": ["geometric", "lundy-mees"],
                "alpha": {"min": 0.5, "max": 0.999, "when": {"cooling": "geometric"}},
                "beta": {"min": 0.001, "max": 1, "log": True, "when": {"cooling": "lundy-mees"}},
            },
        ),
        {
            "temperature": 2,
            "epoch": 25000,
            "neighbourhood": "sm",
            "start": "neh",
            "cooling": "lundy-mees",
            "beta": 1,
        },
    ),
    (
        Study(
            "hga",
            "hga",
            LINES,
            {"shop": "no-wait", "objective": "makespan"},
            "n*m*0.012",
            {
                "population": {"min": 2, "max": 200, "log": True, "integer": True},
                "crossover": {"min": 0, "max": 1},
                "mutation": {"min": 0.001, "max": 0.3, "log": True},
                "restart": {"min": 1, "max": 200, "log": True, "integer": True},
                "local_search": ["true", "false"],
                "enhancement": {"min": 0, "max": 1, "when": {"local_search": "true"}},
            },
        ),
        {
            "population": 50,
            "crossover": 0.1,
            "mutation": 0.005,
            "restart": 50,
            "local_search": "true",
            "enhancement": 0.075,
        },
    ),
]


class Rivals:
    def __init__(self, bench: Bench, study: Study, defaults: Levels) -> None:
        self.study = study
        self.defaults = defaults
        self.folder = bench.folder / study.name
        self.program = bench.program.with_name("flowgrid_serve_runs")
        self.server = subprocess.Popen(
            self.program, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        )
        flags = []
        for key, levels in (study.generate | {"seed": 1}).items():
            text = ",".join(map(str, levels)) if isinstance(levels, list) else levels
            flags += ["--" + key.replace("_", "-"), text]
        bench.call("generate", *flags, "-o", f"{self.folder}/")
        self.usual = {
            str(file): statistics.mean(self.value(str(file), seed, {}) for seed in range(5))
            for file in sorted(self.folder.glob("*.json"))
        }

    def task(self) -> str:
        problem = self.study.problem
        return (
            f"{problem['shop']} {problem['objective']} {problem.get('lambda', '-')} "
            f"{self.study.cpu_ms}"
        )

    def value(self, file: str, seed: int, levels: Levels) -> float:
        assert self.server.stdin is not None and self.server.stdout is not None
        words = [f"{name}={level}" for name, level in levels.items()]
        print(file, self.task(), seed, self.study.algorithm, *words, file=self.server.stdin)
        return float(self.server.stdout.readline())

    def suggest(self, trial: Any) -> Levels:
        levels: Levels = {}
        for name, space in self.study.params.items():
            if isinstance(space, list):
                levels[name] = trial.suggest_categorical(name, space)
            elif all(levels[on] == level for on, level in space.get("when", {}).items()):
                draw = trial.suggest_int if space.get("integer") else trial.suggest_float
                levels[name] = draw(name, space["min"], space["max"], log=space.get("log", False))
        return levels

    def tpe(self, repeat: int) -> Levels:
        draws = random.Random(repeat)

        def deviation(trial: Any) -> float:
            levels = self.suggest(trial)
            return statistics.mean(
                self.value(file, draws.randrange(10**6), levels) / self.usual[file]
                for file in draws.sample(sorted(self.usual), RUNS_PER_TRIAL)
            )

        search = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=repeat))
        search.enqueue_trial(self.defaults)
        search.optimize(deviation, n_trials=RUNS // RUNS_PER_TRIAL)
        return dict(search.best_params)

    def irace_space(self) -> str:
        lines = []
        for name, space in self.study.params.items():
            if isinstance(space, list):
                lines.append(f'{name} "" c ({", ".join(map(json.dumps, space))})')
                continue
            kind = ("i" if space.get("integer") else "r") + (",log" if space.get("log") else "")
            when = [f' | {on} == "{level}"' for on, level in space.get("when", {}).items()]
            lines.append(f'{name} "" {kind} ({space["min"]}, {space["max"]}){"".join(when)}')
        return "\n".join(lines) + "\n"

    def irace(self, repeat: int) -> Levels:
        (self.folder / "space.txt").write_text(self.irace_space())
        first = [str(self.defaults.get(name, "NA")) for name in self.study.params]
        (self.folder / "first.txt").write_text(
            f"{' '.join(self.study.params)}\n{' '.join(first)}\n"
        )
        (self.folder / "usual.txt").write_text(
            "".join(f"{file} {value}\n" for file, value in self.usual.items())
        )
        if not (self.folder / "answers").exists():
            os.mkfifo(self.folder / "answers")
        script = Path(__file__).with_name("irace.R")
        arguments = [self.program, self.task(), self.study.algorithm, RUNS, repeat + 1]
        done = subprocess.run(
            ["Rscript", script, *map(str, arguments)],
            cwd=self.folder,
            check=True,
            stdout=subprocess.PIPE,
            text=True,
        )
        return dict(word.split("=") for word in done.stdout.splitlines()[-1].split())


def compare(bench: Bench, study: Study, defaults: Levels) -> None:
    rivals = Rivals(bench, study, defaults)
    tuners: dict[str, Callable[[int], Levels]] = {
        "tune": lambda repeat: bench.tune(study, RUNS, repeat),
        "irace": rivals.irace,
        "TPE": rivals.tpe,
    }
    winners = []
    seconds = dict.fromkeys(tuners, 0.0)
    for repeat in range(REPEATS):
        for name, tuner in tuners.items():
            start = time.monotonic()
            winners.append(tuner(repeat))
            seconds[name] += (time.monotonic() - start) / REPEATS
    rivals.server.communicate()
    *arpds, of_defaults = bench.test(study, [*winners, {}], TEST_RUNS)
    print(f"{study.name}: the defaults have a test ARPD of {of_defaults:.3f}")
    for index, name in enumerate(tuners):
        own = arpds[index :: len(tuners)]
        print(f"  {name}: {mean_and_error(own)}, {seconds[name]:.1f} s", flush=True)


if __name__ == "__main__":
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        for each, its_defaults in STUDIES:
            if each.name in sys.argv[2:] or not sys.argv[2:]:
                program = Path(sys.argv[1]).resolve() / "flowgrid"
                compare(Bench(program, Path(scratch), slots=1), each, its_defaults)
