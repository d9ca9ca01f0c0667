import re
import shlex
import subprocess
from pathlib import Path

from conftest import PROGRAM, SOURCE, cli

GRID = "name: first\ninstances: [{taillard: 1-6}]\nalgorithms: [neh, ig]\nseeds: 2\n"
TUNE = (
    "name: t\ninstances: [{taillard: 1-6}]\ntune: {algorithm: ig, runs: 30, params: {d: [1, 4]}}\n"
)
BUDGET = "budget: {iterations: 5}"


def examples():
    return dict(re.findall(r"^  (\w+) .*\n +flowgrid (.*)$", cli("--help"), re.MULTILINE))


def test_every_command_has_an_example_in_both_helps():
    unknown = subprocess.run([PROGRAM, "zzzzzzzzzz"], capture_output=True, text=True).stderr
    assert set(examples()) == set(re.findall(r"\w+", unknown.partition("choices are")[2])) - {"and"}
    for name, example in examples().items():
        assert example.startswith(name + " ")
        assert cli(name, "--help").endswith(f"Example:\n  flowgrid {example}\n")


def test_every_example_works(start):
    Path("grid.yaml").write_text(GRID + BUDGET)
    Path("tune.yaml").write_text(TUNE + BUDGET)
    orders = (SOURCE / "examples/plan/orders.csv").read_text().splitlines()
    Path("orders.csv").write_text("\n".join(orders[:5]))
    address, coordinator = "127.0.0.1:0", None
    for name, example in examples().items():
        words = shlex.split(example.replace("127.0.0.1:7420", address))
        if name == "dashboard":
            assert start(*words, "--listen", "127.0.0.1:0").url
        elif name == "coordinator":
            coordinator = start(*words)
            address = coordinator.address
        elif name == "worker":
            assert start(*words) and coordinator.logged("(joined)")
        else:
            if "--db" in words and coordinator:
                coordinator.process.terminate()
                coordinator.process.wait(60)
            cli(*words)
    assert re.findall(r"^(first|old|t) ", cli("status", "--db", "results.db"), re.MULTILINE) == [
        "t",
        "first",
    ]
