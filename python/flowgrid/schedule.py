"""Finds a schedule for one instance."""

from __future__ import annotations

import html
import json
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flowgrid._frames import load_pandas
from flowgrid._instances import Instance, SetupTables, doubt_about, instance_arguments, is_frame
from flowgrid._manifests import SolverLike, Stage
from flowgrid._program import PathLike, call, flags, warn
from flowgrid.errors import InputError, Interrupted
from flowgrid.experiment import level_text

if TYPE_CHECKING:
    from pandas import DataFrame

# A larger chart would make a notebook slow to open.
MOST_SVG_BYTES_SHOWN = 5_000_000


class Schedule:
    """A checked schedule. Jobs, stages and machines count from 1. A notebook shows its Gantt chart.

    `data` is all that `flowgrid solve --json` prints.
    """

    def __init__(self, data: dict[str, Any], svg: str) -> None:
        self.data = data
        self.svg = svg
        self.value: float = data["value"]
        self.makespan: float = data["makespan"]
        self.sequence: list[int] = data["sequence"]
        known = {job["job"]: job.get("name") for job in data.get("jobs", [])}
        self.names: list[str] = [known.get(job) or str(job) for job in self.sequence]
        self.lower_bound: float | None = data["lower_bound"]
        self.optimal: bool = data["optimal"]

    def __repr__(self) -> str:
        facts = f"value={self.value} optimal={self.optimal} sequence={self.sequence}"
        return f"<flowgrid.Schedule {facts}>"

    def _repr_svg_(self) -> str | None:
        return self.svg if len(self.svg) <= MOST_SVG_BYTES_SHOWN else None

    def _repr_html_(self) -> str:
        return self._repr_svg_() or (
            f"<p>{html.escape(repr(self))}</p>"
            '<p>The chart is too large to show. Save it with <code>.gantt("plan.svg")</code>.</p>'
        )

    def operations(self) -> DataFrame:
        """A row for each job at each stage, with its machine and its times."""
        return load_pandas().DataFrame(self.data["operations"])

    def gantt(self, path: PathLike) -> Path:
        """Writes the Gantt chart as SVG, and returns its path."""
        if Path(path).suffix.lower() not in ("", ".svg"):
            raise InputError(f"{path}: the chart is SVG, so its file must end in .svg")
        Path(path).write_text(self.svg, encoding="utf-8")
        return Path(path)


def solve(
    instance: Instance,
    *,
    cpu_ms: float | str | None = None,
    iterations: int | str | None = None,
    algorithm: str | SolverLike | None = None,
    params: Mapping[str, object] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    shop: str | None = None,
    objective: str | None = None,
    lambda_: float | None = None,
    setups: str | None = None,
    order: str | None = None,
    machines: int | Sequence[int] | None = None,
    setup_table: SetupTables | None = None,
    transpose: bool = False,
    layout: str | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | None = None,
    row: Mapping[str, str] | None = None,
    hidden: str | None = None,
    decimal_mark: str | None = None,
    progress: bool = True,
) -> Schedule:
    """Finds a schedule. The keywords are the flags of `flowgrid solve`.

    The instance is a path, a name such as "taillard:51", a dict in the JSON format, or a DataFrame
    with a row for each job. `algorithm` is a name, a function, or the path of a manifest.

    An interrupt raises `Interrupted`, whose `schedule` is the best one so far.
    """
    is_name = isinstance(algorithm, str) and not algorithm.endswith((".yaml", ".yml"))
    options = flags(
        cpu_ms=cpu_ms,
        iterations=iterations,
        algorithm=algorithm if is_name else None,
        seed=seed,
        threads=threads,
        shop=shop,
        objective=objective,
        lambda_=lambda_,
        setups=setups,
        order=order,
        machines=machines,
        layout=layout,
        sheet=sheet,
        hidden=hidden,
        decimal_mark=decimal_mark or ("point" if is_frame(instance) else None),
    )
    for flag, pairs in (("param", params), ("column", column), ("row", row)):
        options += [f"--{flag}={key}={level_text(value)}" for key, value in (pairs or {}).items()]
    with Stage([] if is_name or algorithm is None else [algorithm]) as stage:
        chart = stage.folder / "gantt.svg"
        options += [*stage.flags, "--json", f"--gantt={chart}"]
        options += instance_arguments(instance, transpose, setup_table, stage.folder)
        outcome = call(["solve", *options], reword=stage.reword, progress=progress)
        if is_frame(instance) and "could be the rows or the columns" in outcome.error:
            options.insert(0, "--layout=job-rows")
            outcome = call(["solve", *options], reword=stage.reword, progress=progress)
        try:
            outcome.check()
        except Interrupted as interrupt:
            if chart.exists():
                interrupt.schedule = Schedule(json.loads(outcome.text()), chart.read_text("utf-8"))
                print(f"The best so far: {interrupt.schedule!r}", file=sys.stderr)
            raise
        schedule = Schedule(json.loads(outcome.text()), chart.read_text("utf-8"))
    if is_frame(instance) and layout != "machine-rows":
        if doubt := doubt_about(instance, transpose, len(schedule.sequence), outcome.notes):
            warn(doubt)
    return schedule
