"""The exceptions and the warning of the package. Their text is the program's own message."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from flowgrid.experiment import Experiment
    from flowgrid.schedule import Schedule


class FlowgridError(Exception):
    """The program failed."""


class InputError(FlowgridError, ValueError):
    """A grid, an instance, an argument or a token was refused."""


class NoSuchExperiment(InputError, KeyError):
    """No experiment has this name."""

    def __str__(self) -> str:
        return str(self.args[0])


class RunsFailed(FlowgridError):
    """Some runs ended without a result. `experiment` has those of the others."""

    experiment: Experiment


class Interrupted(KeyboardInterrupt):
    """The user interrupted a call. After `solve`, `schedule` is the best one so far, if any."""

    schedule: Schedule | None = None


class FlowgridWarning(UserWarning):
    """A result may mislead, or an input may not mean what was intended."""
