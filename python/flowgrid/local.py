"""Runs a grid or a tuning on this machine."""

from __future__ import annotations

import json
from collections.abc import Sequence

from flowgrid._grids import Grid, GridInput
from flowgrid._manifests import SolverLike, Stage
from flowgrid._program import Outcome, PathLike, flags
from flowgrid._source import Source
from flowgrid.experiment import Experiment, stored_by
from flowgrid.stores import file_source
from flowgrid.tuning import Tuning, tuning_of


def run(
    grid: Grid,
    db: PathLike = "results.db",
    *,
    solvers: Sequence[SolverLike] = (),
    slots: int | None = None,
    dashboard: bool | str = False,
    progress: bool = True,
) -> Experiment:
    """Executes the runs of the grid that the database lacks.

    `solvers` are functions, or the paths of manifests, that the grid names. In a dict, a function
    may also stand in place of an algorithm's name. `slots` is the number of runs at once.
    `dashboard` is True, or an address such as "127.0.0.1:8000".

    After an interrupt the finished runs are stored, and the same call carries on.
    """
    source = file_source(db)
    options = flags(slots=slots, dashboard=dashboard)
    outcome = execute("run", grid, source, solvers, options, progress)
    experiment = stored_by(outcome, source)
    experiment._verdict(outcome)
    return experiment


def tune(
    grid: Grid,
    db: PathLike = "results.db",
    *,
    solvers: Sequence[SolverLike] = (),
    slots: int | None = None,
    dashboard: bool | str = False,
    progress: bool = True,
) -> Tuning:
    """Searches for an algorithm's best parameters. The grid has "tune" in place of "algorithms".

    The other arguments are those of `run`.
    """
    source = file_source(db)
    options = flags(slots=slots, dashboard=dashboard)
    return tuning_of(execute("tune", grid, source, solvers, options, progress), source)


def execute(
    command: str,
    grid: Grid,
    source: Source,
    solvers: Sequence[SolverLike],
    options: Sequence[str],
    progress: bool,
) -> Outcome:
    given = GridInput(grid)
    with Stage([*given.solvers, *solvers]) as stage:
        outcome = source.call(
            command,
            [given.argument],
            [*options, *stage.flags, "--format=json"],
            stdin=given.text,
            reword=lambda line: stage.reword(given.reword(line)),
            progress=progress,
        )
        if outcome.status == 2:
            outcome.error = stage.explain(outcome.error)
        if outcome.experiment and not outcome.interrupted and stage.start_up_ms:
            stage.warn_of_slow_starts(shortest_budgets(source, outcome.experiment))
    return outcome


def shortest_budgets(source: Source, experiment: str) -> dict[str, float]:
    """By algorithm, in CPU milliseconds."""
    sql = (
        "SELECT algorithm, min(budget_cpu_ms) AS ms FROM results WHERE budget_cpu_ms > 0 AND "
        f"experiment = CAST(x'{experiment.encode().hex()}' AS TEXT) GROUP BY algorithm"
    )
    outcome = source.call("query", [sql], ["--format=json"], quiet=True)
    rows = json.loads(outcome.text()) if outcome.status == 0 else []
    return {row["algorithm"]: row["ms"] for row in rows}
