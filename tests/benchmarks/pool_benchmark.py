"""Measures the coordinator's overhead, beside other task runners on the same two cores.

scripts/benchmark-pool installs those and runs this.
"""

import argparse
import re
import sqlite3
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

SLOTS = 2
TINY = "jobs: 6, stages: 2, count: 10"


@dataclass
class Measurement:
    seconds: float  # From the start of the submission to the last commit.
    solver_seconds: float
    peak_megabytes: float
    slowest_status: float


@dataclass
class Cluster:
    program: str
    folder: Path
    remote: list[str]
    store: sqlite3.Connection
    coordinator_pid: int

    def start(self, *words: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [self.program, *words, *self.remote],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

    def submit(self, name: str, instances: str, rest: str) -> subprocess.Popen[bytes]:
        grid = self.folder / f"{name}.yaml"
        grid.write_text(
            f"name: {name}\ninstances: [{{generate: {{family: ruiz, {instances}}}}}]\n{rest}\n"
        )
        return self.start("submit", str(grid))

    def count(self, experiment: str, *statuses: str) -> float:
        sql = (
            "SELECT total(runs) FROM progress JOIN queues ON queues.id = queue_id JOIN experiments"
            " ON experiments.id = experiment_id WHERE name = ? AND instr(?, status)"
        )
        return float(self.store.execute(sql, [experiment, " ".join(statuses)]).fetchall()[0][0])


@contextmanager
def cluster_of(program: str) -> Iterator[Cluster]:
    with tempfile.TemporaryDirectory(dir=Path.cwd()) as folder:
        database = Path(folder, "results.db")
        serve = [program, "coordinator", "--db", str(database), "--listen", "127.0.0.1:0"]
        coordinator = subprocess.Popen(serve, stderr=subprocess.PIPE, text=True)
        assert coordinator.stderr is not None
        remote = ["--coordinator", coordinator.stderr.readline().split()[-1]]
        store = sqlite3.connect(f"file:{database}?mode=ro", uri=True)
        cluster = Cluster(program, Path(folder), remote, store, coordinator.pid)
        worker = cluster.start("worker", "--slots", str(SLOTS))
        try:
            coordinator.stderr.readline()  # The worker has joined.
            yield cluster
        finally:
            store.close()
            worker.terminate()
            worker.wait()
            coordinator.terminate()
            coordinator.wait()


def run_grid(program: str, runs: int, budget: str, poll: bool = False) -> Measurement:
    with cluster_of(program) as cluster:
        start = time.perf_counter()
        submission = cluster.submit(
            "e", TINY, f"algorithms: ig\nseeds: {runs // 10}\nbudget: {{{budget}}}"
        )
        slowest = 0.0
        while submission.poll() is None or cluster.count("e", "pending", "running") > 0:
            if poll:
                slowest = max(slowest, timed(lambda: cluster.start("status").wait()))
            time.sleep(0.25 if poll else 0.05)
        seconds = time.perf_counter() - start
        status = Path(f"/proc/{cluster.coordinator_pid}/status").read_text()
        memory = re.search(r"VmHWM:\s*(\d+)", status)
        assert memory is not None
        done, cpu_ms = cluster.store.execute("SELECT count(*), total(cpu_ms) FROM rpd").fetchone()
        assert done == runs
        return Measurement(seconds, cpu_ms / 1000, int(memory[1]) / 1024, slowest)


def longest_pauses(program: str) -> dict[str, float]:
    """The longest wait for a result of a steady experiment, beside each kind of heavy work."""
    with cluster_of(program) as cluster:
        steady = "algorithms: ig\nseeds: 10000\nbudget: {cpu_ms: 10}"
        assert cluster.submit("steady", TINY, steady).wait() == 0

        def watch(command: subprocess.Popen[bytes], busy: Callable[[], bool] = bool) -> float:
            longest, done, since = 0.0, -1.0, time.perf_counter()
            while True:
                over = command.poll() is not None and not busy()
                before, done = done, cluster.count("steady", "done")
                longest = max(longest, time.perf_counter() - since)
                if done > before:
                    since = time.perf_counter()
                    if over:
                        assert command.returncode == 0
                        return longest
                time.sleep(0.01)

        million = "algorithms: ig\nseeds: 100000\nbudget: {cpu_ms: 10}"
        return {
            "checking a 1,500x20 instance": watch(
                cluster.submit("large", "jobs: 1500, stages: 20", "algorithms: neh"),
                lambda: cluster.count("large", "done") == 0,
            ),
            "submitting a million runs": watch(cluster.submit("million", TINY, million)),
            "cancelling them": watch(cluster.start("cancel", "million")),
            "retrying them": watch(cluster.start("retry", "million")),
            "deleting them": watch(cluster.start("delete", "million", "--yes")),
        }


def tiny_rate(program: str) -> float:
    return 100_000 / run_grid(program, 100_000, "iterations: 1").seconds


def nothing(_: int) -> None:
    return None


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def dask_seconds(tasks: int) -> float:
    from distributed import Client

    with Client(n_workers=SLOTS, threads_per_worker=1, dashboard_address=None) as client:
        client.gather(client.map(nothing, range(-100, 0)))
        return timed(lambda: client.gather(client.map(nothing, range(tasks))))


def parallel_seconds(tasks: int) -> float:
    command = ["parallel", "--jobs", str(SLOTS), "true"]
    return timed(lambda: subprocess.run(command, input=b"x\n" * tasks, check=True))


def hyperqueue_seconds(tasks: int) -> float:
    from hyperqueue import Job, LocalCluster
    from hyperqueue.cluster import WorkerConfig

    with LocalCluster() as cluster:
        cluster.start_worker(WorkerConfig(cores=SLOTS))
        client = cluster.client()
        job = Job()
        for _ in range(tasks):
            job.program(["true"], stdout=None, stderr=None)
        return timed(lambda: client.wait_for_jobs([client.submit(job)]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowgrid", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--beside", help="another build of flowgrid, such as an earlier release")
    arguments = parser.parse_args()
    program = arguments.flowgrid
    builds = [program] + ([str(Path(arguments.beside).resolve())] if arguments.beside else [])

    rounds = [[tiny_rate(build) for build in builds] for _ in range(5)]
    rate, *others = (statistics.median(rates) for rates in zip(*rounds, strict=True))
    print(f"flowgrid: {rate:.0f} runs a second")
    for other in others:
        print(f"The other build: {other:.0f}; flowgrid does {rate / other:.2f} times that")
    for build, title in zip(builds, ["flowgrid", "The other build"], strict=False):
        for work, pause in longest_pauses(build).items():
            print(f"{title}: while {work}, other results paused for at most {pause:.2f} s")
    for name, measure, tasks in [
        ("Dask", dask_seconds, 10_000),
        ("GNU parallel", parallel_seconds, 1_000),
        ("HyperQueue", hyperqueue_seconds, 3_000),
    ]:
        try:
            theirs = tasks / measure(tasks)
            print(
                f"{name}: {theirs:.0f} tasks a second; flowgrid does {rate / theirs:.1f} times that"
            )
        except ImportError:
            print(f"{name}: skipped, since it is not installed")

    slow = run_grid(program, 500, "cpu_ms: 100")
    print(
        f"100 ms runs: {slow.solver_seconds / SLOTS / slow.seconds:.1%} of slot time is solver time"
    )

    small, large = (run_grid(program, n, "iterations: 1", poll=True) for n in (100_000, 1_000_000))
    print(
        f"A million runs: {large.seconds:.1f} s, {large.seconds / small.seconds:.1f} × 100,000; "
        f"{large.peak_megabytes:.0f} MB; the slowest status took {large.slowest_status:.2f} s"
    )


if __name__ == "__main__":
    main()
