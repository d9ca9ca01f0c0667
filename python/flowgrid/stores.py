"""The places that hold experiments: a database file, or a running coordinator."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from flowgrid._grids import Grid, GridInput
from flowgrid._program import Outcome, PathLike, flags
from flowgrid._source import Source
from flowgrid.errors import InputError, NoSuchExperiment
from flowgrid.experiment import Experiment, stored_by
from flowgrid.tuning import Tuning, tuning_of

if TYPE_CHECKING:
    from pandas import DataFrame


class Database(Mapping[str, Experiment]):
    """Experiments by name."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def __repr__(self) -> str:
        return f"<flowgrid.{type(self).__name__} {self._source.name}>"

    def __getitem__(self, name: str) -> Experiment:
        if name in self._names():
            return Experiment(self._source, name)
        outcome = self._source.call("status", [str(name)], quiet=True)
        raise NoSuchExperiment(outcome.error or f"there is no experiment {name!r}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._names())

    def __len__(self) -> int:
        return len(self._names())

    def status(self) -> DataFrame:
        """A row for each experiment, with the number of its runs that have each status."""
        return self._source.frame("status", [])

    def query(self, sql: str) -> DataFrame:
        """The result of one read-only SQL statement on the views results and rpd."""
        return self._source.frame("query", [sql])

    def logs(self, run_id: int) -> str:
        """What a solver of your own printed in a run."""
        return self._source.call("logs", [str(run_id)]).check().text()

    def _names(self) -> list[str]:
        outcome = self._source.call("status", [], ["--format=json"], quiet=True).check()
        return [row["experiment"] for row in json.loads(outcome.text())]


class Coordinator(Database):
    """The experiments of a running coordinator, whose workers execute the runs."""

    def submit(self, grid: Grid, *, progress: bool = True) -> Experiment:
        """Adds the runs that the experiment lacks, and returns without waiting for them."""
        return stored_by(self._send("submit", grid, [], progress).check(), self._source)

    def tune(self, grid: Grid, *, progress: bool = True) -> Tuning:
        """As `flowgrid.tune`. An interrupt ends the wait, and the tuning goes on."""
        return tuning_of(self._send("tune", grid, ["--format=json"], progress), self._source)

    def _send(self, command: str, grid: Grid, options: Sequence[str], progress: bool) -> Outcome:
        given = GridInput(grid)
        if given.solvers:
            raise InputError(
                f"the function {given.solvers[0].name} can be a solver only on this machine, in "
                "flowgrid.run; a coordinator's workers need a manifest"
            )
        return self._source.call(
            command,
            [given.argument],
            options,
            stdin=given.text,
            reword=given.reword,
            progress=progress,
        )


def file_source(db: PathLike) -> Source:
    if not os.fspath(db):
        raise InputError("give the path of a database")
    path = os.path.abspath(db)
    return Source(path, flags(db=path))


def open(db: PathLike) -> Database:
    """Opens a database that exists. A coordinator may be writing to it."""
    database = Database(file_source(db))
    database._names()
    return database


def connect(
    address: str,
    *,
    token: str | None = None,
    token_file: PathLike | None = None,
    tls_ca: PathLike | None = None,
) -> Coordinator:
    """Connects to the coordinator at HOST:PORT. The token is by default that in FLOWGRID_TOKEN."""
    if token is not None and token_file is not None:
        raise InputError("give token or token_file, not both")
    files = {"token_file": token_file, "tls_ca": tls_ca}
    paths = {name: os.path.abspath(path) for name, path in files.items() if path is not None}
    # Other users can see a process's arguments, but not its environment.
    environment = {} if token is None else {"FLOWGRID_TOKEN": token, "FLOWGRID_TOKEN_FILE": ""}
    coordinator = Coordinator(Source(address, flags(coordinator=address, **paths), environment))
    coordinator._names()
    return coordinator
