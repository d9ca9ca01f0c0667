"""Proves that no schedule of a hybrid shop without setups ends by a given time.

Put a price on each stage and unit of time. A schedule can spend no more than all machines cost
throughout, and no less than the cheapest route of each job by itself. If the second sum is the
larger, there is no schedule. Prices are whole numbers, so the comparison is exact.

usage: benchmark-best refute pan/301.txt 890
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from shops import read_stages

Table = NDArray[np.int64]


def route_jobs(times: Table, prices: Table) -> tuple[int, Table]:
    """The cost of the cheapest routes, and the machines that they use at each stage and time."""
    horizon = prices.shape[1]
    sums = np.pad(prices.cumsum(axis=1), ((0, 0), (1, 0)))
    cost, changes = 0, np.zeros_like(sums)
    for route in times.T:
        earliest = np.pad(route.cumsum(), (1, 0))
        waits = np.arange(horizon - earliest[-1] + 1)  # In all, before a stage.
        least, by_stage = np.zeros_like(waits), []
        for stage, row in enumerate(sums):
            by_stage.append(least + row[earliest[stage + 1] + waits] - row[earliest[stage] + waits])
            least = np.minimum.accumulate(by_stage[-1])
        cost += int(least[-1])
        wait = len(waits) - 1
        for stage in reversed(range(len(sums))):
            wait = int(by_stage[stage][: wait + 1].argmin())
            changes[stage, earliest[stage] + wait] += 1
            changes[stage, earliest[stage + 1] + wait] -= 1
    return cost, changes.cumsum(axis=1)[:, :horizon]


def is_impossible(times: Table, machines: Table, makespan: int) -> bool:
    if times.sum(axis=0).max() > makespan:
        return True
    weights = np.ones((len(machines), makespan))
    load = weights.copy()
    for step in range(3000):
        prices = (1e6 * weights).astype(np.int64)
        cost, used = route_jobs(times, prices)
        if cost > (machines * prices).sum():
            return True
        load += 0.05 * (used / machines - load)
        weights *= np.exp(0.15 / np.sqrt(1 + step / 50) * np.clip(load - 1, -1, 2))
        weights = np.maximum(weights / weights.mean(), 1e-3)
    return False


if __name__ == "__main__":
    program, data, name, makespan = sys.argv[1:]
    stages = read_stages(program, Path(data, name))
    times = np.array([stage["processing"] for stage in stages])
    machines = np.array([[stage["machines"]] for stage in stages])
    refuted = is_impossible(times, machines, int(makespan))
    print(f"{name}: {'no schedule ends' if refuted else 'no proof against an end'} by {makespan}")
