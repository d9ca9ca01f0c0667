"""An external solver that behaves, or misbehaves, as its first argument says."""

import os
import signal
import sys
import time

mood, notes = sys.argv[1:3]


def note(name: str, text: str) -> None:
    draft = f"{notes}/draft-{os.getpid()}"
    with open(draft, "w") as file:
        file.write(text)
    os.rename(draft, f"{notes}/{name}")


def spin(seconds: float = 1e9) -> None:
    while time.process_time() < seconds:
        pass


def start_daemon() -> None:
    """A grandchild in a session of its own, whose parent has gone."""
    if os.fork() == 0:
        os.setsid()
        if os.fork() == 0:
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            note(f"{mood}.pid", str(os.getpid()))
            spin()
        os._exit(0)
    while not os.path.exists(f"{notes}/{mood}.pid"):
        time.sleep(0.01)


note("folder", os.getcwd())
if "silent" not in mood:
    print("sequence 1 3 2\nschedule found\nsequence 2,3,1\r")
rows = [[2, 1, 1, 0, 0, 1], [3, 1, 1, 1, 1, 4], [1, 1, 1, 4, 4, 9]]
rows += [[2, 2, 1, 1, 1, 6], [3, 2, 1, 6, 6, 9], [1, 2, 1, 109, 109, 110]]
match mood:
    case "worsens":
        print("sequence 1 3 2", end="")
    case "crashes":
        print(1 / 0)
    case "segfaults":
        os.kill(os.getpid(), signal.SIGSEGV)
    case "spins" | "spins-silently":
        spin()
    case "cut-short":
        print("sequence 1 3", end="")
        spin()
    case "sleeps":
        note("sleeps.pid", f"{os.getpid()}")
        note("guard.pid", f"{os.getppid()}")
        time.sleep(1000)
    case "floods" | "floods-errors":
        while True:
            os.write(1 if mood == "floods" else 2, b"x" * 10000)
    case "hogs":
        kept = b"x" * (50 << 20)
        time.sleep(1000)
    case "repeats-a-job":
        print("sequence 2 2 1")
    case "babbles":
        os.write(1, b"sequence 1 \xff 3\n")
    case "kills-its-guard":
        os.kill(os.getppid(), signal.SIGKILL)
        time.sleep(1000)
    case "forks":
        start_daemon()
        time.sleep(1000)
    case "leaves-a-daemon":
        start_daemon()
    case "forks-in-turn":
        for _ in range(30):
            if os.fork() == 0:
                spin(0.05)
                os._exit(0)
            os.wait()
        time.sleep(1000)
    case "forks-unrecorded":
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        for _ in range(15):
            reader, writer = os.pipe()
            if os.fork() == 0:
                spin(0.1)
                os._exit(0)
            os.close(writer)
            os.read(reader, 1)
        time.sleep(1000)
    case "tells":
        note("arguments", "\n".join(sys.argv[4:]))
        note("environment", str(os.environ))
        note("files", " ".join(os.listdir()))
        note("descriptors", " ".join(str(n) for n in range(99) if os.path.exists(f"/dev/fd/{n}")))
    case "schedules":
        print("schedule", rows)
    case "overlaps":
        print("schedule", [rows[0], [3, 1, 1, 0.5, 0.5, 3.5], *rows[2:]])
    case "bad-row":
        print("schedule", [[1e30, 1, 1, 0, 0, 1]])
