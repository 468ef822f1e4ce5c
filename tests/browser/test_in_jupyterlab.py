"""The widgets as a person uses them. MOAKIT_SCREENSHOTS names a folder to keep pictures in."""

import json
import os
import time
from pathlib import Path

import ipykernel
import pytest
from playwright.sync_api import expect

import moakit as mk
from tests.browser.lab import CHROMIUM, run_cell, serve

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="needs chromium on PATH")

AIMS = ["distance", "time", "vehicles", "punctuality", "balance"]
ISLAND = f'mk.VRPTW(mk.load_instance("island100"), objectives={AIMS})'
PROBLEMS = {
    "island": (ISLAND, "punctuality", "distance"),
    "dtlz2": ("mk.DTLZ2()", "f2", "f1"),
}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lab")) as running:
        yield running


def keep(thing, name):
    if folder := os.environ.get("MOAKIT_SCREENSHOTS"):
        page = getattr(thing, "page", thing)
        size = page.viewport_size
        if page is not thing:  # a part of the page is pictured whole
            page.set_viewport_size(size | {"height": 1400})
        time.sleep(1)  # let the pictures catch up
        thing.screenshot(path=Path(folder) / f"{name}.png")
        page.set_viewport_size(size)


def drag(page, slider, share):
    """Drag a slider's handle to a share of its track."""
    slider.scroll_into_view_if_needed()
    track = slider.locator(".noUi-base").bounding_box()
    slider.locator(".noUi-handle").hover()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], track["y"], steps=3)
    page.mouse.up()


class Panel:
    def __init__(self, page, output):
        self.page, self.root = page, output.locator(".moakit-explorer")
        self.status = self.root.locator(".moakit-status")
        self.radar = self.root.locator(".moakit-top img")
        expect(self.radar).to_be_visible()

    def row(self, name):
        return self.root.locator(".moakit-row").filter(
            has=self.page.locator(f'[title="{name}"], [title^="{name} ("]')
        )

    def slide(self, name, share):
        drag(self.page, self.row(name).locator(".widget-slider:visible"), share)

    def value(self, name):
        return float(self.row(name).locator("b").inner_text().replace(",", ""))

    def button(self, label):
        return self.root.get_by_role("button", name=label, exact=True)

    def press(self, label, then):
        self.button(label).click()
        expect(self.status).to_contain_text(then)
        expect(self.button("Step")).to_be_enabled()

    def tab(self, title):
        self.root.locator(".lm-TabBar-tab", has_text=title).click()


def assert_fits(page, panel, name):
    """The controls and the radar are side by side within the window, and no text is cut."""
    top = panel.root.locator(".moakit-top")
    top.evaluate("element => element.scrollIntoView()")
    keep(page, name)
    window = page.locator(".jp-WindowedPanel-outer").bounding_box()
    for part in (top, panel.radar, panel.button("Pin"), panel.status):
        box = part.bounding_box()
        assert box["y"] + box["height"] <= window["y"] + window["height"]
        assert box["x"] + box["width"] <= window["x"] + window["width"]
    assert panel.radar.bounding_box()["x"] > panel.button("Pin").bounding_box()["x"]
    cut = "e => e.filter(d => d.scrollWidth > d.clientWidth + 1).map(d => d.textContent)"
    assert top.locator(".widget-html div, button, .widget-box").evaluate_all(cut) == []


def test_moakit_lab_opens_the_tour(lab):
    (launcher,) = (lab.home / "runtime").glob("jpserver-file-to-run-*.html")
    page = lab.browser.new_page()
    page.goto(launcher.as_uri())  # what Jupyter would hand to the user's browser
    expect(page.locator("#jp-main-dock-panel .lm-mod-current")).to_contain_text("00_tour.ipynb")
    expect(page.locator(".jp-Notebook h1").first).to_be_visible()
    page.close()


