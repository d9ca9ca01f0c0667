import functools
import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from conftest import cli

import flowgrid
from flowgrid.functions import OBJECTIVES, SHOPS

pytestmark = pytest.mark.filterwarnings("ignore:starting Python")
FORWARDS = list(range(1, 21))


def run(*algorithms, **keys):
    grid = {"name": "e", "instances": [{"taillard": 1}], "budget": {"cpu_ms": 5000}}
    return flowgrid.run({**grid, "algorithms": algorithms, **keys})


def orders(experiment):
    return [list(map(int, text.split(","))) for text in experiment.runs()["sequence"]]


def script(text, **options):
    """Runs it as __main__, which another process cannot import."""
    Path("main.py").write_text(text)
    return subprocess.run(
        [sys.executable, "-B", "main.py"], capture_output=True, text=True, **options
    )


@pytest.mark.parametrize(
    "answer",
    [
        lambda instance: FORWARDS,
        lambda instance: range(20),
        lambda instance: np.arange(20),
        lambda instance: reversed(range(20, 0, -1)),
        lambda instance: iter([FORWARDS[::-1], tuple(FORWARDS)]),
    ],
)
def test_an_order_may_count_from_0_or_1_and_be_of_any_kind(answer):
    experiment = run(flowgrid.solver(answer, name="mine"))
    assert orders(experiment) == [FORWARDS]
    assert experiment.runs()["value"].tolist() == [1448]


def test_it_runs_in_a_process_of_its_own_and_is_stopped_by_the_clock():
    parent = os.getpid()

    def endless(instance):
        assert os.getpid() != parent
        print("thinking", end="")
        yield FORWARDS[::-1]
        yield FORWARDS
        while True:
            pass

    with pytest.warns(flowgrid.FlowgridWarning, match="shortest budget is 1 ms"):
        with pytest.raises(flowgrid.RunsFailed):
            run(endless, name="short", budget={"cpu_ms": 1})
    experiment = run(endless, budget={"cpu_ms": 1000})
    row = experiment.runs().iloc[0]
    assert (orders(experiment), row["ending"]) == ([FORWARDS], "stopped")
    assert row["cpu_ms"] >= 1000
    assert "thinking" in flowgrid.open("results.db").logs(row["run_id"])


def test_arguments_with_defaults_are_parameters():
    def rotate(instance, seed, cpu_ms, shop, by=1, weight: float = 1, flip=False, word="a b"):
        assert (type(weight), word, shop) == (float, "{x} 'y'", "no-wait") and 0 < cpu_ms < 5000
        order = FORWARDS[by + seed :] + FORWARDS[: by + seed]
        return order[::-1] if flip else order

    params = {"by": [0, 5], "flip": [False, True], "weight": 0.5, "word": "{x} 'y'"}
    experiment = run({"name": rotate, "params": params}, seeds=[2], problem={"shop": "no-wait"})
    assert sorted(order[0] for order in orders(experiment)) == [2, 3, 7, 8]


def test_the_checker_judges_it_and_an_exception_fails_the_run():
    def repeats(instance):
        return [1] * 20

    def crashes(instance):
        raise RuntimeError("out of ideas")

    def with_value(instance):
        return FORWARDS, 1448

    with pytest.raises(flowgrid.RunsFailed, match="2 failed, 1 invalid") as caught:
        run("neh", repeats, crashes, with_value)
    runs = caught.value.experiment.runs().set_index("variant")
    assert runs["status"]["neh"] == "done"
    assert runs["status"]["repeats"] == "invalid"
    assert "RuntimeError: out of ideas" in runs["error"]["crashes"]
    assert "list of whole numbers" in runs["error"]["with_value"]


