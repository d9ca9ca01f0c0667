import itertools
import signal
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from conftest import eventually

import flowgrid

# Fewer jobs than stages, so that nothing but the labels can tell which is which.
TIMES = [[5, 9, 8, 10, 1], [9, 3, 10, 1, 8], [9, 4, 5, 8, 6], [4, 8, 8, 7, 2.5]]
SETUPS = [[0, 9, 1, 7], [3, 0, 12, 2], [8, 1, 0, 15], [2, 11, 4, 0]]
NAMES = ["a", "<b>", "c, d", "é"]


def optimum(times, setups=None):
    def makespan(order):
        free = [0] * len(times[0])
        for position, job in enumerate(order):
            setup, end = setups[order[position - 1]][job] if setups and position else 0, 0
            for stage, took in enumerate(times[job]):
                end = free[stage] = max(end, free[stage] + setup) + took
        return free[-1]

    return min(map(makespan, itertools.permutations(range(len(times)))))


def solve(instance, **options):
    return flowgrid.solve(instance, iterations=200, algorithm="ig", **options)


@pytest.mark.parametrize(
    "instance",
    [
        {"stages": [{"processing": column} for column in np.array(TIMES).T]},
        pd.DataFrame(TIMES),
        pd.DataFrame(TIMES, index=NAMES),
        pd.DataFrame(TIMES, columns=list("vwxyz")),
        pd.DataFrame(TIMES, columns=list("vwxyz")).assign(Order=NAMES),
        pd.DataFrame(TIMES, columns=list("vwxyz")).assign(Job=[7, 8, 9, 10]),
        pd.DataFrame(TIMES, index=[3, 0, 9, 4]),
    ],
)
def test_the_rows_of_a_frame_are_jobs(instance):
    schedule = solve(instance)
    assert (schedule.value, sorted(schedule.sequence)) == (optimum(TIMES), [1, 2, 3, 4])


def test_transpose_makes_the_columns_jobs():
    assert solve(pd.DataFrame(TIMES).T, transpose=True).value == optimum(TIMES)


def test_setups_follow_the_labels_of_the_jobs():
    expected = optimum(TIMES, SETUPS)
    jobs, setups = pd.DataFrame(TIMES), pd.DataFrame(SETUPS)
    assert solve(jobs, setup_table=setups).value == expected
    assert solve(jobs.iloc[[2, 0, 3, 1]], setup_table=setups).value == expected
    named = pd.DataFrame(SETUPS, index=NAMES, columns=NAMES).iloc[::-1]
    assert solve(pd.DataFrame(TIMES, index=NAMES), setup_table=named).value == expected
    numbered = pd.DataFrame(SETUPS, index=range(1, 5), columns=range(1, 5)).iloc[::-1]
    assert solve(jobs, setup_table=numbered).value == expected


def test_a_schedule_has_its_operations_and_its_chart():
    schedule = solve(pd.DataFrame(TIMES, index=NAMES), machines=[2, 1, 1, 1, 1])
    operations = schedule.operations()
    assert (len(operations), operations["end"].max()) == (20, schedule.makespan)
    assert set(operations.query("stage == 1")["machine"]) == {1, 2}
    assert "<b>" in "".join(ElementTree.fromstring(schedule._repr_svg_()).itertext())
    assert schedule.gantt("plan.svg").read_text() == schedule.svg
    with pytest.raises(flowgrid.InputError, match="must end in .svg"):
        schedule.gantt("plan.png")


def test_what_is_no_time_is_refused():
    with pytest.raises(flowgrid.InputError, match="DataFrame.csv.*negative"):
        solve(pd.DataFrame([[1, 2], [3, -4], [5, 6]]))
    with pytest.raises(flowgrid.InputError, match="durations"):
        solve(pd.DataFrame({"Saw": pd.to_timedelta([1, 2], unit="h"), "Drill": [1, 2]}))
    with pytest.raises(flowgrid.InputError, match="margins"):
        solve(pd.DataFrame(TIMES, index=[*"abc", "All"], columns=[*"vwxy", "All"]))
    with pytest.warns(flowgrid.FlowgridWarning, match="categories"):
        solve(pd.DataFrame(TIMES, columns=list("vwxyz")).astype({"w": "category"}))
    with pytest.raises(TypeError, match="not list"):
        solve(TIMES)


def test_an_interrupt_keeps_the_best_schedule_so_far(start):
    script = """
import flowgrid
try:
    flowgrid.solve("taillard:51", algorithm="ig", cpu_ms=600_000)
except flowgrid.Interrupted as interrupt:
    open("value", "w").write(str(interrupt.schedule.value))"""
    python = start("-c", script, program=sys.executable)
    eventually(lambda: "ETA" in python.log.read_text())
    time.sleep(0.1)
    python.process.send_signal(signal.SIGINT)
    assert python.process.wait(60) == 0
    # Between Taillard's lower bound and NEH.
    assert 3771 <= float(Path("value").read_text()) <= 4082


def test_it_warns_if_the_jobs_are_not_simply_the_rows():
    with_blank = pd.DataFrame([TIMES[0], [None] * 5, *TIMES[1:]], index=list("AXBCD"))
    with pytest.warns(flowgrid.FlowgridWarning, match="only 4 of the DataFrame's 5 rows"):
        schedule = solve(with_blank)
    assert schedule.names == ["ABCD"[job - 1] for job in schedule.sequence]
    machines = pd.DataFrame(TIMES, index=["M1", "M2", "M3", "M4"], columns=list("vwxyz"))
    with pytest.warns(flowgrid.FlowgridWarning, match="the other way round"):
        assert len(solve(machines).sequence) == 5
    assert solve(machines, layout="job-rows").value == optimum(TIMES)


def test_labels_of_the_axes_are_kept():
    schedule = solve(pd.DataFrame(TIMES, index=[1001, 1005, 1002, 7]))
    assert schedule.names == [["1001", "1005", "1002", "7"][job - 1] for job in schedule.sequence]
    setups = pd.DataFrame(SETUPS, index=NAMES, columns=NAMES).T.rename_axis(
        index="To", columns="From"
    )
    jobs = pd.DataFrame(TIMES, index=NAMES)
    assert solve(jobs, setup_table=setups).value == optimum(TIMES, SETUPS)
    with pytest.raises(flowgrid.InputError, match="MultiIndex"):
        solve(jobs.set_index(0, append=True))
    with pytest.raises(flowgrid.InputError, match='column={"G": "weight"}'):
        solve(jobs.assign(Priority=[1, 2, 1, 3]))
