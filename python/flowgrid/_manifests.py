"""Turns functions into external solvers, in a folder that lasts for one call of the program."""

from __future__ import annotations

import io
import json
import os
import pickle
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Union

from flowgrid import _runner
from flowgrid._digest import examine
from flowgrid._modules import frozen_code, values_to_assign
from flowgrid._program import PathLike, warn
from flowgrid._shipping import picklers_for
from flowgrid.errors import InputError
from flowgrid.functions import OBJECTIVES, SHOPS, Solver, as_solver

SolverLike = Union[PathLike, Callable[..., Any]]

# A start that takes more of the budget than this share handicaps the function.
SLOW_START = 0.2


def manifest_of(solver: Solver, digest: str) -> dict[str, Any]:
    taken, params = solver.inputs()
    words = [f"{name}:{kind}={{{name.rstrip('_')}}}" for name, kind in taken.items()]
    words += [f"{name}:{param['type']}={{{name}}}" for name, param in params.items()]
    return {
        "name": solver.name,
        "summary": "A Python function.",
        "shops": SHOPS,
        "objectives": OBJECTIVES,
        **solver.settings,
        "params": params,
        # The database compares manifests. So the command has the digest, and no path.
        "command": [
            "/bin/sh",
            "start",
            digest,
            "{instance}",
            "{seed}",
            "{shop}",
            "{objective}",
            *words,
        ],
    }


def try_payload(folder: Path, frozen: dict[str, bytes], contents: bytes) -> Any:
    """Has a process load it, and returns that process's description of its start."""
    surroundings = ([os.path.abspath(entry) for entry in sys.path], os.getcwd(), frozen)
    (folder / "payload").write_bytes(pickle.dumps(surroundings) + contents)
    trial = subprocess.run(
        ["/bin/sh", str(folder / "start"), "check"],
        env={"OMP_NUM_THREADS": "1", **os.environ},
        stdin=subprocess.DEVNULL,
        capture_output=True,
    )
    if trial.returncode != 0:
        cause = trial.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise pickle.UnpicklingError(cause)
    return json.loads(trial.stdout.splitlines()[-1])


def ship_with(
    make_pickler: Callable[[io.BytesIO], pickle.Pickler],
    function: object,
    imported: list[str],
    folder: Path,
) -> float:
    def packed(assignments: dict[str, Any]) -> bytes:
        make_pickler(file := io.BytesIO()).dump((function, imported, assignments))
        return file.getvalue()

    unassigned = packed({})
    milliseconds, modules, _ = try_payload(folder, {}, unassigned)
    if modules:
        frozen = frozen_code(modules)
        theirs = try_payload(folder, frozen, unassigned)[2]
        milliseconds = try_payload(folder, frozen, packed(values_to_assign(modules, theirs)))[0]
    return float(milliseconds)


def ship(solver: Solver, imported: list[str], folder: Path) -> float:
    """Writes the files that run the function. Returns the CPU milliseconds that a start takes."""
    shutil.copy(_runner.__file__, folder / "runner.py")
    words = shlex.join([sys.executable, str(folder / "runner.py")])
    # With a fixed hash seed, a set of strings has the same order in each run.
    (folder / "start").write_text(f'export PYTHONHASHSEED=0 PYTHON_COLORS=0\nexec {words} "$@"\n')
    faults = []
    for make_pickler in picklers_for(solver.function):
        try:
            return ship_with(make_pickler, solver.function, imported, folder)
        except InputError:
            raise
        except (pickle.PickleError, TypeError, AttributeError, ValueError) as error:
            faults.append(str(error))
    advice = "Let it make such an object itself."
    if "__main__" in faults[0] and len(faults) == 1:
        advice = (
            "For a class of a script or a notebook, install cloudpickle, or move it to a module."
        )
    raise InputError(f"{solver.name} cannot run in a process of its own: {faults[-1]}. {advice}")


class Stage:
    """The solvers of one call. `flags` tells the program of them."""

    def __init__(self, solvers: Iterable[SolverLike]) -> None:
        self.flags: list[str] = []
        self.start_up_ms: dict[str, float] = {}
        self._functions: dict[str, Solver] = {}
        for each in solvers:
            if not callable(each):
                self.flags.append(f"--solver={os.fspath(each)}")
                continue
            solver = as_solver(each)
            if self._functions.setdefault(solver.name, solver) != solver:
                raise InputError(
                    f"two solvers are named {solver.name}; rename one with "
                    'flowgrid.solver(function, name="other")'
                )

    def __enter__(self) -> Stage:
        self._temporary = tempfile.TemporaryDirectory(prefix="flowgrid-")
        self.folder = Path(self._temporary.name)
        try:
            for number, solver in enumerate(self._functions.values()):
                self._add(solver, self.folder / str(number))
        except BaseException:
            self._temporary.cleanup()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self._temporary.cleanup()

    def _add(self, solver: Solver, folder: Path) -> None:
        folder.mkdir()
        digest, imported = examine(solver.function)
        manifest = json.dumps(manifest_of(solver, digest), ensure_ascii=False)
        (folder / "manifest.yaml").write_text(manifest, encoding="utf-8")
        self.start_up_ms[solver.name] = ship(solver, imported, folder)
        self.flags.append(f"--solver={folder / 'manifest.yaml'}")

    def reword(self, message: str) -> str:
        """Names the function in place of its manifest, and leaves the temporary folder out."""
        names = list(self._functions)
        manifest = re.escape(str(self.folder)) + r"/(\d+)/manifest\.yaml(:\d+)?"
        message = re.sub(manifest, lambda match: f"the function {names[int(match[1])]}", message)
        return message.replace(f"{self.folder}/", "")

    def explain(self, error: str) -> str:
        """Says what a refused manifest means for a function."""
        for name, solver in self._functions.items():
            version = solver.settings.get("version", 1)
            if f"version {version} of {name} with " in error and "done run" in error:
                return (
                    f"the function {name}, a value that it uses or the version of Python has "
                    "changed since the database stored results of it. "
                    "To keep those apart from the new ones, give it "
                    f"@flowgrid.solver(version={version + 1}), or use another database. "
                    "A cache that a call has filled counts as a change too; empty it first"
                )
        return error

    def warn_of_slow_starts(self, shortest_budgets: Mapping[str, float]) -> None:
        for name, start_up in self.start_up_ms.items():
            if start_up > SLOW_START * shortest_budgets.get(name, float("inf")):
                warn(
                    f"starting Python and loading {name} takes about {start_up:.0f} ms of each "
                    f"run, and its shortest budget is {shortest_budgets[name]:.0f} ms. If it "
                    "searches, that puts it at a disadvantage; give longer budgets"
                )
