"""scripts/setup on machines where it cannot install anything."""

import os
import shutil
import subprocess
from pathlib import Path

from conftest import SOURCE


def setup_with(*programs, **scripts):
    """Runs it with only these programs on the PATH."""
    Path("bin").mkdir()
    for name in ("bash", "env", "dirname", "sed", *programs):
        Path("bin", name).symlink_to(shutil.which(name))
    for name, text in scripts.items():
        Path("bin", name).write_text(f"#!/bin/sh\n{text}\n")
        Path("bin", name).chmod(0o755)
    environment = {"PATH": os.path.abspath("bin"), "FLOWGRID_BUILD_DIR": os.path.abspath("build")}
    done = subprocess.run(
        [SOURCE / "scripts/setup"], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert "scripts/build-wheel" in done.stderr
    return done.stderr


def test_without_debian_it_lists_only_what_it_cannot_find():
    message = setup_with("c++", "pkg-config", "protoc")
    listed = [line.strip() for line in message.splitlines() if line.startswith("  the ")]
    assert listed == [f"the program {name}" for name in ("cmake", "ninja", "grpc_cpp_plugin")]


def test_without_a_way_to_install_it_lists_the_missing_packages():
    lacks_one = 'case "$*" in *libeigen3-dev) exit 1 ;; esac; echo installed'
    assert ":\n  libeigen3-dev\n" in setup_with(**{"dpkg-query": lacks_one})