SHUFFLERS = """
import random, functools
from random import shuffle
import numpy as np
import flowgrid, helper

shared, generator = random.Random(5), np.random.default_rng()

@functools.cache
def count(n): return 0 if n == 0 else 1 + count(n - 1)

def module(instance): return random.sample(range(count(20)), 20)
def imported(instance): shuffle(order := list(range(20))); return order
def instance(instance): return shared.sample(range(20), 20)
def legacy(instance): return np.random.permutation(20)
def modern(instance): return generator.permutation(20)
def fixed(instance): return helper.Rule.rng.sample(range(20), 20)
def unseeded(instance): return helper.order()

grid = {"name": "e", "instances": [{"taillard": 1}], "seeds": 2, "budget": {"cpu_ms": 9000}}
for db in ("a.db", "b.db"):
    grid["algorithms"] = [module, imported, instance, legacy, modern, fixed, unseeded]
    runs = flowgrid.run(grid, db).runs()
    print(runs.groupby("variant")["sequence"].nunique().tolist(), sorted(runs["sequence"]))
"""


def test_every_random_generator_follows_the_seed():
    Path("helper.py").write_text(
        "import random, numpy\nclass Rule: rng = random.Random(42)\n"
        "def order(rng=numpy.random.default_rng()): return rng.permutation(20)"
    )
    done = script(SHUFFLERS)
    assert done.returncode == 0, done.stderr
    first, second = done.stdout.splitlines()
    assert first == second
    assert first.startswith("[2, 2, 2, 2, 2, 2, 2]")


EDITED = """
import flowgrid, helper
WORDS = {"a", "b", "c"}
SHIFT = %d

@flowgrid.solver(version=%d)
def mine(instance):  # %s
    order = helper.jobs()
    return order[SHIFT + len(WORDS) :] + order[: SHIFT + len(WORDS)]

grid = {"name": "e", "instances": [{"taillard": 1}], "budget": {"cpu_ms": 9000}}
print(flowgrid.run({**grid, "algorithms": [mine]}).status()["done"])
"""


def test_results_of_an_edited_function_are_never_mixed_with_the_old_ones():
    Path("helper.py").write_text("def jobs(): return list(range(20))")
    assert script(EDITED % (1, 1, "")).stdout == "1\n"
    assert script("\n\n" + EDITED % (1, 1, "a comment")).stdout == "1\n"
    assert "@flowgrid.solver(version=2)" in script(EDITED % (2, 1, "")).stderr
    Path("helper.py").write_text("def jobs(): return list(range(20))[::-1]")
    assert "@flowgrid.solver(version=2)" in script(EDITED % (1, 1, "")).stderr
    assert script(EDITED % (2, 2, "")).stdout == "2\n"


WITH_CLASS = """
import dataclasses, sys
%s
import flowgrid

@dataclasses.dataclass
class Plan:
    size: int
    def order(self): return range(self.size)

def mine(instance): return Plan(20).order()

grid = {"name": "e", "instances": [{"taillard": 1}], "budget": {"cpu_ms": 9000}}
print(flowgrid.run({**grid, "algorithms": [mine]}).runs()["value"].tolist())
"""


def test_a_class_of_a_script_needs_cloudpickle():
    assert "install cloudpickle" in script(WITH_CLASS % 'sys.modules["cloudpickle"] = None').stderr
    for _ in range(2):
        done = script(WITH_CLASS % "")
        assert done.stdout == "[1448]\n", done.stderr


def test_a_grid_file_names_a_function_and_tune_takes_one():
    def rotate(instance, by=0, other=0):
        return FORWARDS[by:] + FORWARDS[:by]

    Path("g.yaml").write_text(
        "name: e\ninstances: [{taillard: 1}]\nalgorithms: [rotate]\nbudget: {cpu_ms: 5000}"
    )
    solver = functools.partial(rotate, by=3)
    assert orders(flowgrid.run("g.yaml", solvers=[solver]))[0][0] == 4
    values = {
        by: flowgrid.solve("taillard:1", algorithm=rotate, params={"by": by}, cpu_ms=5000).value
        for by in (0, 7, 14)
    }
    tune = {"algorithm": rotate, "runs": 30, "params": {"by": list(values)}}
    grid = {"name": "t", "instances": [{"taillard": 1}], "budget": {"cpu_ms": 5000}, "tune": tune}
    assert flowgrid.tune(grid, db="t.db").params["by"] == min(values, key=values.get)


def test_what_cannot_be_a_solver_is_refused_before_any_run():
    lock = threading.Lock()

    def locked(instance):
        return lock

    def needy(instance, depth):
        return FORWARDS

    def neh(instance):
        return FORWARDS

    for function, message in [
        (locked, "locked cannot run in a process of its own"),
        (needy, "depth needs a default"),
        (neh, "the function neh"),
        (lambda instance: FORWARDS, "a lambda needs a name"),
    ]:
        with pytest.raises(flowgrid.InputError, match=message):
            run(function)
    assert not Path("results.db").exists()


