"""How quickly the widgets answer, and whether they leak. Times end at the picture's PNG."""

import gc

import ipywidgets
import numpy as np
from common import report, timed
from matplotlib.figure import Figure

import moakit as mk


class Stopwatch:
    """A solver that notes how long the one inside it takes."""

    def __init__(self, solver):
        self.solver, self.seconds = solver, 0.0

    def minimize(self, *arguments):
        solution, seconds = timed(self.solver.minimize, *arguments)
        self.seconds += seconds
        return solution


def click(explorer, label="Step"):
    explorer._buttons[label].click()
    explorer.wait()
    assert explorer.error is None


def explorer(seeds=3):
    problem = mk.VRPTW(mk.load_instance("island100"))
    start, ratios = mk.solve(problem, seed=0), {}
    for seed in range(seeds):
        solver = Stopwatch(problem.default_solver())
        panel = mk.Explorer(problem, start, solver=solver, seed=seed)
        panel._rows.wishes[0].value, panel._rows.wishes[3].value = -1, 1
        for index, tab in enumerate(panel._views.pages):
            panel.exploration.goto(0)
            panel._views.tabs.selected_index = index
            for _ in range(3):
                solver.seconds = 0.0
                ratios.setdefault(tab, []).append(timed(click, panel)[1] / solver.seconds)
    medians = {tab: np.median(values) for tab, values in ratios.items()}
    text = ", ".join(f"{tab} {ratio:.2f}×" for tab, ratio in medians.items())
    report("Explorer: click to picture over the solver's time, by open tab", text)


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
    panel = mk.Explorer(problem, solver=mk.RuinRecreate(iterations=5000), seed=0)
    before, clicks = live(), 0
    while len(panel.exploration.nodes) <= 200:
        way = 1 if clicks % 10 < 5 else -1
        panel._rows.wishes[0].value, panel._rows.wishes[3].value = way, -way
        panel._views.tabs.selected_index = clicks % len(panel._views.pages)
        click(panel)
        clicks += 1
    after = live()
    text = f"figures {before[0]} → {after[0]}, widgets {before[1]} → {after[1]}"
    report("Explorer: alive before and after 200 steps", text)
