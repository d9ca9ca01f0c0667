"""Submits a grid, follows it, and loads its results into pandas. See docs/api.md."""

import json
import os
import random
import sys
import time
from collections.abc import Iterator
from typing import Any

import grpc
import pandas as pd
from flowgrid.v1 import experiments_pb2 as api
from flowgrid.v1 import experiments_pb2_grpc, grid_pb2

EXPERIMENT = "from-python"


def submission() -> Iterator[Any]:
    """The grid, and then the content of its instances."""
    grid = grid_pb2.Grid(name=EXPERIMENT, seed_count=3)
    grid.budget.cpu_ms = "n*m*0.5"
    grid.algorithms.add(name="neh")
    grid.algorithms.add(name="ig").params.add(name="d", levels=["2", "4"])
    for index in range(4):
        grid.instances.add(name=f"random-{index + 1}")
    yield api.SubmitRequest(grid=grid)

    rng = random.Random(1)
    for index in range(len(grid.instances)):
        stages = [{"processing": [rng.randint(1, 99) for _ in range(20)]} for _ in range(5)]
        file = json.dumps({"stages": stages}).encode()
        for start in range(0, len(file), 1 << 20):
            chunk = api.InstanceChunk(index=index, data=file[start : start + (1 << 20)])
            yield api.SubmitRequest(chunk=chunk)


def to_frame(parts: list[Any]) -> pd.DataFrame:
    def plain(value: Any) -> Any:
        kind = value.WhichOneof("kind")
        return getattr(value, kind) if kind else None

    rows = [[plain(value) for value in row.values] for part in parts for row in part.rows]
    return pd.DataFrame(rows, columns=list(parts[0].columns))


def main(address: str) -> None:
    token = os.environ.get("FLOWGRID_TOKEN")
    headers = [("authorization", f"Bearer {token}")] if token else []
    options = [("grpc.enable_http_proxy", 0), ("grpc.max_receive_message_length", -1)]
    stub = experiments_pb2_grpc.ExperimentsStub(grpc.insecure_channel(address, options))

    submitted = stub.Submit(submission(), metadata=headers)
    while True:
        status = stub.GetStatus(api.GetStatusRequest(experiment=EXPERIMENT), metadata=headers)
        counts = status.experiments[0].runs
        print(f"{counts.done} of {submitted.total.runs} runs done", file=sys.stderr)
        if counts.pending + counts.running == 0:
            break
        time.sleep(0.5)

    request = api.ListRunsRequest(experiment=EXPERIMENT)
    runs = to_frame(list(stub.ListRuns(request, metadata=headers)))
    print(runs.groupby(["variant", "status"])["rpd"].agg(["size", "mean"]))


if __name__ == "__main__":
    try:
        main(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:7420")
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
