import nbclient
import nbformat
from conftest import SOURCE

import flowgrid


class Watcher(nbclient.NotebookClient):
    """Keeps what a reader would see while a cell runs."""

    updates = []

    def process_message(self, message, cell, index):
        if message["msg_type"] == "update_display_data":
            self.updates.append(message["content"]["data"]["text/html"])
        return super().process_message(message, cell, index)


def test_the_example_goes_from_a_function_to_a_significance_test(monkeypatch, tmp_path):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    notebook = Watcher(nbformat.read(SOURCE / "examples/heuristic.ipynb", 4), timeout=500).execute()
    results = [
        output["data"]
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if output["output_type"] == "execute_result"
    ]
    chart, table, test, _ = results
    assert "<svg" in chart["image/svg+xml"]
    assert "swap reach=10" in table["text/html"]
    assert "p_holm" in test["text/html"]
    assert any("<progress" in update and "/70 runs" in update for update in Watcher.updates)
    pairs = flowgrid.open("results.db")["mine"].analyze(test="wilcoxon")
    # ig is better than neh on all 10 instances, and there are 6 pairs.
    assert pairs.query("a == 'neh' and b == 'ig'")["p_holm"].item() <= 6 * 2 / 2**10
