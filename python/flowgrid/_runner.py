"""The process in which a function solves one instance. It is run as a script, beside its payload.

usage: _runner.py DIGEST INSTANCE SEED SHOP OBJECTIVE NAME:TYPE=VALUE...
A "?" after a TYPE says that the argument has a default. With the DIGEST alone, the script loads the
function, and prints as JSON what that took and what it found in the user's modules.

Its start counts towards the run's budget, so it imports little, and nothing of the package.
"""

from __future__ import annotations

import functools
import gc
import importlib
import json
import marshal
import operator
import os
import pickle
import sys
import time
import types
from importlib.machinery import SourceFileLoader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from typing import Any

NO_ITERATION_LIMIT = 2**31 - 1
PARSERS: dict[str, Any] = {"int": int, "float": float, "string": str, "bool": "true".__eq__}


def make_namespace(name: str) -> dict[str, Any]:
    """It belongs to a module, so that multiprocessing can find a function by its name."""
    return vars(sys.modules.setdefault(name, types.ModuleType(name)))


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


def make_view(base: Any, *layout: Any) -> object:
    shape, dtype, offset, strides = layout
    return type(base)(shape, dtype, base.ravel(order="K"), offset, strides)


def make_cached(function: types.FunctionType, options: dict[str, Any]) -> object:
    return functools.lru_cache(**options)(function)


class Loader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        return globals()[name] if module == "flowgrid._runner" else super().find_class(module, name)


def reseed(seed: int) -> None:
    """Seeds every random generator, wherever it is, so that each seed has its own run."""
    import random

    numpy_random: Any = sys.modules.get("numpy.random")
    kinds: tuple[Any, ...] = (random.Random,)
    if numpy_random:
        kinds += (numpy_random.Generator, numpy_random.RandomState)
    generators = [each for each in gc.get_objects() if issubclass(type(each), kinds)]
    for number, generator in enumerate(generators):
        words = [seed >> 32, seed & 0xFFFFFFFF, number + 1]
        if isinstance(generator, random.Random):
            generator.seed(str(words))
        elif hasattr(generator, "bit_generator"):
            generator.bit_generator.state = type(generator.bit_generator)(words).state
        else:
            generator.seed(words)
    random.seed(seed)


def use_frozen(code: dict[str, bytes]) -> None:
    read = SourceFileLoader.get_code

    def get_code(loader: SourceFileLoader, name: str) -> Any:
        return marshal.loads(code[loader.path]) if loader.path in code else read(loader, name)

    SourceFileLoader.get_code = get_code  # type: ignore[method-assign, assignment]


def load(seed: int) -> Any:
    gc.disable()  # So the generators are found in the order in which they were made.
    folder = os.path.dirname(os.path.abspath(__file__))
    with open(os.path.join(folder, "payload"), "rb") as file:
        sys.path[:], working_folder, frozen = pickle.load(file)
        os.chdir(working_folder)
        use_frozen(frozen)
        function, modules, assignments = Loader(file).load()
    for module in modules:
        importlib.import_module(module)
    for key, value in assignments.items():
        module, _, path = key.partition(":")
        *owners, name = path.split(".")
        setattr(functools.reduce(getattr, owners, importlib.import_module(module)), name, value)
    reseed(seed)
    gc.enable()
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
    while True:
        try:
            answer = next(result)
        except StopIteration as end:
            if end.value is not None:  # What a generator returns comes last.
                yield end.value
            return
        yield [answer, *result] if is_number(answer) else answer


def keywords_of(shop: str, objective: str, words: list[str]) -> dict[str, Any]:
    keywords, optional = {}, set()
    for word in words:
        label, _, text = word.partition("=")
        name, _, kind = label.partition(":")
        keywords[name] = PARSERS[kind.rstrip("?")](text)
        if kind.endswith("?"):
            optional.add(name)
    if "cpu_ms" in keywords:
        keywords["cpu_ms"] = max(0.0, keywords["cpu_ms"] - time.process_time() * 1000)
    timed = keywords.get("iterations", NO_ITERATION_LIMIT) == NO_ITERATION_LIMIT
    applies = {
        "cpu_ms": timed,
        "iterations": not timed,
        "lambda_": objective == "makespan-tardy",
        "setups": shop == "hybrid",
        "order": shop == "hybrid",
    }
    return {
        name: value
        for name, value in keywords.items()
        if name not in optional or applies.get(name, True)
    }


def describe_start() -> str:
    load(seed=1)
    milliseconds = time.process_time() * 1000
    from flowgrid._modules import digests, own_modules

    return json.dumps([milliseconds, own_modules(), digests(own_modules())])


def main() -> None:
    output, sys.stdout = sys.stdout, sys.stderr  # What the function prints is its log.
    if len(sys.argv) == 2:
        print("\n" + describe_start(), file=output)
        return
    _, _, instance_file, seed, shop, objective, *words = sys.argv
    with open(instance_file, encoding="utf-8") as file:
        instance = json.load(file)
    function = load(int(seed))
    for answer in answers_in(function(instance, **keywords_of(shop, objective, words))):
        output.write(line_of(answer) + "\n")
        output.flush()


def show_without_own_frames(kind: type[BaseException], error: BaseException, trace: Any) -> None:
    while trace is not None and trace.tb_frame.f_globals is globals():
        trace = trace.tb_next
    sys.__excepthook__(kind, error.with_traceback(trace), trace)


if __name__ == "__main__":
    sys.excepthook = show_without_own_frames
    main()
