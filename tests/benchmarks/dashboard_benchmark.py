"""Measures what five open pages of the dashboard cost the workers.

An experiment has a million done runs, and goes on with runs of 2 ms. Its rate is taken in turns
without a dashboard, and with a new one whose pages a browser on the same cores has just opened.
scripts/benchmark-dashboard runs this.
"""

import argparse
import shutil
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any

from pool_benchmark import TINY, Cluster, cluster_of
from selenium import webdriver

PAGES = ["", "experiments/e", "experiments/e", "runs?experiment=e", "runs/1"]


def open_browser() -> Any:
    options = webdriver.ChromeOptions()
    for word in ("--headless", "--no-sandbox", "--no-proxy-server", "--disable-gpu"):
        options.add_argument(word)
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    browser = webdriver.Chrome(options=options, service=service)
    for _ in PAGES[1:]:
        browser.switch_to.new_window("window")
    return browser


def show(browser: Any, addresses: list[str]) -> None:
    for window, address in zip(browser.window_handles, addresses, strict=True):
        browser.switch_to.window(window)
        browser.get(address)


def rate(cluster: Cluster, seconds: float, browser: Any = None) -> float:
    start, before = time.perf_counter(), cluster.count("e", "done")
    if browser:
        serve = [cluster.program, "dashboard", *cluster.remote, "--listen", "127.0.0.1:0"]
        dashboard = subprocess.Popen(serve, stderr=subprocess.PIPE, text=True)
        assert dashboard.stderr is not None
        url = dashboard.stderr.readline().split()[-1]
        show(browser, [url + page for page in PAGES])
    time.sleep(seconds - (time.perf_counter() - start))
    result = (cluster.count("e", "done") - before) / (time.perf_counter() - start)
    assert cluster.count("e", "pending") > 0
    if browser:
        browser.switch_to.window(browser.window_handles[1])
        state = browser.execute_script("return [document.hidden, document.body.innerText]")
        assert not state[0] and "ETA" in state[1] and "ARPD" in state[1]
        show(browser, ["about:blank"] * len(PAGES))
        dashboard.terminate()
        dashboard.wait()
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("flowgrid", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("--seconds", type=float, default=90, help="the length of a turn")
    parser.add_argument("--turns", type=int, default=2)
    arguments = parser.parse_args()
    with cluster_of(arguments.flowgrid) as cluster, open_browser() as browser:
        grid = "algorithms: ig\nseeds: 100000\nbudget: "
        assert cluster.submit("e", TINY, grid + "{iterations: 1}").wait() == 0
        while cluster.count("e", "pending", "running") > 0:
            time.sleep(0.5)
        assert cluster.submit("e", TINY, grid + "{cpu_ms: 2}").wait() == 0
        time.sleep(5)
        turns = [
            (rate(cluster, arguments.seconds), rate(cluster, arguments.seconds, browser))
            for _ in range(arguments.turns)
        ]
    for alone, watched in turns:
        print(f"runs a second: {alone:.1f} alone, {watched:.1f} watched")
    loss = 1 - statistics.mean(watched / alone for alone, watched in turns)
    print(f"five open pages cost {loss:.1%} of the rate")


if __name__ == "__main__":
    main()
