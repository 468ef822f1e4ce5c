"""The teaching widgets: a few controls over a figure from `moakit.plot`."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as w
from matplotlib.figure import Figure

from moakit import plot
from moakit.core.scalarizers import WeightedSum
from moakit.plot.genetics import MOTHER, OPERATORS
from moakit.plot.lessons import FRONTS
from moakit.plot.ranges import example
from moakit.routing.datasets import load_instance
from moakit.routing.vrptw import VRPTW
from moakit.solvers.genetic.ga import GA, Generation
from moakit.support.errors import InputError
from moakit.widgets.parts import Blackboard, Panel, complaint, flowing, leave_cells_alone


class Lesson(Panel):
    """Controls above a picture that follows them. `controls` has each by name."""

    def __init__(self, picture: Blackboard, paint: Callable[..., object], **controls: Any) -> None:
        super().__init__()
        self.picture = picture
        self.controls = controls
        self._paint = paint
        self.message = w.HTML()
        self._fill("moakit-lesson", flowing(*controls.values()), picture.widget, self.message)
        for control in controls.values():
            control.observe(self._redraw, "value")
        self._redraw()

    def _redraw(self, _: object = None) -> None:
        values = {name: control.value for name, control in self.controls.items()}
        try:
            self.picture.draw(lambda figure: self._paint(figure, **values))
            self.message.value = ""
        except Exception as error:  # a callback's error would otherwise vanish into a log
            self.message.value = complaint(error)

    def _still(self) -> bytes:
        return bytes(self.picture.widget.value)

    def __repr__(self) -> str:
        return "<an interactive figure: run this notebook to use it>"


def _slider(label: str, value: float, low: float, high: float, step: float = 0.02) -> Any:
    room = {"description_width": "96px"}
    kind = w.IntSlider if isinstance(step, int) else w.FloatSlider
    return kind(value, min=low, max=high, step=step, description=label, style=room)


def _plane() -> Blackboard:
    """Room for a square plot with its legend on the right."""
    return Blackboard(640, 370, left=0.08, right=0.58, bottom=0.13, top=0.97)


def _front() -> Any:
    return w.Dropdown(options=list(FRONTS), description="front")


def dominance() -> Lesson:
    """Move a point, and see its two cones and the ranks."""

    def paint(figure: Figure, f1: float, f2: float) -> None:
        plot.dominance((f1, f2), ax=figure.gca())

    return Lesson(_plane(), paint, f1=_slider("f₁", 0.5, 0, 1), f2=_slider("f₂", 0.5, 0, 1))


def nondominated_share() -> Lesson:
    """Add objectives, and see nearly every random point become non-dominated."""
    return Lesson(
        Blackboard(760, 310, left=0.06, right=0.98, bottom=0.16, top=0.9, wspace=0.25),
        lambda figure, objectives, points: plot.nondominated_share(
            objectives, points, figure=figure
        ),
        objectives=_slider("objectives", 2, 2, 15, 1),
        points=_slider("points", 100, 10, 200, 10),
    )


def weighted_sum() -> Lesson:
    """Turn the weighted sum's line against a convex, a concave and a discrete front."""
    return Lesson(
        Blackboard(800, 330, left=0.07, right=0.99, bottom=0.15, top=0.83, wspace=0.08),
        lambda figure, weight: plot.weighted_sum(weight, figure=figure),
        weight=_slider("weight α₁", 0.4, 0, 1),
    )


def tchebycheff() -> Lesson:
    """Move the reference point, and compare the signed function with the absolute one."""

    def paint(figure: Figure, z1: float, z2: float, **options: Any) -> None:
        plot.tchebycheff((z1, z2), ax=figure.gca(), **options)

    return Lesson(
        _plane(),
        paint,
        z1=_slider("Z₁", 0.2, 0, 1.3),
        z2=_slider("Z₂", 0.5, 0, 1.3),
        weight=_slider("weight λ₁", 0.5, 0.1, 0.9),
        rho=_slider("ρ", 0.02, 0, 0.4),
        absolute=w.Checkbox(description="absolute values"),
    )


def genes() -> Lesson:
    """Choose an operator and its two positions, and follow each gene."""
    return Lesson(
        Blackboard(640, 250, left=0, right=1, bottom=0, top=1),
        lambda figure, **choice: plot.genes(ax=figure.gca(), **choice),
        operator=w.Dropdown(options=OPERATORS, description="operator"),
        first=_slider("first", 3, 0, len(MOTHER) - 1, 1),
        last=_slider("last", 5, 0, len(MOTHER) - 1, 1),
    )


def generation(run: Sequence[Generation] | None = None) -> Lesson:
    """Play a GA by generation. By default it shortens the routes of the 25-customer island.

    Args:
        run: the generations, as from `list(GA().generations(problem))`.
    """
    if run is None:
        problem, ga = VRPTW(load_instance("island25")), GA(population=60, evaluations=6060)
        run = list(ga.generations(problem, WeightedSum({"distance": 1}), seed=0))
    generations = list(run)
    if not generations:
        raise InputError("The run has no generations. An iterator can be gone through only once.")
    number = _slider("generation", 0, 0, len(generations) - 1, 1)
    lesson = Lesson(
        Blackboard(800, 290, left=0.08, right=0.98, bottom=0.17, top=0.9, wspace=0.35),
        lambda figure, number: plot.generation(generations, number, figure=figure),
        number=number,
    )
    play = w.Play(max=number.max, interval=250)
    w.jslink((play, "value"), (number, "value"))
    lesson.children[0].children = (play, number)
    leave_cells_alone(play)
    return lesson


def objective_step() -> Lesson:
    """Set a direction, and see Method I's reference point and where the step lands."""

    def paint(figure: Figure, d1: float, d2: float, front: str) -> None:
        plot.objective_step((d1, d2), front=front, ax=figure.gca())

    d1, d2 = _slider("d₁", -0.2, -0.4, 0.4), _slider("d₂", 0.06, -0.4, 0.4)
    return Lesson(_plane(), paint, d1=d1, d2=d2, front=_front())


def nautilus() -> Lesson:
    """Share the ranks between two objectives, and see NAUTILUS's ranges shrink."""
    return Lesson(
        Blackboard(800, 310, left=0.07, right=0.99, bottom=0.16, top=0.86, wspace=0.35),
        lambda figure, **choice: plot.nautilus(example(**choice), figure=figure),
        first=_slider("f₁, steps 1–2", 0.5, 0.1, 0.9),
        later=_slider("f₁, steps 3–4", 0.8, 0.1, 0.9),
        taken=_slider("steps taken", 3, 0, 4, 1),
    )


def weight_step() -> Lesson:
    """Set the weights and the radius, and see Method II's ball and where the step lands."""
    return Lesson(
        _plane(),
        lambda figure, **choice: plot.weight_step(ax=figure.gca(), **choice),
        weight=_slider("weight α₁", 0.8, 0, 1),
        radius=_slider("radius ε", 0.2, 0.02, 0.8),
        front=_front(),
    )
