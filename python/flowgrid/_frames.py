"""The program's tables as DataFrames. Only this file imports pandas."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from flowgrid._program import Outcome

if TYPE_CHECKING:
    from pandas import DataFrame


def load_pandas() -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError("a DataFrame needs pandas: pip install pandas") from error
    return pandas


def read_frame(ask: Callable[[str], Outcome]) -> DataFrame:
    """`ask` runs a command with the given --format."""
    pandas = load_pandas()
    outcome = ask("json")
    columns: list[str] = []
    rows = []
    # Pairs, since two columns of a query may have the same name.
    decoder = json.JSONDecoder(object_pairs_hook=list)
    outcome.output.seek(0)
    for line in outcome.output:
        if line.startswith(b"  {"):
            pairs, _ = decoder.raw_decode(line.decode(), 2)
            columns = columns or [name for name, _ in pairs]
            rows.append([value for _, value in pairs])
    if not rows:
        columns = next(csv.reader(io.StringIO(ask("csv").text())), [])
    frame = pandas.DataFrame(rows, columns=columns)
    if columns.count("seed") == 1:
        # A missing seed would make all seeds floats, and round the large ones.
        seeds = [row[columns.index("seed")] for row in rows]
        if all(seed is None or isinstance(seed, int) for seed in seeds):
            frame["seed"] = pandas.array(seeds, dtype="Int64")
    frame.attrs.update(notes=outcome.notes, warnings=outcome.warnings)
    return frame
