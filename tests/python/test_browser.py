import json
import re
import shutil
from pathlib import Path

import pytest
from conftest import eventually

import flowgrid

webdriver = pytest.importorskip("selenium.webdriver", reason="python3-selenium is not installed")
if not (shutil.which("chromium") and shutil.which("chromedriver")):
    pytest.skip("chromium or chromium-driver is not installed", allow_module_level=True)

LABEL = "<script>window.hit=1</script>"
GRID = {
    "name": "<img src=x onerror=window.hit=1>",
    "instances": [{"taillard": "1-4"}],
    "algorithms": ["ig", {"name": "tabu", "label": LABEL}],
    "seeds": 2000,
    "budget": {"cpu_ms": 20},
}


@pytest.fixture
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for word in ("--headless", "--no-sandbox", "--no-proxy-server", "--disable-gpu"):
        options.add_argument(word)
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(options=options, service=service) as driver:
        yield driver


def text(browser):
    return browser.execute_script("return document.body.innerText")


def done(browser):
    return int(re.search(r"(\d+) of \d+ runs done", text(browser))[1])


def click(browser, selector):
    before = browser.current_url
    browser.execute_script("document.querySelector(arguments[0]).click()", selector)
    eventually(lambda: browser.current_url != before)


def test_a_page_follows_a_grid_through_a_restart_of_the_coordinator(start, browser):
    coordinator = start("coordinator", "--db", "r.db", "--listen", "127.0.0.1:0")
    address = coordinator.address
    browser.get(start("dashboard", "--coordinator", address, "--listen", "127.0.0.1:0").url)
    assert "There is no experiment yet" in text(browser)
    experiment = flowgrid.connect(address).submit(GRID)
    eventually(lambda: GRID["name"] in text(browser))
    click(browser, "h3 a")
    browser.execute_script("window.neverReloaded = true")
    start("worker", "--coordinator", address, "--slots", "1", "--name", "<i>w</i>")
    eventually(lambda: all(each in text(browser) for each in (LABEL, "ARPD", "ETA", "<i>w</i>")))

    coordinator.kill()
    eventually(lambda: "Not up to date" in text(browser))
    assert "ETA" not in text(browser)
    before = done(browser)
    start("coordinator", "--db", "r.db", "--listen", address)
    eventually(lambda: "Not up to date" not in text(browser) and done(browser) > before + 50)
    experiment.cancel()
    eventually(lambda: "Ended, but" in text(browser))
    assert done(browser) == experiment.status()["done"]
    assert browser.execute_script("return [window.neverReloaded, window.hit]") == [True, None]

    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    click(browser, "td a")
    eventually(
        lambda: browser.execute_script("return document.querySelectorAll('svg').length") == 2
    )
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 360
    assert browser.get_log("browser") == []


def test_the_page_of_a_run_ends_with_the_final_results(start, browser):
    Path("g.yaml").write_text(json.dumps({**GRID, "name": "e", "seeds": 60}))
    run = start("run", "g.yaml", "--db", "r.db", "--slots", "1", "--dashboard", "127.0.0.1:0")
    browser.get(run.url + "experiments/e")
    assert run.process.wait(300) == 0
    assert "The command has ended" in text(browser)
    assert "Finished. 480 of 480 runs done" in text(browser)
    assert "incomplete" not in text(browser)
    assert browser.get_log("browser") == []


def test_a_page_says_when_the_dashboard_itself_is_gone(start, browser):
    serve = ["coordinator", "--db", "r.db", "--listen", "127.0.0.1:0", "--dashboard"]
    coordinator = start(*serve, "127.0.0.1:0")
    browser.get(coordinator.url)
    coordinator.kill()
    eventually(lambda: "the dashboard does not answer" in text(browser))
    start(*serve, coordinator.url.split("/")[2])
    eventually(lambda: "does not answer" not in text(browser))
