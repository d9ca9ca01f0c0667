import os
import pty
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from conftest import cli, eventually

import flowgrid

GRID = {
    "name": "first",
    "instances": [{"taillard": "1-6"}, {"taillard": 11}],
    "algorithms": ["neh", {"name": "ig", "params": {"d": [2, 4]}}],
    "seeds": 2,
    "budget": {"iterations": 20},
}
LONG = {**GRID, "algorithms": ["ig"], "seeds": 500, "budget": {"cpu_ms": 20}}


def sql(statement, db="results.db"):
    with closing(sqlite3.connect(f"file:{db}?mode=ro", uri=True, timeout=10)) as database:
        return database.execute(statement).fetchall()


def done_runs():
    try:
        return sql("SELECT count(*) FROM rpd")[0][0]
    except sqlite3.Error:
        return 0


def test_frames_agree_with_sqlite():
    experiment = flowgrid.run(GRID)
    runs = experiment.runs()
    assert len(runs) == 35
    assert runs.query("variant == 'neh' and instance == 'ta001'")["value"].tolist() == [1286]
    assert sorted(runs["rpd"]) == [row[0] for row in sql("SELECT rpd FROM rpd ORDER BY 1")]
    table = experiment.table(by=["size"]).set_index(["size", "variant"])["arpd"]
    means = sql("SELECT jobs || 'x' || stages, variant, avg(rpd) FROM rpd GROUP BY 1, 2")
    assert table.to_dict() == pytest.approx({(size, name): mean for size, name, mean in means})


def test_a_test_comes_with_its_conclusion(capsys):
    frame = flowgrid.run(GRID).analyze(test="wilcoxon", where={"variant": ["neh", "ig d=4"]})
    # ig wins on all 7 instances, and so the exact p is 2 / 2^7.
    assert frame["p"].tolist() == pytest.approx([2 / 2**7])
    assert frame.attrs["notes"][0] in capsys.readouterr().err


def test_a_grid_file_finds_its_instances_beside_itself():
    Path("sub").mkdir()
    cli("convert", "taillard:1", "-o", "sub/one.json")
    Path("sub/g.yaml").write_text("name: -x y\ninstances: [{files: one.json}]\nalgorithms: [neh]")
    experiment = flowgrid.run(Path("sub/g.yaml"), db="other.db")
    assert experiment.name == "-x y"
    assert experiment.runs()["value"].tolist() == [1286]
    assert "-x y" in experiment.report("r.html").read_text()


def test_a_dict_may_hold_paths_ranges_arrays_and_any_text():
    cli("convert", "taillard:1", "-o", "one.json")
    name = 'é "<b>" \\ 😀: #1'
    seed = 2**62 + 1
    grid = {
        "name": name,
        "instances": [{"files": Path("one.json")}],
        "algorithms": ("neh", {"name": "ig", "params": {"d": np.array([2, 3])}}),
        "seeds": [seed, *range(2)],
        "budget": {"iterations": np.int64(2)},
    }
    runs = flowgrid.run(grid).runs()
    assert set(runs["experiment"]) == {name}
    assert set(runs["seed"].dropna()) == {0, 1, seed}
    assert len(runs) == 7


def test_an_error_names_the_key_of_the_dict():
    grid = {**GRID, "algorithms": ["neh", {"name": "igbs", "params": {"aplha": 0.1}}]}
    with pytest.raises(flowgrid.InputError) as caught:
        flowgrid.run(grid)
    assert str(caught.value).startswith('grid["algorithms"][1]')
    assert 'did you mean "alpha"?' in str(caught.value)
    assert not Path("results.db").exists()


def test_a_database_maps_names_to_experiments():
    with pytest.raises(flowgrid.InputError, match="missing.db"):
        flowgrid.open("missing.db")
    flowgrid.run(GRID)
    database = flowgrid.open("results.db")
    os.chdir("..")
    assert list(database) == ["first"]
    assert "second" not in database
    assert database["first"].status()["done"] == 35
    with pytest.raises(KeyError, match='no experiment "frist"'):
        database["frist"]
    twice = database.query("SELECT 1 AS a, '=2' AS a")
    assert (list(twice), twice.values.tolist()) == (["a", "a"], [[1, "=2"]])
    assert list(database.query("SELECT value, seed FROM results WHERE 0")) == ["value", "seed"]


def test_a_coordinator_is_reached_with_its_token(start):
    Path("token").write_text("secret")
    serve = ["--db", "r.db", "--listen", "127.0.0.1:0", "--token-file", "token"]
    address = start("coordinator", *serve).address
    with pytest.raises(flowgrid.InputError, match="another token"):
        flowgrid.connect(address, token="wrong")
    coordinator = flowgrid.connect(address, token="secret")
    experiment = coordinator.submit(GRID)
    assert "secret" not in repr(coordinator) + repr(experiment)
    with pytest.warns(flowgrid.FlowgridWarning, match="35 of these runs have no result"):
        experiment.table()
    start("worker", "--coordinator", address, "--token-file", "token", "--slots", "1")
    assert experiment.wait().status()["done"] == 35


def test_a_wait_for_cancelled_runs_fails(start):
    address = start("coordinator", "--db", "r.db", "--listen", "127.0.0.1:0").address
    experiment = flowgrid.connect(address).submit(GRID)
    experiment.cancel()
    with pytest.raises(flowgrid.RunsFailed, match="35 cancelled"):
        experiment.wait()


def test_tune_returns_the_winner():
    tune = {"algorithm": "ig", "runs": 150, "params": {"local_search": [True, False], "d": 2}}
    grid = {"name": "t", "instances": [{"taillard": "31-40"}], "budget": {"iterations": 5}}
    result = flowgrid.tune({**grid, "tune": tune})
    assert (result.algorithm, result.params["local_search"]) == ("ig", True)
    assert len(result.experiment.runs()) == result.runs


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupt_or_a_death_stops_the_program_and_loses_nothing(start, how):
    script = f"import flowgrid; flowgrid.run({LONG!r}, slots=1)"
    python = start("-c", script, program=sys.executable)
    before = eventually(done_runs)
    python.process.send_signal(how)
    assert python.process.wait(60) != 0
    if how == signal.SIGINT:
        assert "Interrupted: interrupted; finished runs are stored" in python.log.read_text()
    eventually(lambda: flowgrid.open("results.db")["first"].status()["running"] == 0)
    assert before <= done_runs() < 3500


def test_a_terminal_gets_a_bar():
    ours, theirs = pty.openpty()
    script = f"import flowgrid; flowgrid.run({ {**LONG, 'seeds': 10}!r}, slots=1)"
    subprocess.run(
        [sys.executable, "-c", script], stderr=theirs, env={**os.environ, "TERM": "xterm"}
    )
    shown = os.read(ours, 1 << 16).decode()
    assert "\r[#" in shown
    assert "/70 runs" in shown


def test_pandas_is_needed_only_for_a_frame():
    script = f"""
import sys
sys.modules["pandas"] = None
import flowgrid
experiment = flowgrid.run({GRID!r})
print(experiment.status()["done"], flowgrid.solve("taillard:1", algorithm="neh").value)
experiment.runs()"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout == "35 1286\n"
    assert "ImportError: a DataFrame needs pandas" in done.stderr
