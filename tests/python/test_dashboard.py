import base64
import html
import http.client
import json
import os
import re
import signal
import socket
import ssl
import subprocess
import sys
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
from conftest import PROGRAM, SOURCE, cli, eventually
from prometheus_client.parser import text_string_to_metric_families

import flowgrid

GRID = {
    "name": "e",
    "instances": [{"taillard": "1-3"}],
    "algorithms": ["neh", "ig"],
    "seeds": 2,
    "budget": {"iterations": 20},
}
ANYWHERE = ["--listen", "127.0.0.1:0"]


def fetch(url, method="GET", context=None, **headers):
    parts = urlsplit(url)
    host = parts.netloc.replace("0.0.0.0", "127.0.0.1")
    if context:
        connection = http.client.HTTPSConnection(host, context=context, timeout=60)
    else:
        connection = http.client.HTTPConnection(host, timeout=60)
    connection.request(method, f"{parts.path}?{parts.query}".rstrip("?"), headers=headers)
    response = connection.getresponse()
    return response.status, response.read().decode()


def page(url):
    def ready():
        status, body = fetch(url)
        assert status == 200, body
        return "being prepared" not in body and body

    return eventually(ready)


def link(url, text):
    """Follows the first link with this text."""
    found = re.search(f'<a href="([^"]*)">{text}</a>', page(url))
    return urljoin(url, html.unescape(found[1]))


def gauges(url):
    families = text_string_to_metric_families(page(url + "metrics"))
    return {(s.name, *s.labels.values()): s.value for family in families for s in family.samples}


@pytest.mark.parametrize(
    "name", ["<script>alert(1)</script>", 'a/b?c#d%20 "é" \\', "..", "x' OR ''='"]
)
def test_any_name_is_shown_as_text_and_found_again(start, name):
    flowgrid.run(GRID)
    flowgrid.run({**GRID, "name": name, "algorithms": [{"name": "ig", "label": "<img src=x>"}]})
    url = start("dashboard", "--db", "results.db", *ANYWHERE).url
    experiment = link(url, "[^<]*(?<!flowgrid)")
    for address in (url, experiment, link(experiment, "All runs"), link(experiment, "Full report")):
        body = page(address)
        assert name in html.unescape(body)
        assert "<script>" not in body and "<img" not in body
    assert len(re.findall(r"runs/\d+", page(link(experiment, "All runs")))) == 6
    assert gauges(url)["flowgrid_runs", name, "done"] == 6


def test_the_table_is_that_of_export_and_a_run_has_its_charts(start):
    flowgrid.run(GRID)
    before = Path("results.db").read_bytes()
    url = start("dashboard", "--db", "results.db", *ANYWHERE).url
    body = page(url + "experiments/e")
    assert cli("export", "rpd", "e", "--db", "results.db", "--format", "html") in body
    assert "<b>Finished.</b> 9 of 9 runs done." in body
    assert "does not tell which workers" in body
    assert ("flowgrid_workers",) not in gauges(url)
    ((run, value),) = (
        flowgrid.open("results.db")
        .query("SELECT run_id, value FROM rpd WHERE variant = 'ig' LIMIT 1")
        .values
    )
    body = page(f"{url}runs/{run}")
    assert body.count("<svg") == 2
    assert f"makespan {value}" in body
    for path in (
        "experiments/other",
        "runs/99",
        "reports/other",
        "etc",
        "runs?experiment=e&status='",
    ):
        assert fetch(url + path)[0] == 404
    assert Path("results.db").read_bytes() == before


def test_the_list_of_runs_has_each_run_once(start):
    flowgrid.run({**GRID, "seeds": 70, "budget": {"iterations": 1}})
    address = start("dashboard", "--db", "results.db", *ANYWHERE).url + "runs?experiment=e"
    listed = re.findall(r"runs/(\d+)", page(address))
    while "Next page" in page(address):
        address = link(address, "Next page")
        listed += re.findall(r"runs/(\d+)", page(address))
    assert list(map(int, listed)) == list(range(1, 214))


def test_a_failure_leads_to_its_log(start):
    def crashes(instance):
        print("<b>last words</b>")
        raise RuntimeError("out of ideas")

    with pytest.raises(flowgrid.RunsFailed):
        flowgrid.run({**GRID, "algorithms": [crashes], "budget": {"cpu_ms": 9000}})
    url = start("dashboard", "--db", "results.db", *ANYWHERE).url + "experiments/e"
    assert "Ended, but some runs have no result" in page(url)
    assert "out of ideas" in page(url)
    assert "&lt;b&gt;last words" in page(link(url, r"\d+"))


def test_a_race_shows_its_survivors(start):
    tune = {"algorithm": "ig", "runs": 100, "params": {"d": {"min": 1, "max": 8}}}
    result = flowgrid.tune({**{k: v for k, v in GRID.items() if k != "algorithms"}, "tune": tune})
    body = page(start("dashboard", "--db", "results.db", *ANYWHERE).url + "experiments/e")
    assert f"Survivors: {1 + len(result.ties)}<" in body
    assert "ARPD" not in body


