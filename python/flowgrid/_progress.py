"""Shows the program's progress in a terminal, in a notebook or in a log."""

from __future__ import annotations

import html
import os
import re
import shutil
import sys
import time
from typing import Any

BAR_WIDTH = 20


def share_done(text: str) -> int | None:
    """The percentage that the program's line of progress starts with."""
    match = re.match(r" *(\d+)%", text)
    return int(match[1]) if match else None


class Progress:
    """Shows nothing."""

    def show(self, text: str) -> None:
        pass

    def make_room(self) -> None:
        """Called before other output."""

    def close(self) -> None:
        self.make_room()


class TerminalProgress(Progress):
    def __init__(self) -> None:
        self.drawn = False

    def show(self, text: str) -> None:
        if (share := share_done(text)) is not None:
            text = f"[{'#' * (share * BAR_WIDTH // 100):.<{BAR_WIDTH}}] {text}"
        width = shutil.get_terminal_size().columns - 1
        print(f"\r{text[:width]}\x1b[K", end="", file=sys.stderr, flush=True)
        self.drawn = True

    def make_room(self) -> None:
        if self.drawn:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
        self.drawn = False


class LogProgress(Progress):
    """Plain lines, ever more rarely, so that a week of them stays readable."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.next = self.start + 2

    def show(self, text: str) -> None:
        if (now := time.monotonic()) >= self.next:
            self.next = now + min(max((now - self.start) / 4, 5), 300)
            print(text, file=sys.stderr, flush=True)


class NotebookProgress(Progress):
    def __init__(self) -> None:
        self.handle: Any = None
        self.next = 0.0

    def show(self, text: str) -> None:
        from IPython.display import display

        if time.monotonic() < self.next:
            return
        self.next = time.monotonic() + 0.5
        share = share_done(text)
        bar = "<progress>" if share is None else f'<progress max="100" value="{share}">'
        bundle = {"text/plain": text, "text/html": f"{bar}</progress> {html.escape(text)}"}
        if self.handle is None:
            self.handle = display(bundle, raw=True, display_id=True)
        else:
            self.handle.update(bundle, raw=True)

    def close(self) -> None:
        if self.handle is not None:
            self.handle.update({"text/plain": "", "text/html": ""}, raw=True)


def progress_here() -> Progress:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return NotebookProgress()
    if sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        return TerminalProgress()
    return LogProgress()
