"""Compare flow shop scheduling algorithms, and find schedules.

    import flowgrid

    experiment = flowgrid.run("grid.yaml", db="results.db")
    experiment.table(by=["size"])
    flowgrid.solve("orders.csv", cpu_ms=1000)

The program flowgrid does the work. This package starts it, and returns what it prints.
"""

from flowgrid.errors import (
    FlowgridError,
    FlowgridWarning,
    InputError,
    Interrupted,
    NoSuchExperiment,
    RunsFailed,
)
from flowgrid.experiment import Experiment
from flowgrid.functions import Solver, solver
from flowgrid.local import run, tune
from flowgrid.schedule import Schedule, solve
from flowgrid.stores import Coordinator, Database, connect
from flowgrid.stores import open as open
from flowgrid.tuning import Tuning

# Without open, so that "from flowgrid import *" does not hide the built-in one.
__all__ = [
    "Coordinator",
    "Database",
    "Experiment",
    "FlowgridError",
    "FlowgridWarning",
    "InputError",
    "Interrupted",
    "NoSuchExperiment",
    "RunsFailed",
    "Schedule",
    "Solver",
    "Tuning",
    "connect",
    "run",
    "solve",
    "solver",
    "tune",
]
