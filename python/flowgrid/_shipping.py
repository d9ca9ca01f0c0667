"""Packs a function for the process that runs it.

A function of a script or a notebook cannot be imported there. So it travels as code, with the
functions, values and modules that it names.
"""

from __future__ import annotations

import contextlib
import dis
import functools
import importlib
import io
import marshal
import pickle
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any

from flowgrid import _runner
from flowgrid.functions import Solver

CACHED_FUNCTION = type(functools.cache(len))


def all_code(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from all_code(constant)


def globals_of(function: types.FunctionType) -> dict[str, Any]:
    """The global names that its code uses, with their present values."""
    names = {
        instruction.argval
        for code in all_code(function.__code__)
        for instruction in dis.get_instructions(code)
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME")
    }
    if names & {"globals", "eval"}:  # It may then call any of its neighbours.
        names |= {
            name
            for name, value in function.__globals__.items()
            if getattr(value, "__globals__", None) is function.__globals__
        }
    return {name: function.__globals__[name] for name in sorted(names & set(function.__globals__))}


def submodules_of(function: types.FunctionType, values: list[Any]) -> list[types.ModuleType]:
    """Such as numpy.random for np.random.rand, which importing numpy alone does not load."""
    names = {name for code in all_code(function.__code__) for name in code.co_names}
    found: list[types.ModuleType] = []
    parents = [value for value in values if isinstance(value, types.ModuleType)]
    for parent in parents:
        for name in sorted(names):
            if (parent.__name__, name) == ("numpy", "random"):
                importlib.import_module("numpy.random")
            child = sys.modules.get(f"{parent.__name__}.{name}")
            if child is not None and child not in parents:
                parents.append(child)
                found.append(child)
    return found


def contents_of(cell: types.CellType) -> tuple[Any, ...]:
    try:
        return (cell.cell_contents,)
    except ValueError:
        return ()


def is_importable(thing: Any) -> bool:
    found = sys.modules.get(thing.__module__) if thing.__module__ != "__main__" else None
    for name in thing.__qualname__.split("."):
        found = getattr(found, name, None)
    return found is thing


def travels_as_code(function: Any, home: str) -> bool:
    return function.__module__ == home or not is_importable(function)


def home_of(function: Any) -> str:
    """The module of the user's own code."""
    return (
        home_of(function.func) if isinstance(function, functools.partial) else function.__module__
    )


def reduce_view(array: Any) -> Any:
    """A view of a NumPy array stays a view, where pickle would make it a copy."""
    base = array.base
    if type(base) is not type(array) or not base.flags.forc or base.dtype.hasobject:
        return NotImplemented
    offset = array.__array_interface__["data"][0] - base.__array_interface__["data"][0]
    return _runner.make_view, (base, array.shape, array.dtype, offset, array.strides)


def reduce_special(value: Any, home: str = "") -> Any:
    """For the things that no pickler gets right by itself."""
    if isinstance(value, Solver):
        return functools.partial, (value.function,)
    if (type(value).__module__, type(value).__name__) == ("numpy", "ndarray"):
        return reduce_view(value)
    if isinstance(value, CACHED_FUNCTION) and travels_as_code(value, home):
        return _runner.make_cached, (value.__wrapped__, value.cache_parameters())
    return NotImplemented


class Namespace:
    """Becomes the globals that some functions share."""

    def __init__(self, name: str) -> None:
        self.name = name

    def __reduce__(self) -> tuple[Any, ...]:
        return _runner.make_namespace, (self.name,)


class CodePickler(pickle.Pickler):
    """The functions of the module `home` travel as code, so nothing else in it is run."""

    def __init__(self, file: io.BytesIO, home: str) -> None:
        super().__init__(file)
        self.home = home
        self.namespaces: dict[int, Namespace] = {}

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, types.ModuleType):
            return importlib.import_module, (value.__name__,)
        if isinstance(value, types.CellType):
            return _runner.make_cell, (), contents_of(value) or None, None, None, _runner.fill_cell
        if not isinstance(value, types.FunctionType) or not travels_as_code(value, self.home):
            return reduce_special(value, self.home)
        namespace = self.namespaces.setdefault(
            id(value.__globals__), Namespace(f"__solver{len(self.namespaces)}__")
        )
        used = globals_of(value)
        enclosed = [each for cell in value.__closure__ or () for each in contents_of(cell)]
        state = {
            "globals": used,
            "modules": submodules_of(value, [*used.values(), *enclosed]),
            "attributes": {
                name: getattr(value, name)
                for name in ("__defaults__", "__kwdefaults__", "__dict__")
            },
        }
        arguments = (marshal.dumps(value.__code__), namespace, value.__closure__)
        return _runner.make_function, arguments, state, None, None, _runner.fill_function


def picklers_for(function: Any) -> Iterator[Callable[[io.BytesIO], pickle.Pickler]]:
    """In the order in which to try them."""
    yield lambda file: CodePickler(file, home_of(function))
    if home_of(function) != "__main__":
        yield lambda file: CodePickler(file, home="")  # The other process imports the module.
    with contextlib.suppress(ImportError):
        import cloudpickle

        yield lambda file: with_special_cases(cloudpickle.CloudPickler)(file)


def with_special_cases(pickler: Any) -> Any:
    """cloudpickle can also pack the classes of a script or a notebook."""

    def reducer_override(self: object, value: object) -> Any:
        special = reduce_special(value)
        return pickler.reducer_override(self, value) if special is NotImplemented else special

    return type("ClassPickler", (pickler,), {"reducer_override": reducer_override})
