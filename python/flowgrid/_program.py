"""Finds the program, runs it, and sorts what it prints."""

from __future__ import annotations

import functools
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Union

from flowgrid._progress import Progress, progress_here
from flowgrid.errors import FlowgridError, FlowgridWarning, InputError, Interrupted

PathLike = Union[str, "os.PathLike[str]"]
PACKAGE = Path(__file__).parent


@functools.cache
def installed_program() -> str:
    from importlib import metadata

    candidates: list[Path] = []
    for distribution in metadata.distributions(name="flowgrid-runner", path=[str(PACKAGE.parent)]):
        # pip install --target puts it beside the package, and lists it under another path.
        candidates.append(PACKAGE.parent / "bin/flowgrid")
        listed = distribution.files or []
        candidates += [Path(file.locate()) for file in listed if file.name == "flowgrid"]
    for candidate in candidates:
        if candidate.is_file():
            return str(candidate.resolve())
    if found := shutil.which("flowgrid"):
        return os.path.abspath(found)
    raise FlowgridError("cannot find the program flowgrid; set FLOWGRID_PROGRAM to its path")


def flags(**values: object) -> list[str]:
    """cpu_ms=5 gives --cpu-ms=5, and a list gives its items between commas.

    True gives a bare flag. None and False give nothing.
    """
    words = []
    for name, value in values.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, os.PathLike):
            words.append(f"{flag}={os.fspath(value)}")
        elif isinstance(value, Iterable) and not isinstance(value, str):
            words += [flag, ",".join(map(str, value))]
        elif value is not None and value is not False:
            words += [f"{flag}={value}"] if value != "" else [flag, ""]
    return words


def with_keywords(message: str) -> str:
    """Turns the advice to give a flag into the advice to give a keyword."""
    for flag, keyword in [
        (r"--(column|row) ([^\s=]+)=([\w-]+)", r'\1={"\2": "\3"}'),
        (r"--setup-table ([^\s=]+)=FILE", r'setup_table={"\1": ...}'),
        (r"--layout (job-rows|machine-rows)", r'layout="\1"'),
        (r"--token-file FILE", "token= or token_file="),
        (r"--transpose", "transpose=True"),
        (r"--solver( MANIFEST)?", "solvers="),
    ]:
        message = re.sub(flag, keyword, message)
    return message


def warn(text: str) -> None:
    """Issues the warning at the user's own line of code."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and Path(frame.f_code.co_filename).parent == PACKAGE:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, FlowgridWarning, stacklevel=level)


@dataclass
class Outcome:
    """What one call of the program left behind."""

    output: IO[bytes]
    status: int = 0
    interrupted: bool = False
    experiment: str = ""  # The one that it stored.
    error: str = ""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __del__(self) -> None:
        self.output.close()

    def text(self) -> str:
        self.output.seek(0)
        return self.output.read().decode(errors="replace")

    def check(self) -> Outcome:
        if self.interrupted:
            raise Interrupted(self.error or "interrupted")
        if self.status < 0:
            raise FlowgridError(f"flowgrid was killed by signal {-self.status}")
        if self.status != 0:
            message = self.error or "\n".join(self.notes) or f"exit status {self.status}"
            raise InputError(with_keywords(message)) if self.status == 2 else FlowgridError(message)
        return self

    def take(self, line: str, progress: Progress, quiet: bool) -> None:
        """Takes a line of standard error."""
        kind, _, rest = line.partition(": ")
        if kind == "progress":
            progress.show(rest)
        elif kind == "experiment" and not self.experiment:
            self.experiment = rest
        elif kind == "flowgrid":
            self.error = rest
        elif kind == "warning":
            self.warnings.append(rest)
        else:
            self.notes.append(rest if kind == "note" else line)
            if not quiet:
                progress.make_room()
                print(line, file=sys.stderr, flush=True)


def call(
    arguments: Sequence[str],
    *,
    stdin: str = "",
    environment: Mapping[str, str] | None = None,
    reword: Callable[[str], str] = str,
    progress: bool = True,
    quiet: bool = False,
) -> Outcome:
    """Runs the program to its end.

    `reword` may change each line of its messages. With `quiet`, they are only collected.
    """
    program = os.environ.get("FLOWGRID_PROGRAM") or installed_program()
    outcome = Outcome(tempfile.TemporaryFile())
    with tempfile.TemporaryFile() as source:
        source.write(stdin.encode())
        source.seek(0)
        try:
            # In a session of its own, it gets Ctrl-C only from us. A second one would kill it.
            process = subprocess.Popen(
                [program, *arguments],
                stdin=source,
                stdout=outcome.output,
                stderr=subprocess.PIPE,
                env={**os.environ, **(environment or {}), "FLOWGRID_CALLER": str(os.getpid())},
                start_new_session=True,
            )
        except OSError as error:
            raise FlowgridError(f"cannot start {program}: {error.strerror}") from None
    display = progress_here() if progress else Progress()

    def follow() -> None:
        for line in process.stderr or ():
            outcome.take(reword(line.decode(errors="replace").rstrip("\n")), display, quiet)
        outcome.status = process.wait()

    with process:
        try:
            try:
                follow()
            except KeyboardInterrupt:
                outcome.interrupted = True
                process.send_signal(signal.SIGINT)
                follow()
        finally:
            # After any other exception too, the program stores what it has and stops.
            process.send_signal(signal.SIGINT)
            display.close()
    for warning in [] if quiet else outcome.warnings:
        warn(warning)
    return outcome
