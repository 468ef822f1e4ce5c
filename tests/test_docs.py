"""The examples in the README and the docs run, and their links hold."""

import re
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md"), ROOT / "notebooks/README.md"]
}
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))


@pytest.mark.parametrize(
    "page", sorted(p for p in PAGES if "```python" in PAGES[p]), ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL)), {})
    plt.close("all")
    assert capsys.readouterr().out


def test_links_lead_to_files():
    for page in [*PAGES, *NOTEBOOKS]:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


@pytest.mark.thorough
def test_changing_one_line_runs_the_tour_on_tenerife(data):
    tour = nbformat.read(NOTEBOOKS[0], as_version=4)
    (cell,) = (cell for cell in tour.cells if "the line to change" in cell.source)
    advice = re.search(
        r"`(instance = mk\.fetch_instance.*?)`", "".join(c.source for c in tour.cells)
    )
    cell.source = re.sub("instance = .*", advice[1], cell.source) + "\ninstance"
    NotebookClient(tour).execute()
    assert "Real: Tenerife" in cell.outputs[-1].data["text/html"]
