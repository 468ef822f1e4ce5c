"""The explorer as a person uses it. MOAKIT_SCREENSHOTS names a folder to keep pictures in."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.lab import run_cell
from tests.browser.panel import TAB, Panel, drag, keep, middle, number_in

AIMS = ["distance", "time", "vehicles", "punctuality", "balance"]
ISLAND = f"""import moakit as mk
problem = mk.VRPTW(mk.load_instance("island100"), objectives={AIMS})
start = mk.solve(problem, seed=1)
mk.Explorer(problem, start, solver=mk.RuinRecreate(iterations=60_000), seed=1)"""


def table(rows, k):
    """A cell that explores so many rows on a sphere. Its first objective is in the billions."""
    return f"""import moakit as mk, numpy as np
F = np.abs(np.random.default_rng(0).normal(size=({rows}, {k})))
F = F / np.linalg.norm(F, axis=1, keepdims=True) * [2.4e9, 1e-5, *[50_000] * {k - 2}]
names = ["<b>cost</b>", "$a$_ risk", *(f"aim {{j}}" for j in range(3, {k + 1}))]
aims = [mk.Objective(names[0], "€"), *names[1:]]
explorer = mk.Explorer(mk.from_table(F, aims))
explorer"""


def test_a_day_of_routing(lab):
    page = lab.open(ISLAND, 'mk.Explorer(mk.Exploration.load("day.json"))')
    asked, errors = [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("request", lambda request: asked.append(request.url))
    panel = Panel(page, run_cell(page, 0))
    keep(panel.root, "opening")
    vans, punctuality = panel.value("vehicles"), panel.value("punctuality")

    # Drag two dots, hold the fleet, and step. A double click takes one step.
    panel.pull("Wish for punctuality", -25)
    panel.pull("Wish for distance", 15)
    assert number_in(panel.wish_box("punctuality").input_value()) < punctuality
    panel.labelled("Hold vehicles").check()
    panel.press("Step", then="Solution 1:")
    assert panel.value("punctuality") < punctuality
    assert panel.value("vehicles") <= vans
    expect(panel.count).to_contain_text("2 solutions are known")
    panel.button("Pin").click()
    panel.press("Back", then="Solution 0:")

    # The curve's point beyond the hold can be chosen.
    panel.tab("Price")
    price = panel.root.locator(".moakit-price")
    price.get_by_label("Improve").select_option(label="punctuality")
    price.get_by_label("and pay with").select_option(label="distance")
    price.get_by_label("hold all the others").uncheck()
    panel.press("Draw the curve", then="costs about")
    panel.point_at(price.locator(".spot").nth(-2))
    expect(panel.tip).to_contain_text("vehicles let go")
    assert panel.root.locator(".moakit-line.pointed").get_attribute("d")
    keep(panel.root, "price")
    panel.click_at(price.locator(".spot").nth(-2))
    expect(panel.status).to_contain_text("Solution 2:")
    assert panel.value("vehicles") > vans

    # See the front, set a limit that this plan breaks, and go to a line within it.
    for text, hours in ("270,000 s", "75"), ("80:30", "80.5"):
        panel.limit_box("time").fill(text)
        page.keyboard.press("Enter")
        expect(panel.limit_box("time")).to_have_value(hours)
    for name in AIMS:  # a value that is copied from above is no broken limit
        panel.limit_box(name).fill(panel.labelled(f"{name} now").inner_text())
    panel.wish_box("time").fill("soon")
    page.keyboard.press("Enter")
    expect(panel.root.locator("div.broken:visible")).to_have_count(0)
    panel.button("Clear").click()
    expect(panel.wish_box("time")).to_have_value("")
    expect(panel.labelled("Hold vehicles")).not_to_be_checked()
    panel.press("Show the front", then="50 options")
    panel.limit_box("distance").fill("2,600 km")
    page.keyboard.press("Tab")
    expect(panel.root.locator("div.broken:visible")).to_have_count(1)
    expect(panel.count).to_contain_text("within the limits")
    panel.click_at(panel.root.locator(".moakit-inside path").nth(3))
    expect(panel.status).to_contain_text(re.compile(r"Solution [13]:"))
    assert panel.value("distance") <= 2600
    expect(panel.root.locator("div.broken:visible")).to_have_count(0)
    panel.pull("Wish for punctuality", 25)
    panel.pull("Wish for distance", -15)
    panel.tab("Path")
    keep(panel.root, "front")

    # A click on a customer picks out her route, here and in the timetable.
    panel.tab("Map")
    customer = panel.root.locator(".moakit-chart:visible .spot").last
    panel.point_at(customer)
    expect(panel.tip).to_contain_text("served at")
    keep(panel.root.locator(".widget-tab"), "map")
    route = re.search(r"route \d+", panel.tip.inner_text()).group()
    panel.click_at(customer)
    expect(panel.root.locator(".moakit-legend:visible")).to_have_text(f"{route}other routes")
    panel.tab("Timetable")
    expect(panel.root.locator(".widget-tab-contents select:visible")).to_have_value(route)
    expect(panel.root.locator("img:visible")).to_have_css("height", "380px")
    panel.tab("Compare")
    expect(panel.root.locator(".moakit-table")).to_contain_text("solution 1")
    keep(panel.root.locator(".widget-tab"), "compare")

    # Save, and open the file in another explorer.
    panel.tab("Keep")
    panel.root.get_by_label("File name").fill("day")
    panel.button("Save").click()
    expect(panel.root).to_contain_text("Wrote day.json")
    keep(panel.root.locator(".widget-tab"), "keep")
    known, distance = panel.count.inner_text().split()[0], panel.value("distance")
    again = Panel(page, run_cell(page, 1))
    expect(again.count).to_contain_text(f"{known} solutions")
    assert again.value("distance") == distance
    assert not errors
    assert all(url.startswith((lab.url, "blob:", "data:")) for url in asked)
    page.close()


def test_weights_stopping_and_the_history(lab):
    page = lab.open("import moakit as mk\nmk.Explorer(mk.DTLZ2(), seed=1)", theme="Dark")
    panel = Panel(page, run_cell(page, 0))
    panel.tab("History")
    history = panel.root.get_by_role("listbox", name="The visited solutions")
    visits = history.get_by_role("option")

    panel.pull("Wish for f2", 8)
    panel.button("Step").dblclick(delay=120)  # slow enough for the first step to end between
    expect(panel.status).to_contain_text("Solution 1:")
    page.wait_for_timeout(700)
    expect(visits).to_have_count(2)
    panel.press("Step", then="Solution 2:")
    visits.nth(1).click()
    expect(panel.status).to_contain_text("Solution 1:")

    panel.press("By weights", then="The weights shown")
    drag(page, panel.root.locator(".moakit-weight .widget-slider").first, 0.7)
    panel.press("Step", then="stopped short")
    readouts = panel.root.locator(".moakit-weight .widget-readout").all_inner_texts()
    assert sum(map(int, readouts)) == 100
    assert abs(int(readouts[0]) - 70) <= 2
    expect(history).to_contain_text("3 (from 1)")
    keep(panel.root, "weights-dark")

    # A long run of tiny steps is stopped, and the list has followed it.
    panel.press("By direction", then="Drag one dot")
    panel.button("Clear").click()
    expect(panel.wish_box("f2")).to_have_value("")
    panel.wish_box("f5").fill(f"{panel.value('f5') - 0.0005}")
    panel.root.locator("input[type=number]").fill("500")
    page.keyboard.press("Tab")
    panel.button("Run several").click()
    expect(history).to_contain_text("20 (from 19)")
    panel.press("Stop", then="of 500 steps")
    expect(visits.last).to_have_attribute("aria-selected", "true")
    last, box = visits.last.bounding_box(), history.bounding_box()
    assert box["y"] < last["y"] < box["y"] + box["height"]
    keep(panel.root, "history-dark")
    page.close()


@pytest.mark.parametrize("theme", ["Light", pytest.param("Dark", marks=pytest.mark.thorough)])
def test_it_fits_any_window_and_names_stay_text(lab, theme):
    page = lab.open(*(table(200, k) for k in (2, 5, 15)), theme=theme)
    panels = {k: Panel(page, run_cell(page, i)) for i, k in enumerate((2, 5, 15))}
    for panel in panels.values():
        panel.limit_box("$a$_ risk").fill("0.0000075")
        panel.wish_box("<b>cost</b>").fill("0.1 bn")
        panel.press("Step", then="<b>cost</b>")
        expect(panel.root.locator(".moakit-grid")).to_contain_text("$a$_ risk")
    for width in 1600, 900, 700:
        page.set_viewport_size({"width": width, "height": 1900})
        if width == 700:
            page.keyboard.press("Control+b")  # the file browser would take half of the window
        for k, panel in panels.items():
            keep(panel.root, f"fits-{k}-{width}-{theme.lower()}")
            panel.assert_fits()
    page.close()


def test_a_scatter_takes_a_reference_point_and_nimbus(lab):
    page = lab.open(
        "import moakit as mk\n"
        'aims = [mk.Objective("area", "cm²"), mk.Objective("stiffness", maximize=True)]\n'
        "box = mk.Box([1, 1], [5, 10])\n"
        "beam = mk.Problem(lambda x: [x[0] * x[1], x[0] * x[1] ** 3], box, aims)\n"
        "beam.scale = [49, 5000]\n"
        "mk.Explorer(beam, [2, 10], seed=1, inline=True)",
        "del beam",
        "pass",
    )
    panel = Panel(page, run_cell(page, 0))
    expect(panel.button("Stop")).to_be_hidden()
    keep(panel.root, "own-unknown")
    panel.press("Find them", then="from the nadir to the ideal")

    # The front is stiffness = 100 × area, from an area of 10 on.
    panel.press("Reference point", then="values that you would like")
    panel.move(panel.root.locator(".moakit-handle.both"), right=100, up=90)
    wishes = [number_in(panel.wish_box(name).input_value()) for name in ("area", "stiffness")]
    assert wishes[0] > 20
    assert wishes[1] > 100 * wishes[0]
    panel.press("Step", then="2 more solutions")
    assert panel.value("stiffness") == pytest.approx(100 * panel.value("area"), rel=1e-3)
    assert wishes[0] < panel.value("area") < wishes[1] / 100
    keep(panel.root, "own-reference")

    panel.press("NIMBUS", then="The rest are held")
    panel.wish_box("area").fill("45")
    panel.move(panel.labelled("Wish for stiffness"), up=300)
    panel.press("Step", then="Solution 4:")
    assert (panel.value("area"), panel.value("stiffness")) == (45, 4500)
    panel.tab("Variables")
    expect(panel.root.locator("tr", has_text="x[0]")).to_contain_text("4.5")

    # The Python runs when pasted, although the problem has lost its name.
    run_cell(page, 1)
    panel.tab("Keep")
    expect(panel.root.locator("pre")).to_contain_text("Out[1]")
    code = panel.root.locator("pre").inner_text()
    page.locator(".jp-Cell .cm-content").nth(2).fill(f"{code}\nsolution")
    expect(run_cell(page, 2)).to_contain_text("4,500")
    page.close()


def test_by_keyboard_alone(lab):
    page = lab.open(table(200, 5))
    panel = Panel(page, run_cell(page, 0))

    def tab_to(target, key="Tab"):
        for _ in range(60):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press(key)
        pytest.fail(f"Tab never reaches {target}")

    tab_to(panel.plot)
    cost = panel.value("<b>cost</b>")
    page.keyboard.press("ArrowDown")
    expect(panel.tip).to_contain_text("Row")
    page.keyboard.press("Enter")
    expect(panel.status).to_contain_text("Solution 1:")
    assert panel.value("<b>cost</b>") > cost

    tab_to(panel.labelled("Wish for <b>cost</b>"))
    page.keyboard.press("PageUp")
    tab_to(panel.labelled("Limit on aim 3"))
    for _ in range(3):
        page.keyboard.press("Shift+ArrowUp")
    expect(panel.count).to_contain_text("within the limits")
    tab_to(panel.labelled("Hold aim 5"))
    page.keyboard.press("Space")
    page.keyboard.press("Space")
    tab_to(panel.button("Step"))
    for node in 2, 3:  # the button keeps the focus
        page.keyboard.press("Enter")
        expect(panel.status).to_contain_text(f"Solution {node}:")
        expect(panel.button("Step")).to_be_enabled()
        expect(panel.button("Step")).to_be_focused()
    assert panel.value("<b>cost</b>") < cost

    tab_to(panel.root.locator(TAB, has_text="Path"))
    for key in "ArrowRight", "ArrowRight", "Enter":
        page.keyboard.press(key)
    expect(panel.root.get_by_role("listbox", name="The visited solutions")).to_be_visible()
    tab_to(panel.root.get_by_role("listbox", name="The visited solutions"))
    page.keyboard.press("ArrowUp")
    expect(panel.status).to_contain_text("Solution 2:")

    # After a drag, keys belong to the dot. To JupyterLab, these two would delete the cell.
    panel.pull("Wish for aim 4", 20)
    expect(panel.labelled("Wish for aim 4")).to_be_focused()
    page.keyboard.type("dd")
    page.keyboard.press("Delete")
    expect(panel.wish_box("aim 4")).to_have_value("")
    page.close()


def test_brushing_2000_lines_needs_no_kernel(lab):
    page = lab.open(table(2000, 5))
    panel = Panel(page, run_cell(page, 0))
    expect(panel.count).to_contain_text("2,000 solutions are known.")
    for text, limit in [("30,000", "30,000"), ("2,5", "2.5"), ("0.04 M", "40,000"), ("", "")]:
        panel.limit_box("aim 3").fill(text)
        page.keyboard.press("Enter")
        expect(panel.limit_box("aim 3")).to_have_value(limit)
    panel.limit_box("aim 3").fill("plenty")
    panel.press("Step", then="“plenty” is no number")
    panel.limit_box("aim 3").fill("")

    page.evaluate("() => { WebSocket.prototype.send = () => {}; }")  # nothing reaches the kernel
    x, y = middle(panel.labelled("Limit on aim 3"))
    page.mouse.move(x, y)
    page.mouse.down()
    counts = []
    for up in 60, 120, 180:
        page.mouse.move(x, y - up, steps=3)
        counts.append(number_in(re.search(r"([\d,]+) within", panel.count.inner_text()).group(1)))
    page.mouse.up()
    assert 2000 > counts[0] > counts[1] > counts[2] > 0
    limit = number_in(panel.limit_box("aim 3").input_value())
    namespace = {}
    exec(table(2000, 5).partition("names =")[0], namespace)
    assert counts[-1] == (namespace["F"][:, 2] <= limit).sum()

    page.mouse.move(x + 40, y - 220)
    expect(panel.tip).to_contain_text("aim 3")
    keep(panel.root, "brushed")
    page.close()


def test_a_stored_notebook_shows_a_still_picture(lab):
    page = lab.open(table(60, 5), "mk.widgets.dominance()")
    Panel(page, run_cell(page, 0))
    expect(run_cell(page, 1).locator("img:visible")).to_have_count(1)
    page.keyboard.press("Control+s")
    name = page.url.rpartition("/")[2].partition("?")[0]
    expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
    stored = (lab.folder / name).read_text(encoding="utf-8")
    assert json.loads(stored)["cells"][0]["outputs"]
    page.close()

    page = lab.open(stored=stored)
    expect(page.locator(".jp-OutputArea img:visible")).to_have_count(2, timeout=15_000)
    keep(page, "stored")
    expect(page.locator(".jp-OutputArea-child:visible")).to_have_count(2)
    page.close()
