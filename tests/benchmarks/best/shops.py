"""What the comparisons with other solvers ask of flowgrid."""

import json
import subprocess
from pathlib import Path
from typing import Any


def run(program: str, *arguments: object) -> str:
    """What flowgrid prints."""
    done = subprocess.run([program, *map(str, arguments)], check=False, capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(done.stderr.decode())
    return done.stdout.decode()


def call(program: str, *arguments: object) -> Any:
    """The JSON that flowgrid prints."""
    return json.loads(run(program, *arguments))


def read_stages(program: str, file: Path) -> list[dict[str, Any]]:
    stages: list[dict[str, Any]] = call(program, "convert", file)["stages"]
    return stages


def evaluate(program: str, file: Path, shop: str, order: list[int]) -> int:
    """The checker's makespan of jobs counted from 0."""
    sequence = ",".join(str(job + 1) for job in order)
    scored = call(program, "evaluate", file, "--shop", shop, "--sequence", sequence, "--json")
    return int(scored["value"])
