"""Each test runs in an empty folder. FLOWGRID_PROGRAM names the program."""

import os
import re
import subprocess
import time
from pathlib import Path

import pytest

PROGRAM = os.environ["FLOWGRID_PROGRAM"]
SOURCE = Path(__file__).parents[2]


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


def cli(*arguments):
    done = subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Background:
    def __init__(self, command, log):
        self.log = log
        with log.open("w") as file:
            self.process = subprocess.Popen(command, stdout=file, stderr=file)

    def logged(self, pattern):
        return eventually(lambda: re.search(pattern, self.log.read_text()))[1]

    @property
    def address(self):
        return self.logged(r"listening on (\S+)\n")

    @property
    def url(self):
        return self.logged(r"the dashboard is at (\S+)\n")

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("FLOWGRID_TOKEN", "FLOWGRID_TOKEN_FILE", "FLOWGRID_TLS_CA"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def start(tmp_path):
    """Starts flowgrid, or another program, in the background."""
    started = []

    def start(*arguments, program=PROGRAM):
        started.append(Background([program, *arguments], tmp_path / f"{len(started)}.log"))
        return started[-1]

    yield start
    for each in started:
        each.kill()
