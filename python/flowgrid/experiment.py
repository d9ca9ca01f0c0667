"""A stored experiment, and the questions that it answers."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

from flowgrid._program import Outcome, PathLike, flags, warn
from flowgrid._source import Source
from flowgrid.errors import InputError, RunsFailed

if TYPE_CHECKING:
    from pandas import DataFrame

Keys = Union[str, Sequence[str]]
Where = Union[str, Sequence[str], Mapping[str, object]]


def level_text(level: object) -> str:
    return str(level).lower() if isinstance(level, bool) else str(level)


def where_flags(where: Where | None) -> list[str]:
    if not isinstance(where, Mapping):
        return [f"--where={each}" for each in ([where] if isinstance(where, str) else where or [])]
    conditions = []
    for key, levels in where.items():
        several = (
            levels if isinstance(levels, Iterable) and not isinstance(levels, str) else [levels]
        )
        conditions.append(f"--where={key}={','.join(map(level_text, several))}")
    return conditions


class Experiment:
    """The runs that are stored under one name. Each call reads their present state.

    `where` selects runs: "size=20x5", a list of such conditions, or {"algorithm": ["ig", "neh"]}.
    A DataFrame's `attrs` hold the program's "notes" and "warnings" about it.
    """

    def __init__(self, source: Source, name: str) -> None:
        self._source = source
        self.name = name

    def __repr__(self) -> str:
        return f"<flowgrid.Experiment {self.name!r} in {self._source.name}>"

    def status(self) -> dict[str, Any]:
        """The number of runs with each status, the CPU hours, and the state."""
        outcome = self._source.call("status", [self.name], ["--format=json"]).check()
        return dict(json.loads(outcome.text())[0])

    def wait(self, *, progress: bool = True) -> Experiment:
        """Waits until no run is left. An interrupt ends the wait, and the runs go on."""
        self._verdict(
            self._source.call(
                "status", [self.name], ["--watch", "--format=json"], progress=progress
            )
        )
        return self

    def runs(self, *, where: Where | None = None) -> DataFrame:
        """A row for each run, whatever its status, with the columns of the SQL view rpd."""
        return self._source.frame("export", ["runs", self.name], where_flags(where))

    def table(
        self, by: Keys | None = None, *, metrics: Keys | None = None, where: Where | None = None
    ) -> DataFrame:
        """The average deviations: a row for each problem, group of `by` and variant."""
        options = flags(by=by, metrics=metrics) + where_flags(where)
        frame = self._source.frame("export", ["rpd", self.name], options)
        if (missing := int((frame["runs"] - frame["done"]).sum())) > 0:
            text = (
                f"{missing} of these runs have no result, so the rows may cover different "
                "instances; see the columns done and missing_instances"
            )
            frame.attrs["warnings"].append(text)
            warn(text)
        # pandas prints only the outer columns, so a problem that all rows share goes last.
        for name in ("shop", "objective", "lambda"):
            if frame[name].nunique(dropna=False) == 1:
                frame[name] = frame.pop(name)
        return frame

    def analyze(
        self,
        test: str | None = None,
        *,
        control: str | None = None,
        response: str | None = None,
        factors: Keys | None = None,
        block: str | None = None,
        interactions: int | None = None,
        significance: float | None = None,
        by: Keys | None = None,
        where: Where | None = None,
        pool: bool = False,
    ) -> DataFrame:
        """A statistical test, by default ANOVA. It also prints the conclusion."""
        options = flags(
            test=test,
            control=control,
            response=response,
            factors=factors,
            block=block,
            interactions=interactions,
            significance=significance,
            by=by,
            pool=pool,
        )
        return self._source.frame("analyze", [self.name], options + where_flags(where))

    def report(
        self,
        path: PathLike,
        *,
        where: Where | None = None,
        figures: PathLike | None = None,
        figure_format: Keys | None = None,
        target: float | None = None,
    ) -> Path:
        """Writes the HTML report, and returns its path."""
        options = flags(output=path, figures=figures, figure_format=figure_format, target=target)
        self._source.call("report", [self.name], options + where_flags(where)).check()
        return Path(path)

    def pause(self) -> None:
        """Starts no more of its runs."""
        self._source.call("pause", [self.name]).check()

    def resume(self) -> None:
        """Undoes a pause."""
        self._source.call("resume", [self.name]).check()

    def cancel(self) -> None:
        """Gives up its unfinished runs."""
        self._source.call("cancel", [self.name]).check()

    def retry(self) -> None:
        """Queues its failed, invalid and cancelled runs again."""
        self._source.call("retry", [self.name]).check()

    def _verdict(self, outcome: Outcome) -> None:
        """Raises unless the call that waited for the runs has succeeded."""
        # The program prints its result, and only then fails because of the runs.
        if outcome.status == 1 and not outcome.interrupted and outcome.text():
            causes = [note for note in outcome.notes if re.search(r"\) (failed|invalid): ", note)]
            advice = "Such runs are executed again only after experiment.retry()."
            error = RunsFailed("\n".join([outcome.error, *causes[:1], advice]))
            error.experiment = self
            raise error
        outcome.check()


def stored_by(outcome: Outcome, source: Source) -> Experiment:
    """The experiment that a call has stored. Raises if it did not get that far."""
    if not outcome.experiment:
        outcome.check()
        raise InputError("the program flowgrid is older than this package")
    return Experiment(source, outcome.experiment)
