"""Tells whether a function has changed since its results were stored.

The digest covers the function's code, the functions and values that it names, and the user's own
modules among them. It leaves out comments, line numbers and installed libraries.
"""

from __future__ import annotations

import contextlib
import dis
import functools
import hashlib
import importlib.util
import os
import random
import sys
import sysconfig
import types
import weakref
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from flowgrid._program import PACKAGE
from flowgrid._shipping import all_code, contents_of, globals_of, home_of
from flowgrid.functions import Solver

PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, bytearray, range, slice)


def is_library_file(file: str | None) -> bool:
    return (
        file is None
        or not os.path.isabs(file)
        or file.startswith((sysconfig.get_path("stdlib") + os.sep, str(PACKAGE) + os.sep))
        or any(part in ("site-packages", "dist-packages") for part in Path(file).parts)
    )


def is_library(module_name: str | None) -> bool:
    module = sys.modules.get(module_name or "builtins")
    if module is None or module_name == "__main__":
        return False
    file = getattr(module, "__file__", None)
    return is_library_file(file and os.path.abspath(file))


def own_imports_of(function: types.FunctionType) -> list[types.ModuleType]:
    """Imports the user's modules that the function would import in its body."""
    package = function.__globals__.get("__package__")
    names: list[str] = []
    parents: list[str] = []
    for code in all_code(function.__code__):
        for instruction in dis.get_instructions(code):
            if instruction.opname == "IMPORT_NAME":
                # The import may be relative.
                parents = [instruction.argval, f"{package or ''}.{instruction.argval}".strip(".")]
                names += parents
            elif instruction.opname == "IMPORT_FROM":
                names += [f"{parent}.{instruction.argval}" for parent in parents]
    modules = []
    for name in sorted(set(names)):
        with contextlib.suppress(Exception):  # It is no module, or the run will report it.
            top = importlib.util.find_spec(name.partition(".")[0])
            if top is not None and not is_library_file(top.origin):
                modules.append(importlib.import_module(name))
    return modules


def own_members(owner: Any) -> dict[str, Any]:
    """What a class or a module defines, without Python's own bookkeeping."""
    return {
        name: value
        for name, value in sorted(vars(owner).items())
        if isinstance(value, types.FunctionType) or not name.startswith(("__", "_abc_"))
    }


class Digest:
    """A `shallow` one does not follow a function's globals, nor look into classes and modules."""

    def __init__(self, home: str, shallow: bool = False) -> None:
        self.home = home
        self.shallow = shallow
        self.imported: list[str] = []  # The user's modules that are imported inside functions.
        self.open: list[int] = []  # The ids of the values being described, which may recur.
        self.done: dict[int, tuple[object, str]] = {}

    def of(self, value: Any) -> str:
        if type(value) in PLAIN:
            return repr(value)
        if id(value) in self.open:
            return "again"
        if id(value) not in self.done:
            self.open.append(id(value))
            text = repr([type(value).__name__, *self.parts(value)])
            self.open.pop()
            self.done[id(value)] = value, hashlib.sha256(text.encode()).hexdigest()
        return self.done[id(value)][1]

    def each(self, values: Iterable[Any]) -> list[str]:
        return [self.of(value) for value in values]

    def members(self, owner: Any) -> list[str]:
        return [] if self.shallow else [self.of(own_members(owner))]

    def parts(self, value: Any) -> list[str]:
        # Each run reseeds the generators, and weak dicts are caches.
        is_numpy_random = type(value).__module__.startswith("numpy.random")
        if is_numpy_random or isinstance(value, (random.Random, weakref.WeakKeyDictionary)):
            return []
        if isinstance(value, (list, tuple)):
            return self.each(value)
        if isinstance(value, (set, frozenset)):
            return sorted(self.each(value))
        if isinstance(value, Mapping):
            return self.each(item for pair in value.items() for item in pair)
        if isinstance(value, types.CodeType):
            return self.each([value.co_code, value.co_consts, value.co_names])
        if isinstance(value, types.ModuleType):
            return [value.__name__] + ([] if is_library(value.__name__) else self.members(value))
        if isinstance(value, (type, types.FunctionType, types.BuiltinFunctionType)):
            if value.__module__ != self.home and is_library(value.__module__):
                return [value.__qualname__]
        if isinstance(value, types.FunctionType):
            enclosed = [contents_of(cell) for cell in value.__closure__ or ()]
            if self.shallow:
                # A decorator keeps the real function in its closure.
                held = [each for cell in enclosed for each in cell] + [*(value.__defaults__ or ())]
                held += [*(value.__kwdefaults__ or {}).values(), *value.__dict__.values()]
                kept = [each for each in held if callable(each) or type(each) in PLAIN]
                return self.each([value.__code__, kept])
            imported = own_imports_of(value)
            self.imported += [module.__name__ for module in imported]
            attributes = [value.__defaults__, value.__kwdefaults__, value.__dict__]
            return self.each([value.__code__, globals_of(value), enclosed, attributes, imported])
        if isinstance(value, type):
            return self.members(value) + self.each(value.__bases__)
        return self.each(self.state_of(value))

    def state_of(self, value: Any) -> list[Any]:
        if isinstance(value, Solver):
            return [value.function]
        if isinstance(value, functools.partial):
            return [value.func, value.args, value.keywords]
        if isinstance(value, types.MethodType):
            return [value.__func__, value.__self__]
        for name in ("__wrapped__", "__func__", "fget"):
            if callable(inner := getattr(value, name, None)):
                return [inner]
        with contextlib.suppress(Exception):  # What cannot be pickled counts by its type alone.
            reduced = value.__reduce_ex__(4)
            return [list(part) if hasattr(part, "__next__") else part for part in reduced]
        return []


def examine(function: Any) -> tuple[str, list[str]]:
    """Its digest, and the user's modules that it imports only when it is called."""
    digest = Digest(home_of(function))
    return digest.of(function)[:16], digest.imported