def test_a_function_is_offered_every_problem_that_the_program_has():
    line = {key: value for key, value in re.findall(r"(\w+): (.*)", cli("algorithms", "neh"))}
    assert (line["Shops"], line["Objectives"]) == (", ".join(SHOPS), ", ".join(OBJECTIVES))


def test_an_argument_keeps_its_default_where_the_run_has_no_such_value():
    def counted(instance, iterations=3, lambda_=0.5, order=None):
        assert (lambda_, order) == (0.5, None)
        yield FORWARDS[::-1]
        return FORWARDS[iterations:] + FORWARDS[:iterations]

    def sorting(instance, order="descending"):
        return FORWARDS

    assert orders(run(counted))[0][0] == 4
    assert orders(run(counted, name="other", budget={"iterations": 7}))[0][0] == 8
    with pytest.raises(flowgrid.InputError, match="give your own parameter another name"):
        run(sorting)


OWN_MODULE = """
import time
STARTED, SHIFT = time.time(), 0
class Rule:
    extra = 0
def order():
    by = SHIFT + Rule.extra + %d
    return list(range(by, 20)) + list(range(by))
"""
USES_MODULE = """
import multiprocessing, pathlib, flowgrid, own
def same(job): return job
def mine(instance):
    %s
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.map(same, own.order())
def first_jobs():
    grid = {"name": "e", "instances": [{"taillard": 1}], "budget": {"cpu_ms": 9000}, "seeds": 2}
    runs = flowgrid.run({**grid, "algorithms": [mine]}, slots=1).runs()
    print([text.split(",")[0] for text in runs["sequence"]])
%s
first_jobs()
"""
EDIT = 'pathlib.Path("own.py").write_text(pathlib.Path("edited.py").read_text())'


@pytest.mark.parametrize(
    ("in_a_run", "before", "expected"),
    [
        ("", "own.SHIFT, own.Rule.extra = 2, 3", "['6', '6']"),
        (EDIT, "", "['1', '1']"),
        ("", EDIT, "call importlib.reload(own)"),
    ],
)
def test_a_module_runs_as_it_is_in_memory(in_a_run, before, expected):
    Path("own.py").write_text(OWN_MODULE % 0)
    Path("edited.py").write_text(OWN_MODULE % 10)
    done = script(USES_MODULE % (in_a_run, before))
    assert expected in done.stdout + done.stderr


AS_CALLED_HERE = """
import functools, numpy as np, flowgrid, own, settings
def rotated(by): return list(range(by, 20)) + list(range(by))
%s
schedule = flowgrid.solve("taillard:1", algorithm=mine, cpu_ms=9000)
print(schedule.sequence[0] - 1, mine(None)[0])
"""


@pytest.mark.parametrize(
    "definitions",
    [
        "settings.BY = 3\ndef mine(instance): return rotated(own.lazily())",
        "work = np.zeros((4, 5), int, order='F'); part = work[1:, ::-2]\n"
        "def mine(instance): part[1, 1] = 3; return rotated(work[2, 2])",
        "def three(): return 3\ndef mine(instance): return rotated(globals()['three']())",
        "class C: by = 1\ntwo = functools.cache(lambda: 2)\n"
        "def mine(instance): return rotated(C.by + two())",
    ],
)
def test_a_run_gives_what_a_call_gives(definitions):
    Path("settings.py").write_text("BY = 0")
    Path("own.py").write_text("def lazily():\n    import settings\n    return settings.BY")
    done = script(AS_CALLED_HERE % definitions)
    assert done.stdout == "3 3\n", done.stderr


def test_a_setting_that_cannot_reach_the_run_is_refused():
    Path("settings.py").touch()
    Path("own.py").write_text("def by(): return by.value\nby.value = 0")
    definitions = "own.by.value = 3\ndef mine(instance): return rotated(own.by())"
    assert "own.by is not as in" in script(AS_CALLED_HERE % definitions).stderr
