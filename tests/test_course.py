"""Every notebook is stored clean, and keeps to the form that the course promises."""

import re
import statistics
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import pytest

import moakit as mk
from moakit.plot.course import fronts, island
from moakit.routing.tiny import all_plans, quiet_day

FOLDER = Path(__file__).parents[1] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))

every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def cells(path, kind=None):
    return [cell for cell in nbformat.read(path, 4).cells if kind in (None, cell.cell_type)]


def pictures(cell):
    return sum("image/png" in output.get("data", {}) for output in cell.get("outputs", []))


@every_notebook
def test_it_is_stored_executed_and_clean(path):
    text = path.read_text(encoding="utf-8")
    assert "widgets" not in nbformat.reads(text, 4).metadata
    assert len(text) < 1_500_000
    assert '"stderr"' not in text
    assert not re.search(r"[ \"'](/home|/root|/tmp|/Users|/work)/", text)
    for cell in cells(path, "code"):
        assert cell.execution_count  # nbval compares no others
        assert pictures(cell) <= 1


@every_notebook
def test_it_opens_with_a_question_and_closes_with_a_way_on(path):
    first, *_, last = (cell.source for cell in cells(path, "markdown"))
    assert "?**" in first
    assert "minutes**" in first
    assert "## What to take away" in last
    assert "**Further reading.**" in last
    following = [*NOTEBOOKS, FOLDER / "README.md"][NOTEBOOKS.index(path) + 1]
    assert f"]({following.name}" in last


@every_notebook
def test_its_cells_are_short_and_leave_drawing_to_the_package(path):
    sources = [cell.source for cell in cells(path, "code")]
    assert statistics.median(len(source.splitlines()) for source in sources) <= 6
    assert not any("matplotlib" in source for source in sources)


@every_notebook
def test_its_checks_are_in_one_folded_cell_at_the_end(path):
    *shown, checks = cells(path)
    assert checks.metadata["jupyter"]["source_hidden"]
    assert "\nassert " in checks.source
    assert not any("assert " in cell.source for cell in shown)


@pytest.mark.parametrize("path", NOTEBOOKS[1:], ids=lambda path: path.stem)
def test_it_has_exercises_and_an_open_question(path):
    text = "\n".join(cell.source for cell in cells(path))
    assert len(re.findall(r"^### Exercise \d", text, re.M)) == text.count('\ncheck("') >= 3
    assert "### An open question" in text


@every_notebook
def test_a_widget_has_a_prediction_before_it_and_a_picture_beside_it(path):
    everything = cells(path)
    for i, cell in enumerate(everything):
        shown = [output.get("data", {}) for output in cell.get("outputs", [])]
        if any("application/vnd.jupyter.widget-view+json" in data for data in shown):
            assert any("**Predict.**" in near.source for near in everything[i - 2 : i])
            assert any(map(pictures, everything[i - 4 : i + 3]))


@every_notebook
def test_the_syllabus_gives_the_time_that_the_notebook_gives(path):
    syllabus = (FOLDER / "README.md").read_text(encoding="utf-8")
    minutes = re.search(rf"\({path.name}\) \|[^|]*\| (\d+) \|", syllabus)[1]
    assert f"{minutes} minutes**" in cells(path)[0].source


@pytest.mark.parametrize(
    ("name", "words"), [("punctuality", "66% punctual"), ("inefficiency", "lost punctuality 0.34")]
)
def test_a_map_says_how_punctual_its_plan_is(name, words):
    problem = mk.VRPTW(quiet_day(), objectives=["distance", name])
    plan = problem.from_routes([[3, 4, 1, 5, 2], [6]])
    figure = fronts.maps({"G": plan})
    plt.close(figure)
    assert figure.axes[0].get_title() == f"G\n509 km, {words}"


@pytest.mark.parametrize("name", ["punctuality", "inefficiency"])
def test_the_price_of_punctuality_is_drawn_in_percent(name):
    problem = mk.VRPTW(quiet_day(), objectives=["distance", name])
    table = mk.from_table(problem.evaluate(all_plans(problem)), problem.objectives)
    curve = mk.trade_off(table, mk.solve(table), name, "distance")
    figure = island.price_of_punctuality(curve)
    plt.close(figure)
    percent = figure.axes[0].lines[0].get_xdata()
    assert 49 < percent[0] < percent[-1] < 66  # the front's ends are 49.3% and 65.6%
