import re
import shlex
from pathlib import Path

import pytest
from conftest import SOURCE, cli

import flowgrid

pytestmark = pytest.mark.filterwarnings("ignore:starting Python")


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (SOURCE / page).read_text(), re.DOTALL)


def test_the_page_on_python_works_as_written():
    names = {"__name__": "__main__"}
    for block in blocks("docs/python.md", "python"):
        exec(block, names)
    database = flowgrid.open("results.db")
    assert {name: each.status()["done"] for name, each in database.items()} == {
        "first": 70,
        "second": 70,
    }
    assert names["schedule"].value == 0
    assert flowgrid.solve("taillard:1", algorithm=names["reverse"]).sequence[0] == 20


def test_the_three_ways_of_the_readme_work():
    Path("grid.yaml").write_text(blocks("README.md", "yaml")[0])
    Path("examples").symlink_to(SOURCE / "examples")
    for line in "".join(blocks("README.md", "sh")[1:]).splitlines():
        words = shlex.split(line.replace("--dashboard", "--dashboard=127.0.0.1:0"), comments=True)
        cli(*words[1:])
    exec(blocks("README.md", "python")[0], {"__name__": "__main__"})
    assert flowgrid.open("results.db")["mine"].status()["done"] == 20
    assert Path("first.html").exists() and Path("plan.svg").exists()
