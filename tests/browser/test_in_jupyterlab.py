"""The course and the teaching widgets in JupyterLab."""

import ipykernel
import pytest
from playwright.sync_api import expect

import moakit as mk
from tests.browser.lab import run_cell
from tests.browser.panel import drag, keep


def test_moakit_lab_opens_the_tour(lab):
    (launcher,) = (lab.home / "runtime").glob("jpserver-file-to-run-*.html")
    page = lab.browser.new_page()
    page.goto(launcher.as_uri())  # what Jupyter would hand to the user's browser
    expect(page.locator("#jp-main-dock-panel .lm-mod-current")).to_contain_text("00_tour.ipynb")
    expect(page.locator(".jp-Notebook h1").first).to_be_visible()
    page.close()


def test_work_that_ends_early_leaves_no_progress_bar(lab):
    page = lab.open(
        "import os\n"
        "import moakit as mk\n"
        'os.environ["MOAKIT_QUIET"] = ""\n'
        "mk.support.progress.DELAY = 0\n"
        "problem = mk.DTLZ2(3, 5)\n"
        "start = mk.solve(problem, seed=1)\n"
        'mk.steer_objectives(problem, start, {"f1": -0.4}, steps=50, seed=1)\n'
        'mk.trade_off(problem, start, "f1", "f2", seed=1)'
    )
    output = run_cell(page, 0)
    expect(output).to_contain_text("f2 by 0.1")
    expect(output.locator(".progress-bar")).to_have_count(0)
    page.close()


@pytest.mark.skipif(ipykernel.version_info < (7,), reason="only ipykernel 7 runs them side by side")
def test_a_slider_moved_while_a_cell_runs_leaves_that_cell_its_figure(lab):
    page = lab.open(
        "import moakit as mk\nlesson = mk.widgets.weighted_sum()\nlesson",
        "import time\n"
        "seen = []\n"
        "time.sleep(0.5)\n"
        "lesson.picture.widget.observe(seen.append)\n"
        "mk.plot.tchebycheff()\n"
        'print("waiting", flush=True)\n'
        "for _ in range(80):\n"
        "    time.sleep(0 if seen else 0.1)\n"
        "time.sleep(0.5)\n"
        'print("moved" if seen else "blocked")',
    )
    slider = run_cell(page, 0).locator(".widget-slider").first
    image = page.locator(".moakit-lesson img")
    before = image.get_attribute("src")
    drag(page, slider, 0.2)  # the first move opens the channel that later ones take
    expect(image).not_to_have_attribute("src", before)
    cell = page.locator(".jp-Notebook .jp-Cell").nth(1)
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    expect(cell.locator(".jp-OutputArea")).to_contain_text("waiting")
    drag(page, slider, 0.7)
    expect(cell.locator(".jp-OutputArea")).to_contain_text("moved", timeout=20_000)
    expect(cell.locator(".jp-OutputArea img")).to_have_count(1, timeout=10_000)
    page.close()


def test_each_teaching_widget(lab):
    names = [name for name in mk.widgets.__all__ if name != "Explorer"]
    page = lab.open(*(f"import moakit as mk\nmk.widgets.{name}()" for name in names), theme="Dark")
    page.set_viewport_size({"width": 900, "height": 1300})
    for index, name in enumerate(names):
        lesson = run_cell(page, index).locator(".moakit-lesson")
        image = lesson.locator("img")
        expect(image).to_be_visible()
        before = image.get_attribute("src")
        if name == "generation":
            lesson.locator(".widget-play button").first.click()
            expect(lesson.locator(".widget-readout")).not_to_have_text("0")
            lesson.locator(".widget-play button").first.click()
        drag(page, lesson.locator(".widget-slider").first, 0.7)
        expect(image).not_to_have_attribute("src", before)
        keep(lesson, name)
        picture, room = image.bounding_box(), lesson.bounding_box()
        assert picture["width"] <= room["width"] < 640
        shape = image.evaluate("image => image.naturalWidth / image.naturalHeight")
        assert picture["width"] / picture["height"] == pytest.approx(shape, rel=0.01)
        assert "invert" in image.evaluate("image => getComputedStyle(image).filter")
    page.close()