@pytest.mark.parametrize(("name", "theme"), [("island", "Light"), ("dtlz2", "Dark")])
def test_the_explorer(lab, name, theme):
    problem, improve, give = PROBLEMS[name]
    stem = f"{name}-{theme.lower()}"
    page = lab.open(
        f"import moakit as mk\nmk.Explorer({problem}, seed=1)",
        f'mk.Explorer(mk.Exploration.load("{stem}.json"))',
        theme=theme,
    )
    panel = Panel(page, run_cell(page, 0))

    # Move the sliders and step: the numbers and the pictures change.
    before, radar = panel.value(improve), panel.radar.get_attribute("src")
    panel.slide(improve, 0)
    panel.slide(give, 1)
    if name == "island":
        panel.row("vehicles").locator("input[type=text]").fill("13")
    is_maximised = improve == "punctuality"
    panel.press("Step", then=f"Solution 1: {improve} {'rose' if is_maximised else 'fell'}")
    first = panel.value(improve)
    assert first > before if is_maximised else first < before
    expect(panel.radar).not_to_have_attribute("src", radar)
    panel.button("Pin").click()
    expect(panel.button("Unpin")).to_be_visible()
    panel.press("Step", then="Solution 2:")
    panel.press("Step", then="Solution 3:")
    assert_fits(page, panel, stem)
    for title in ["Map", "Timetable"] * (name == "island") + ["Compare"]:
        panel.tab(title)
        image = panel.root.locator(".widget-tab-contents img:visible")
        page.wait_for_function("image => image.naturalWidth > 0", arg=image.element_handle())
        image.scroll_into_view_if_needed()
        keep(page, f"{stem}-{title.lower()}")

    # Go back, choose from the history, and branch by the other method.
    panel.press("Back", then="Solution 2:")
    panel.tab("History")
    history = panel.root.locator(".moakit-history select")
    history.select_option(index=1)
    expect(panel.status).to_contain_text("Solution 1:")
    assert panel.value(improve) == first
    panel.press("By weights", then="The weights shown")
    panel.slide(give, 0.7)
    panel.press("Step", then="Solution 4:")
    readouts = panel.root.locator(".moakit-row .widget-readout:visible").all_inner_texts()
    assert sum(map(int, readouts)) == 100
    assert abs(int(readouts[0]) - 70) <= 2
    expect(history).to_contain_text("4 (from 1)")
    assert_fits(page, panel, f"{stem}-weights")

    # Start a long run, and stop it.
    panel.root.locator("input[type=number]").fill("500")
    page.keyboard.press("Tab")
    panel.button("Run several").click()
    expect(history).to_contain_text("6 (from 5)")
    panel.press("Stop", then="Stopped")
    count, last = history.locator("option").count(), panel.value(give)
    assert 7 <= count < 500

    # Save, and open the file in another explorer.
    panel.tab("Keep")
    panel.root.get_by_label("File name").fill(stem)
    panel.button("Save").click()
    expect(panel.root).to_contain_text(f"Wrote {stem}.json")
    expect(panel.root.locator("pre")).to_contain_text("mk.steer_weights(")
    keep(page, f"{stem}-keep")
    assert len(json.loads((lab.folder / f"{stem}.json").read_text())["nodes"]) == count
    again = Panel(page, run_cell(page, 1))
    expect(again.status).to_contain_text(f"Solution {count - 1}:")
    assert again.value(give) == last
    page.close()


