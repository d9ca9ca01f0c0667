"""Keeps the user's own modules in a solver's process as they are in this one.

That process imports them from their files. But a file may have been edited since this process
imported it, and a value in a module may have been assigned since.
"""

from __future__ import annotations

import marshal
import sys
import types
from collections.abc import Iterable, Iterator
from typing import Any

from flowgrid._digest import Digest, is_library, own_members
from flowgrid.errors import InputError

CODE = (types.FunctionType, staticmethod, classmethod, property)


def own_modules() -> list[str]:
    return [
        name
        for name, module in list(sys.modules.items())
        if module is not sys.modules["__main__"]
        and getattr(module, "__file__", None)
        and not is_library(name)
    ]


def walk(owner: Any, module: str, path: str) -> Iterator[tuple[str, Any]]:
    for name, value in own_members(owner).items():
        if not isinstance(value, (type, types.ModuleType)):
            yield path + name, value
        elif isinstance(value, type) and (value.__module__, value.__qualname__) == (
            module,
            path + name,
        ):
            yield from walk(value, module, f"{path}{name}.")


def contents(modules: Iterable[str]) -> dict[str, Any]:
    """The functions and values of the modules and of their classes, by "module:path"."""
    return {
        f"{module}:{path}": value
        for module in modules
        if module in sys.modules
        for path, value in walk(sys.modules[module], module, "")
    }


def entry_digest(value: Any) -> str:
    """Of the entry by itself, without the globals that it uses."""
    return Digest(home="", shallow=True).of(value)


def digests(modules: Iterable[str]) -> dict[str, str]:
    return {key: entry_digest(value) for key, value in contents(modules).items()}


def values_to_assign(modules: list[str], theirs: dict[str, str]) -> dict[str, Any]:
    """The values that differ from those in a process that has just imported the modules."""
    differing = {
        key: value
        for key, value in contents(modules).items()
        if entry_digest(value) != theirs.get(key)
    }
    for key, value in differing.items():
        if isinstance(value, CODE) or hasattr(value, "__wrapped__"):
            module, _, name = key.partition(":")
            raise InputError(
                f"{module}.{name} is not as in {sys.modules[module].__file__}. If you have edited "
                f"that file, call importlib.reload({module}), or start Python again. If you "
                "have replaced or changed the function in memory, do that inside the solver instead"
            )
    return differing


def frozen_code(modules: Iterable[str]) -> dict[str, bytes]:
    """By file. The runs use this code, so that an edit during a grid does not reach them."""
    frozen = {}
    for name in modules:
        path = getattr(sys.modules.get(name), "__file__", None) or ""
        if path.endswith(".py"):
            with open(path, "rb") as file:
                frozen[path] = marshal.dumps(compile(file.read(), path, "exec", dont_inherit=True))
    return frozen
