"""A Python function as a solver."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, overload

from flowgrid.errors import InputError

# A function gets each of these if it has an argument of that name.
RUN_ARGUMENTS = {
    "seed": "int",
    "cpu_ms": "float",
    "iterations": "int",
    "shop": "string",
    "objective": "string",
    "lambda_": "float",
    "setups": "string",
    "order": "string",
}
PARAM_TYPES = {bool: "bool", int: "int", float: "float", str: "string"}
SETTINGS = (
    "name",
    "version",
    "deterministic",
    "shops",
    "objectives",
    "params",
    "budget",
    "limits",
    "summary",
    "source",
)
SHOPS = ("permutation", "no-wait", "hybrid")
OBJECTIVES = (
    "makespan",
    "total-completion",
    "makespan-tardy",
    "total-tardiness",
    "weighted-tardiness",
)
PROBLEM_WORDS = {
    "shop": SHOPS,
    "objective": OBJECTIVES,
    "setups": ("attached", "anticipatory"),
    "order": ("fifo", "permutation", "best"),
}


@dataclass(frozen=True)
class Solver:
    """A function, with what a manifest would say about it. Calling it calls the function."""

    function: Callable[..., Any]
    name: str
    settings: Mapping[str, Any] = field(default_factory=dict)  # Further keys of the manifest.

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)

    def inputs(self) -> tuple[dict[str, str], dict[str, dict[str, Any]]]:
        """The types of the run's arguments that it takes, and its parameters as in a manifest."""
        arguments = list(inspect.signature(self.function).parameters.values())
        if not arguments or arguments[0].kind is inspect.Parameter.KEYWORD_ONLY:
            raise InputError(f"{self.name} must take the instance as its first argument")
        taken, params = {}, {}
        for argument in arguments[1:]:
            if argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
                continue
            default = getattr(argument.default, "tolist", lambda a=argument: a.default)()
            if argument.name in RUN_ARGUMENTS:
                words = PROBLEM_WORDS.get(argument.name)
                if words and default not in (argument.empty, None, *words):
                    raise InputError(
                        f"{self.name}: an argument named {argument.name} gets the problem's "
                        f"setting, such as {words[0]!r}; give your own parameter another name"
                    )
                optional = "" if default is argument.empty else "?"
                taken[argument.name] = RUN_ARGUMENTS[argument.name] + optional
            elif default is argument.empty:
                raise InputError(
                    f"{self.name}: the argument {argument.name} needs a default value, or one of "
                    f"these names: {', '.join(RUN_ARGUMENTS)}"
                )
            elif type(default) in PARAM_TYPES and not argument.name.startswith("_"):
                is_float = type(default) is int and argument.annotation in (float, "float")
                kind = "float" if is_float else PARAM_TYPES[type(default)]
                params[argument.name] = {"type": kind, "default": default}
        for name, details in self.settings.get("params", {}).items():
            if name not in params:
                raise InputError(
                    f"{self.name} has no argument {name} with a number, bool or text as its default"
                )
            params[name].update(details)
        return taken, params


def name_of(function: Callable[..., Any]) -> str:
    if isinstance(function, functools.partial):
        return name_of(function.func)
    name = str(getattr(function, "__name__", type(function).__name__))
    if name == "<lambda>":
        raise InputError('a lambda needs a name: flowgrid.solver(function, name="mine")')
    return name


def as_solver(function: Callable[..., Any]) -> Solver:
    return function if isinstance(function, Solver) else Solver(function, name_of(function))


@overload
def solver(function: Callable[..., Any], /, **settings: Any) -> Solver: ...
@overload
def solver(**settings: Any) -> Callable[[Callable[..., Any]], Solver]: ...
def solver(
    function: Callable[..., Any] | None = None, /, **settings: Any
) -> Solver | Callable[[Callable[..., Any]], Solver]:
    """Gives a function the settings of a manifest. It can be used as a decorator.

    The settings are name, version, deterministic, shops, objectives, params, budget, limits,
    summary and source. A function that needs none of them is a solver as it is. Its first argument
    is the instance, as a dict. It returns an order of the jobs, or yields each better order that it
    finds.
    """
    for key in settings:
        if key not in SETTINGS:
            raise TypeError(f"a solver has no setting {key!r}, only {', '.join(SETTINGS)}")
    name = settings.pop("name", None)

    def describe(function: Callable[..., Any]) -> Solver:
        if isinstance(function, Solver):
            merged = {**function.settings, **settings}
            return Solver(function.function, name or function.name, merged)
        return Solver(function, name or name_of(function), settings)

    return describe if function is None else describe(function)
