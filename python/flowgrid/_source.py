"""A database or a coordinator, as the program is told of it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from flowgrid._frames import read_frame
from flowgrid._program import Outcome, call

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class Source:
    name: str
    flags: Sequence[str]
    environment: Mapping[str, str] = field(default_factory=dict, repr=False)

    def call(
        self, command: str, positional: Sequence[str], flags: Sequence[str] = (), **options: Any
    ) -> Outcome:
        # After "--", a name may start with a dash.
        rest = ["--", *positional] if positional else []
        return call([command, *self.flags, *flags, *rest], environment=self.environment, **options)

    def frame(
        self, command: str, positional: Sequence[str], flags: Sequence[str] = ()
    ) -> DataFrame:
        return read_frame(
            lambda kind: self.call(command, positional, [*flags, f"--format={kind}"]).check()
        )
