"""An external solver that answers around the end of its budget, as its first argument says.

On the shop of the tests, the order START has the makespan 16 and BEST has 10.
"""

import itertools
import os
import signal
import sys
import time

START, BEST = "sequence 1 3 2", "sequence 2 3 1"
way, budget = sys.argv[1], float(sys.argv[2]) / 1000


def spin(seconds: float = 1e9) -> None:
    end = time.process_time() + seconds
    while time.process_time() < end:
        pass


def answer_sigterm(line: str, status: int | None) -> None:
    def handle(*_: object) -> None:
        print(line)
        if status is not None:
            os._exit(status)

    signal.signal(signal.SIGTERM, handle)


if way in ("slow-start", "runtime", "runtime-hook"):
    spin(0.12)
if way != "only-at-the-end":
    print(START)
match way:
    case "own-clock" | "slow-start" | "only-at-the-end":
        spin(budget)
        print(BEST)
    case "runtime":  # It catches signals only to die of them.
        signal.signal(signal.SIGSEGV, lambda *_: None)
        answer_sigterm("terminated", 143)
        spin(budget)
        print(BEST)
    case "runtime-hook":
        signal.signal(signal.SIGSEGV, lambda *_: None)
        answer_sigterm(BEST, 143)
        spin()
    case "on-term" | "on-term-goes-on":
        answer_sigterm(BEST, 143 if way == "on-term" else None)
        spin()
    case "on-term-garbled":
        answer_sigterm("sequence 2 2 1", 0)
        spin()
    case "coloured":
        print("50%\rsequence \x1b[33m2\x1b[39m 3 1")
    case "overstays" | "overstays-deaf":
        if way == "overstays-deaf":
            signal.signal(signal.SIGTERM, lambda *_: None)
        spin(2 * budget)
        print(BEST)
    case "goes-on":
        spin(budget)
        for _ in itertools.count():
            print(BEST)
            spin(0.005)
    case "sleeps-on-term":
        signal.signal(signal.SIGTERM, lambda *_: time.sleep(1000))
        spin()
    case "own-buffer":
        os.write(1, b"sequence 1 2 3\nsequence 2 3")
        spin()
    case "whole-blocks":
        for _ in range(2):
            os.write(1, b"sequence 1 2 3\n" * 500)
        spin()
    case "misprints":
        print("Best sequence: [2, 3, 1]")