def test_it_names_a_sick_worker(start):
    coordinator = start("coordinator", "--db", "r.db", *ANYWHERE, "--dashboard", "127.0.0.1:0")
    for name, command in (("good", "sleep 0.1; echo sequence $(seq 20)"), ("bad", "exit 1")):
        Path(name).mkdir()
        Path(name, "s.sh").write_text(command)
        Path(name, "m.yaml").write_text("name: ext\ncommand: [sh, s.sh]")
        own = ["--name", name, "--solver", f"{name}/m.yaml", "--slots", "1"]
        start("worker", "--coordinator", coordinator.address, *own)
    eventually(lambda: gauges(coordinator.url)["flowgrid_workers",] == 2)
    grid = {**GRID, "algorithms": ["ext"], "seeds": 300, "budget": {"cpu_ms": 5000}}
    flowgrid.connect(coordinator.address).submit(grid)
    eventually(lambda: gauges(coordinator.url)["flowgrid_sick_workers",] == 1)
    assert re.search(r">bad</td><td[^>]*>sick: gets no more runs of ext", page(coordinator.url))
    assert re.search(r">good</td><td[^>]*>healthy", page(coordinator.url))


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGSTOP])
def test_old_figures_are_never_passed_off_as_new(start, how):
    coordinator = start("coordinator", "--db", "r.db", *ANYWHERE)
    flowgrid.connect(coordinator.address).submit(GRID)
    url = start("dashboard", "--coordinator", coordinator.address, *ANYWHERE).url
    assert "Waiting for a worker" in page(url)
    assert gauges(url)["flowgrid_runs", "e", "pending"] == 9
    coordinator.process.send_signal(how)
    assert gauges(url) == {("flowgrid_up",): 0}
    assert "Not up to date" in page(url)
    assert "Waiting for a worker" not in page(url)


def test_loopback_needs_a_known_host_and_only_reads(start):
    flowgrid.run(GRID)
    url = start("dashboard", "--db", "results.db", *ANYWHERE, "--allow-host", "Lab.example").url
    for host in ("localhost:1", "127.0.0.1", "[::1]:7421", "lab.example:443"):
        assert fetch(url, Host=host)[0] == 200
    for host in ("evil.example", "127.0.0.1.evil.example", "localhost.evil.example:7421", ""):
        assert fetch(url + "metrics", Host=host)[0] == 403
    assert fetch(url, "POST")[0] == 405
    assert fetch(url, "HEAD") == (200, "")
    with socket.create_connection(urlsplit(url).netloc.split(":")) as idle:
        with socket.create_connection(idle.getpeername()) as garbled:
            garbled.sendall(b"\x16\x03 nonsense\r\n\r\n")
            assert garbled.recv(100).startswith(b"HTTP/1.1 400")
        assert fetch(url)[0] == 200


def test_any_other_address_needs_the_token(start):
    flowgrid.run(GRID)
    serve = ["dashboard", "--db", "results.db", "--listen", "0.0.0.0:0"]
    refused = subprocess.run([PROGRAM, *serve], capture_output=True, text=True, timeout=60)
    assert (refused.returncode, "needs a token" in refused.stderr) == (2, True)
    Path("token").write_text("s:cret")
    url = start(*serve, "--token-file", "token").url
    for path in ("", "metrics", "experiments/e", "reports/e", "runs/1", "?have="):
        assert fetch(url + path)[0] == 401
        assert fetch(url + path, Authorization="Bearer s:cre")[0] == 401
        assert fetch(url + path, Authorization="Bearer s:cret")[0] == 200
    login = base64.b64encode(b"anyone:s:cret").decode()
    assert fetch(url, Authorization=f"Basic {login}")[0] == 200


def test_with_a_token_loopback_admits_only_its_own_user_without_it(start):
    flowgrid.run(GRID)
    Path("token").write_text("secret")
    url = start("dashboard", "--db", "results.db", *ANYWHERE, "--token-file", "token").url
    assert fetch(url)[0] == 200
    assert fetch(url, **{"X-Forwarded-For": "192.0.2.1"})[0] == 401
    if os.geteuid() != 0:
        pytest.skip("only root can call as another user")
    ask = f"""
import http.client, os
connection = http.client.HTTPConnection({urlsplit(url).netloc!r})
"".encode("idna"), os.setuid(12345)
connection.request("GET", "/")
print(connection.getresponse().status)"""
    assert subprocess.check_output([sys.executable, "-c", ask], text=True) == "401\n"


def test_it_speaks_tls(start):
    flowgrid.run(GRID)
    make = "req -x509 -newkey rsa:2048 -nodes -subj /CN=x -keyout key.pem -out cert.pem -addext"
    subprocess.run(["openssl", *make.split(), "subjectAltName=IP:127.0.0.1"], check=True)
    tls = ["--tls-cert", "cert.pem", "--tls-key", "key.pem"]
    url = start("dashboard", "--db", "results.db", *ANYWHERE, *tls).url
    assert url.startswith("https://")
    assert "Finished" in fetch(url, context=ssl.create_default_context(cafile="cert.pem"))[1]


def test_a_taken_port_stops_a_run_before_it_stores_anything():
    Path("g.yaml").write_text(json.dumps(GRID))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        address = f"127.0.0.1:{taken.getsockname()[1]}"
        command = [PROGRAM, "run", "--dashboard", address, "g.yaml", "--db", "r.db"]
        refused = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert "--dashboard: cannot listen on " + address in refused.stderr
    assert not Path("r.db").exists()
    assert "9 runs" in cli("run", "--dashboard", "g.yaml", "--dry-run")


def test_tune_serves_its_race(start):
    tuning = start(
        "tune", SOURCE / "examples/tuning.yaml", "--db", "t.db", "--dashboard=127.0.0.1:0"
    )
    eventually(lambda: ">leader<" in fetch(tuning.url + "experiments/tuning")[1])


def test_an_unfinished_race_counts_only_its_done_runs(start):
    tuning = start("tune", SOURCE / "examples/tuning.yaml", "--db", "t.db", "--slots", "1")
    eventually(lambda: "ETA" in tuning.log.read_text())
    tuning.process.terminate()
    tuning.process.wait(60)
    body = page(start("dashboard", "--db", "t.db", *ANYWHERE).url + "experiments/tuning")
    done = flowgrid.open("t.db")["tuning"].status()["done"]
    assert re.search(f"The leader after {done} done runs? ", body)
    assert "Which parameters matter" not in body