@pytest.mark.parametrize("theme", ["Light", pytest.param("Dark", marks=pytest.mark.thorough)])
def test_holds_prices_and_routes(lab, theme):
    page = lab.open(
        "import moakit as mk\n"
        f"problem = {ISLAND}\n"
        "start = mk.solve(problem, seed=1)\n"
        "mk.Explorer(problem, start, solver=mk.RuinRecreate(iterations=60_000), seed=1)",
        theme=theme,
    )
    panel, stem = Panel(page, run_cell(page, 0)), f"price-{theme.lower()}"
    vans, distance = panel.value("vehicles"), panel.value("distance")
    assert 60 < panel.value("time") < 120  # hours

    # A careful step with the fleet held hires nobody, though the slider offers vans.
    panel.row("vehicles").locator("input[type=checkbox]").check()
    panel.root.locator(".moakit-top select").select_option(label="careful search")
    for name, share in [("punctuality", 0), ("distance", 1), ("time", 1), ("vehicles", 1)]:
        panel.slide(name, share)
    drag(page, panel.root.locator(".widget-slider", has_text="Step size"), 1)
    panel.press("Step", then="Solution 1:")
    assert panel.value("vehicles") <= vans
    panel.press("Back", then="Solution 0:")
    panel.root.locator(".moakit-top select").select_option(label="quick search")

    # The curve says that the hold is in the way, and one of its points becomes a solution.
    panel.tab("Price")
    price = panel.root.locator(".moakit-price")
    price.get_by_label("Improve").select_option(label="punctuality")
    price.get_by_label("and pay with").select_option(label="distance")
    price.get_by_label("hold all the others").uncheck()
    panel.press("Draw the curve", then="is under Price")
    expect(price).to_contain_text("Held: vehicles.")
    expect(price).to_contain_text("With vehicles let go")
    keep(panel.root, stem)
    price.locator(".moakit-points select").select_option(index=1)
    panel.press("Go to this point", then="Solution 2: distance fell")
    assert panel.value("distance") < distance

    # One route is picked out on the map, and stays picked in the timetable.
    panel.tab("Map")
    image = panel.root.locator(".widget-tab-contents img:visible")
    page.wait_for_function("image => image.naturalWidth > 0", arg=image.element_handle())
    whole = image.get_attribute("src")
    panel.root.locator(".widget-tab-contents select:visible").select_option(label="route 3")
    expect(image).not_to_have_attribute("src", whole)
    keep(panel.root.locator(".widget-tab"), f"{stem}-route")
    panel.tab("Timetable")
    expect(panel.root.locator(".widget-tab-contents select:visible")).to_have_value("route 3")
    expect(image.last).to_have_css("height", "380px")
    expect(image).to_have_count(1)
    keep(panel.root.locator(".widget-tab"), f"{stem}-timetable")
    page.close()


def test_inline_with_a_function_of_ones_own(lab):
    page = lab.open(
        "import moakit as mk\n"
        'aims = [mk.Objective("area", "cm²"), mk.Objective("stiffness", maximize=True)]\n'
        "box = mk.Box([1, 1], [5, 10])\n"
        "beam = mk.Problem(lambda x: [x[0] * x[1], x[0] * x[1] ** 3], box, aims)\n"
        "beam.scale = [49, 5000]\n"
        "mk.Explorer(beam, [2, 10], seed=1, inline=True)",
    )
    panel = Panel(page, run_cell(page, 0))
    expect(panel.button("Stop")).to_be_hidden()
    expect(panel.row("area")).to_contain_text("unknown")
    keep(panel.root, "own-unknown")
    panel.button("Find them").click()
    expect(panel.row("area").locator(".moakit-gauge")).to_have_text("1≈ 50")  # from 1 to 50
    panel.slide("stiffness", 0)
    panel.slide("area", 1)
    panel.press("Run several", then="Solution 5: stiffness rose")
    panel.tab("Variables")
    expect(panel.root.locator("tr", has_text="x[0]")).to_contain_text("+1.24")
    keep(panel.root, "own")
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
    expect(output).to_contain_text("costs 0.1 in f2")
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


def test_fifteen_objectives_fit_and_names_stay_text(lab):
    page = lab.open(
        "import moakit as mk\n"
        "sphere = mk.DTLZ2(15, 18)\n"
        'names = ["<b>x</b>", "$a$_", *sphere.names[2:]]\n'
        "problem = mk.Problem(sphere.evaluate, sphere.space, names, vectorized=True)\n"
        "problem.scale = 1\n"
        "mk.Explorer(problem, sphere.on_front([1] * 15).x, seed=1)"
    )
    panel = Panel(page, run_cell(page, 0))
    panel.slide("<b>x</b>", 0)
    panel.press("Step", then="<b>x</b> fell")
    expect(panel.row("$a$_")).to_contain_text("$a$_")
    assert_fits(page, panel, "fifteen")
    page.close()


def test_each_teaching_widget(lab):
    names = [name for name in mk.widgets.__all__ if name != "Explorer"]
    page = lab.open(*(f"import moakit as mk\nmk.widgets.{name}()" for name in names))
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
    page.close()
