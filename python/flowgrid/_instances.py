"""An instance, given as a path, a dict or a DataFrame, in the form that the program takes."""

from __future__ import annotations

import json
import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, Union

from flowgrid._grids import plain
from flowgrid._program import PathLike, flags
from flowgrid.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

Table = Union[PathLike, "DataFrame"]
Instance = Union[PathLike, Mapping[str, Any], "DataFrame"]
SetupTables = Union[Table, Mapping[str, Table]]


def is_frame(value: object) -> bool:
    return hasattr(value, "to_csv") and hasattr(value, "columns")


def is_numbered(labels: Any) -> bool:
    """Whether an index only counts its rows."""
    return labels.name is None and labels.dtype.kind in "iu"


def as_json(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if (converted := list(value) if isinstance(value, range) else plain(value)) is value:
        raise InputError(f"an instance cannot hold a {type(value).__name__}")
    return converted


def check_frame(frame: DataFrame) -> None:
    if frame.empty:
        raise InputError("the DataFrame is empty")
    if frame.columns.nlevels > 1 or frame.index.nlevels > 1:
        raise InputError("the DataFrame has a MultiIndex; give it one label per row and column")
    if frame.index[-1] == frame.columns[-1] == "All":
        raise InputError('the row and the column "All" hold margins; make the table without them')
    for label, dtype in frame.dtypes.items():
        if dtype.kind == "m":
            raise InputError(f"the column {label!r} holds durations; give them as numbers")


def write_frame(frame: DataFrame, path: Path, *, header: bool = True) -> None:
    frame = frame.rename(columns=lambda label: "" if str(label).startswith("Unnamed: ") else label)
    frame.to_csv(path, index=not is_numbered(frame.index), header=header)


def jobs_frame(frame: DataFrame) -> DataFrame:
    """Gives names to stages that have only numbers, and says that the rows are jobs."""
    frame = frame.copy()
    frame.columns = [
        f"M{position}" if isinstance(label, numbers.Integral) else label
        for position, label in enumerate(frame.columns, 1)
    ]
    if not is_numbered(frame.index):
        return frame.rename_axis(frame.index.name or "Job")
    # The program looks for the jobs' numbers in the first column.
    if names := [label for label in frame if str(label).lower() in ("job", "order")]:
        frame.insert(0, names[0], frame.pop(names[0]))
    elif all(dtype.kind in "iuf" for dtype in frame.dtypes):
        is_default = list(frame.index) == list(range(len(frame)))
        frame.insert(0, "Job", frame.index + 1 if is_default else frame.index)
    return frame


def write_setups(setups: DataFrame, jobs: DataFrame | None, path: Path) -> None:
    check_frame(setups)
    if setups.index.name and setups.columns.name:
        setups = setups.rename_axis(f"{setups.index.name}\\{setups.columns.name}")
    if is_numbered(setups.index) and is_numbered(setups.columns):
        # The labels are those of the jobs' own rows, which may have been sorted or filtered.
        if jobs is not None and is_numbered(jobs.index):
            if set(jobs.index) <= set(setups.index) & set(setups.columns):
                return write_frame(setups.loc[jobs.index, jobs.index], path, header=False)
        if list(setups.index) == list(setups.columns) == list(range(len(setups))):
            return write_frame(setups, path, header=False)
        setups = setups.rename_axis("From")
    write_frame(setups, path)


def doubt_about(frame: Any, transpose: bool, jobs: int, notes: list[str]) -> str:
    """Says so if the program's jobs are not simply the rows of the frame, or else is empty."""
    rows, lines = ("columns", len(frame.columns)) if transpose else ("rows", len(frame))
    if any(note.startswith("  jobs: column") for note in notes):
        return (
            f"by their labels, the {rows} of the DataFrame are stages, so it was read the other "
            'way round; if they are jobs, give layout="job-rows"'
        )
    if jobs != lines:
        return (
            f"only {jobs} of the DataFrame's {lines} {rows} are jobs. The numbers in sequence "
            "count only those, so use names to tell the jobs apart"
        )
    stages = "".join(note for note in notes if note.startswith("  stages:"))
    for label, dtype in frame.dtypes.items():
        if dtype.name == "category" and f'"{label}"' in stages:
            return (
                f"the categories in {label!r} were read as processing times; if they are not, "
                f'give column={{"{label}": "ignore"}}'
            )
    return ""


def instance_arguments(
    instance: Instance, transpose: bool, setup_table: SetupTables | None, folder: Path
) -> list[str]:
    """The last arguments of a command. What is not a file yet is written into the folder."""
    jobs: Any = None
    if isinstance(instance, (str, os.PathLike)):
        path = os.fspath(instance)
    elif isinstance(instance, Mapping):
        path = str(folder / "instance.json")
        text = json.dumps(instance, default=as_json, ensure_ascii=False)
        Path(path).write_text(text, encoding="utf-8")
    elif is_frame(instance):
        path = str(folder / "DataFrame.csv")
        jobs = instance.T.infer_objects() if transpose else instance
        transpose = False
        check_frame(jobs)
        write_frame(jobs_frame(jobs), Path(path))
    else:
        raise TypeError(
            f"an instance is a path, a dict or a DataFrame, not {type(instance).__name__}"
        )
    words = flags(transpose=transpose)
    by_stage = setup_table if isinstance(setup_table, Mapping) else {"": setup_table}
    for number, (stage, table) in enumerate(by_stage.items()):
        if isinstance(table, (str, os.PathLike)):
            file = Path(table)
        elif table is None:
            continue
        elif is_frame(table):
            # A number in the name of the file would stand for a stage.
            file = folder / str(number) / "setups.csv"
            file.parent.mkdir()
            write_setups(table, jobs, file)
        else:
            raise TypeError(f"a setup table is a path or a DataFrame, not {type(table).__name__}")
        words.append(f"--setup-table={stage}={file}" if stage != "" else f"--setup-table={file}")
    return [*words, "--", path]
