"""The process in which a function solves one instance. It is run as a script, beside its payload.

usage: _runner.py DIGEST INSTANCE SEED NAME:TYPE=VALUE...
With the DIGEST alone, it loads the function, and prints the CPU milliseconds that this took.

Its start counts towards the run's budget, so it imports little, and nothing of the package.
"""

from __future__ import annotations

import functools
import json
import marshal
import operator
import os
import pickle
import sys
import time
import types

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import IO, Any

PARSERS: dict[str, Any] = {"int": int, "float": float, "string": str, "bool": "true".__eq__}


def make_function(
    code: bytes, namespace: dict[str, Any], cells: tuple[types.CellType, ...] | None
) -> types.FunctionType:
    namespace.setdefault("__builtins__", __builtins__)
    return types.FunctionType(marshal.loads(code), namespace, closure=cells)


def fill_function(function: types.FunctionType, state: dict[str, Any]) -> None:
    function.__globals__.update(state["globals"])
    for name, value in state["attributes"].items():
        setattr(function, name, value)


def make_cell() -> types.CellType:
    return types.CellType()


def fill_cell(cell: types.CellType, contents: tuple[object]) -> None:
    cell.cell_contents = contents[0]


def make_cached(function: types.FunctionType, options: dict[str, Any]) -> object:
    return functools.lru_cache(**options)(function)


class Loader(pickle.Unpickler):
    """Seeds each random generator that the function names, so that every seed has its own run."""

    def __init__(self, file: IO[bytes], seed: int) -> None:
        super().__init__(file)
        self.seed = seed
        self.generators: dict[int, object] = {}

    def find_class(self, module: str, name: str) -> Any:
        return globals()[name] if module == "flowgrid._runner" else super().find_class(module, name)

    def persistent_load(self, key: tuple[str, int]) -> object:
        kind, number = key
        if number not in self.generators:
            self.generators[number] = self.generator(kind, number)
        return self.generators[number]

    def generator(self, kind: str, number: int) -> object:
        if kind == "Random":
            import random

            return random.Random(f"{self.seed} {number}")
        import numpy.random

        bits = numpy.random.PCG64([self.seed, number + 1])
        return getattr(numpy.random, kind)(bits)


def load(seed: int) -> Any:
    folder = os.path.dirname(os.path.abspath(__file__))
    with open(os.path.join(folder, "payload"), "rb") as file:
        sys.path[:], working_folder = pickle.load(file)
        os.chdir(working_folder)
        function = Loader(file, seed).load()
    import random

    random.seed(seed)
    if "numpy.random" in sys.modules:
        sys.modules["numpy.random"].seed([seed >> 32, seed & 0xFFFFFFFF])
    return function


def is_number(value: object) -> bool:
    return hasattr(value, "__index__") and not hasattr(value, "__len__")


def line_of(answer: Any) -> str:
    if isinstance(answer, dict) and "operations" in answer:
        return "schedule " + json.dumps(answer["operations"], default=lambda array: array.tolist())
    try:
        if isinstance(answer, (dict, set, frozenset)):
            raise TypeError
        jobs = [operator.index(job) for job in answer]
    except TypeError:
        raise TypeError(
            f"a solver gives an order of the jobs, as a list of whole numbers, not {answer!r:.200}"
        ) from None
    # An order of all jobs has the number 0 exactly if it counts from 0.
    shift = 1 if 0 in jobs else 0
    return "sequence " + " ".join(str(job + shift) for job in jobs)


def answers_in(result: Any) -> Iterable[Any]:
    """The result is one order, or an iterator over orders. An iterator over jobs is one order."""
    if not hasattr(result, "__next__"):
        yield result
        return
    for first in result:
        yield [first, *result] if is_number(first) else first


def main() -> None:
    output, sys.stdout = sys.stdout, sys.stderr  # What the function prints is its log.
    if len(sys.argv) == 2:
        load(seed=1)
        print(time.process_time() * 1000, file=output)
        return
    with open(sys.argv[2], encoding="utf-8") as file:
        instance = json.load(file)
    function = load(int(sys.argv[3]))
    keywords = {}
    for word in sys.argv[4:]:
        label, _, text = word.partition("=")
        name, _, kind = label.partition(":")
        keywords[name] = PARSERS[kind](text)
    if "cpu_ms" in keywords:
        keywords["cpu_ms"] = max(0.0, keywords["cpu_ms"] - time.process_time() * 1000)
    for answer in answers_in(function(instance, **keywords)):
        output.write(line_of(answer) + "\n")
        output.flush()


def show_without_own_frames(kind: type[BaseException], error: BaseException, trace: Any) -> None:
    while trace is not None and trace.tb_frame.f_globals is globals():
        trace = trace.tb_next
    sys.__excepthook__(kind, error.with_traceback(trace), trace)


if __name__ == "__main__":
    sys.excepthook = show_without_own_frames
    main()
