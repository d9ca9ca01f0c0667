"""The result of a search for an algorithm's best parameters."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from typing import Any

from flowgrid._program import Outcome
from flowgrid._source import Source
from flowgrid.experiment import Experiment, stored_by


@dataclass(frozen=True)
class Tuning:
    """`params` are the winner's. They fit into a grid as {"name": algorithm, "params": params}."""

    algorithm: str
    params: dict[str, Any]
    runs: int
    test_runs: int
    configurations: int
    is_defaults: bool
    gain: dict[str, Any] | None  # Over the defaults.
    ties: list[dict[str, Any]] = field(repr=False)
    crashed: list[dict[str, Any]] = field(repr=False)
    experiment: Experiment = field(repr=False)


def tuning_of(outcome: Outcome, source: Source) -> Tuning:
    experiment = stored_by(outcome, source)
    experiment._verdict(outcome)
    result = json.loads(outcome.text())
    names = set(Tuning.__dataclass_fields__) - {"experiment"}
    return Tuning(experiment=experiment, **{name: result[name] for name in names})
