"""A grid, given as a path or as a dict, in the form that the program takes."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Iterable, Mapping
from typing import Any, Union

from flowgrid._program import PathLike
from flowgrid.errors import InputError
from flowgrid.functions import Solver, as_solver

Grid = Union[PathLike, Mapping[str, Any]]


def plain(value: object) -> object:
    """A path as text, and NumPy's numbers and arrays as Python's."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return value.tolist() if hasattr(value, "tolist") else value


class GridInput:
    """A dict becomes JSON on standard input, with a line for each value. So the line in a message
    tells which key is meant. Functions in it are replaced by their names, and collected.
    """

    def __init__(self, grid: Grid) -> None:
        self.solvers: list[Solver] = []
        self._lines: list[str] = []
        self._places: list[str] = []
        if isinstance(grid, Mapping):
            self.argument = "-"
            self._write("", grid, "grid", "")
        elif isinstance(grid, (str, os.PathLike)):
            self.argument = os.fspath(grid)
        else:
            raise TypeError(f"a grid is a dict or the path of a file, not {type(grid).__name__}")
        self.text = "\n".join(self._lines)

    def reword(self, message: str) -> str:
        def place(match: re.Match[str]) -> str:
            line = int(match[1] or 1)
            return self._places[line - 1] if 0 < line <= len(self._places) else "grid"

        return re.sub(r"<stdin>(?::(\d+))?", place, message)

    def _add(self, line: str, place: str) -> None:
        self._lines.append(" " * place.count("[") + line)
        self._places.append(place)

    def _write(self, prefix: str, value: object, place: str, end: str) -> None:
        value = plain(value)
        if callable(value):
            self.solvers.append(as_solver(value))
            value = self.solvers[-1].name
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"{place}: {value} is not a finite number")
        if value is None or isinstance(value, (str, int, float)):
            self._add(prefix + json.dumps(value, ensure_ascii=False) + end, place)
        elif isinstance(value, Mapping):
            self._add(prefix + "{", place)
            for number, (key, item) in enumerate(value.items(), 1):
                name = json.dumps(str(key), ensure_ascii=False)
                self._write(f"{name}: ", item, f"{place}[{name}]", "," * (number < len(value)))
            self._add("}" + end, place)
        elif isinstance(value, Iterable) and not isinstance(value, bytes):
            if hasattr(value, "to_csv"):
                raise InputError(f"{place}: save the DataFrame with to_csv, and list that file")
            items = sorted(value, key=str) if isinstance(value, (set, frozenset)) else list(value)
            self._add(prefix + "[", place)
            for index, item in enumerate(items):
                self._write("", item, f"{place}[{index}]", "," * (index + 1 < len(items)))
            self._add("]" + end, place)
        else:
            raise InputError(f"{place}: a grid cannot hold a {type(value).__name__}")
