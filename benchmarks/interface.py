"""How quickly the widgets answer, and whether they leak. A step's time ends in the kernel."""

import gc
import tempfile
from pathlib import Path

import ipywidgets
import numpy as np
from common import report, timed
from matplotlib.figure import Figure

import moakit as mk
from tests.browser.lab import run_cell, serve
from tests.browser.panel import Panel
from tests.browser.test_explorer import table
from tests.widgets.user import User

TABS = ["Path", "Price", "Map", "Timetable", "History", "Compare", "Keep"]


class Stopwatch:
    """A solver that notes how long the one inside it takes."""

    def __init__(self, solver):
        self.solver, self.seconds = solver, 0.0

    def minimize(self, *arguments):
        solution, seconds = timed(self.solver.minimize, *arguments)
        self.seconds += seconds
        return solution


def click(user):
    user.press("Step")
    assert user.explorer.error is None


def explorer(seeds=3):
    problem = mk.VRPTW(mk.load_instance("island100"))
    start, ratios = mk.solve(problem, seed=0), {}
    for seed in range(seeds):
        solver = Stopwatch(problem.default_solver())
        user = User(mk.Explorer(problem, start, solver=solver, seed=seed))
        user.drag("distance", 0.05)
        user.drag("inefficiency", -0.05)
        for tab in TABS:
            user.exploration.goto(0)
            user.open(tab)
            for _ in range(3):
                solver.seconds = 0.0
                ratios.setdefault(tab, []).append(timed(click, user)[1] / solver.seconds)
    medians = {tab: np.median(values) for tab, values in ratios.items()}
    text = ", ".join(f"{tab} {ratio:.2f}×" for tab, ratio in medians.items())
    report("Explorer: click to picture over the solver's time, by open tab", text)


def brushing():
    """In Chromium: the time from one frame to the next, while a bracket moves in each."""
    sweep = """async handle => {
      const box = handle.getBoundingClientRect(), times = [];
      handle.hasPointerCapture = () => true;
      for (let i = 0; i < 120; i++) {
        const way = 30 + 3 * Math.abs(60 - i);
        const isTop = handle.closest(".scatter");  // there, the bracket waits at the top
        const at = {clientX: box.left + way, clientY: box.top + (isTop ? way : -way)};
        handle.dispatchEvent(new PointerEvent("pointermove", at));
        times.push(await new Promise(requestAnimationFrame));
      }
      return times;
    }"""
    with tempfile.TemporaryDirectory() as folder, serve(Path(folder)) as lab:
        for rows, k in (50, 5), (2000, 2), (2000, 5), (2000, 15):
            page = lab.open(table(rows, k))
            panel = Panel(page, run_cell(page, 0))
            bracket = panel.labelled("Limit on $a$_ risk")
            bracket.scroll_into_view_if_needed()
            gaps = np.diff(bracket.evaluate(sweep))
            text = f"{gaps.mean():.0f} ms a frame, and {gaps.max():.0f} ms at worst"
            report(f"Explorer: brushing {rows:,} lines of {k} objectives", text)
            page.close()


def lessons():
    times = {}
    for name in sorted(set(mk.widgets.__all__) - {"Explorer"}):
        lesson = getattr(mk.widgets, name)()
        slider = next(control for control in lesson.controls.values() if hasattr(control, "max"))
        values = [type(slider.value)(v) for v in np.linspace(slider.max, slider.min, 9)]
        times[name] = 1000 * np.median([timed(setattr, slider, "value", v)[1] for v in values])
    text = (
        f"{min(times.values()):.0f} to {max(times.values()):.0f} ms (`{max(times, key=times.get)}`)"
    )
    report("Teaching widgets: a redraw", text)


def leaks():
    def live():
        gc.collect()
        kinds = (Figure, ipywidgets.Widget)
        return [sum(issubclass(type(thing), kind) for thing in gc.get_objects()) for kind in kinds]

    problem = mk.VRPTW(mk.load_instance("island25"))
    user = User(mk.Explorer(problem, solver=mk.RuinRecreate(iterations=5000), seed=0))
    before = live()
    for clicks in range(200):
        way = 0.05 if clicks % 10 < 5 else -0.05
        user.drag("distance", way)
        user.drag("inefficiency", -way)
        user.open(TABS[clicks % len(TABS)])
        click(user)
    after = live()
    text = f"figures {before[0]} → {after[0]}, widgets {before[1]} → {after[1]}"
    report("Explorer: alive before and after 200 steps", text)
