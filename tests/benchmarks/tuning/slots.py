"""The share of 64 slots' time that a tuning uses. Its solver only waits, so two cores suffice."""

import sys
import tempfile
import time
from pathlib import Path

from studies import Bench

SLOTS = 64
# It takes 1, 2 or 3 seconds, by the number of jobs, and its order depends on x and the seed.
SOLVER = """
read -r jobs _ <"$1"
sleep $((jobs / 10))
awk -v n="$jobs" -v seed="$2" -v x="$3" 'BEGIN {
  srand(seed + 1000 * x)
  for (j = 1; j <= n; ++j) print j + 9 * (x - 0.3) * rand(), j
}' | sort -g | cut -d" " -f2 | xargs echo sequence
"""
MANIFEST = """
name: waits
command: [sh, waits.sh, "{instance}", "{seed}", "{x}"]
instance_format: job-rows
params: {x: {type: float, default: 0.9, min: 0, max: 1}}
"""


def main(bench: Bench, runs: int) -> None:
    (bench.folder / "waits.sh").write_text(SOLVER)
    manifest = bench.folder / "waits.yaml"
    manifest.write_text(MANIFEST)
    shops = {"family": "ruiz", "jobs": [10, 20, 30], "stages": 3, "max_setup": 0, "count": 5}
    grid = {
        "name": "slots",
        "instances": [{"generate": shops}],
        "budget": {"cpu_ms": "n*100"},
        "tune": {"algorithm": "waits", "runs": runs, "params": {"x": {"min": 0, "max": 1}}},
    }
    start = time.monotonic()
    bench.execute("tune", grid, "--solver", manifest)
    seconds = time.monotonic() - start
    used = bench.query("slots", "SELECT count(*) AS runs, sum(wall_ms) AS ms FROM rpd")[0]
    share = used["ms"] / 1000 / (SLOTS * seconds)
    print(f"{used['runs']} runs in {seconds:.1f} s used {share:.1%} of the time of {SLOTS} slots")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(sys.argv[1]) / "flowgrid", Path(scratch), SLOTS)
        main(bench, int(sys.argv[2]) if sys.argv[2:] else 2000)
