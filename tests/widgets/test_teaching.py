"""Each teaching widget at the ends of its controls, and what its static twin claims."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text

import moakit as mk

NAMES = [name for name in mk.widgets.__all__ if name != "Explorer"]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def words(figure):
    return "\n".join(text.get_text() for text in figure.findobj(Text))


@pytest.mark.parametrize("name", NAMES)
def test_every_control_changes_the_picture_and_has_a_twin(name):
    lesson = getattr(mk.widgets, name)()
    assert callable(getattr(mk.plot, name))
    for control in lesson.controls.values():
        pictures, usual = set(), control.value
        ends = (control.min, control.max) if hasattr(control, "max") else (False, True)
        for value in getattr(control, "options", ends):
            control.value = value
            assert lesson.message.value == ""
            pictures.add(bytes(lesson.picture.widget.value))
        control.value = usual
        assert len(pictures) > 1
    assert not plt.get_fignums()


@pytest.mark.parametrize("name", NAMES)
def test_a_redraw_leaves_no_trace_of_the_pictures_before(name):
    lesson = getattr(mk.widgets, name)()
    first = bytes(lesson.picture.widget.value)
    slider = next(control for control in lesson.controls.values() if hasattr(control, "max"))
    for value in (slider.max, slider.value):
        slider.value = value
    assert bytes(lesson.picture.widget.value) == first


def test_dominance_counts():
    shown = words(mk.plot.dominance((0.6, 0.5)))
    for claim in ("it dominates: 3", "dominate it: 1", "neither: 6", "your point: rank 1"):
        assert claim in shown


def test_the_nondominated_share_in_two_objectives_is_near_the_harmonic_number():
    curve = mk.plot.nondominated_share(2, 200).axes[1].lines[0].get_ydata()
    assert curve[0] == pytest.approx(100 * sum(1 / np.arange(1, 201)) / 200, abs=2)
    assert (np.diff(curve) >= 0).all()
    assert curve[-1] > 95


def test_the_weighted_sum_reaches_only_the_convex_hull():
    convex, concave, discrete = mk.plot.weighted_sum(0.4).axes
    assert convex.lines[-1].get_xydata()[0] == pytest.approx(
        1 - np.array([2, 3]) / 13**0.5, abs=2e-3
    )
    assert concave.lines[1].get_xydata().round(9).tolist() == [[0, 1], [1, 0]]
    assert discrete.lines[1].get_xdata().tolist() == [0, 0.12, 0.45, 1]


@pytest.mark.parametrize(
    ("reference", "absolute", "claims"),
    [
        ((0.4, 0.6), False, ["minimum: (0.60, 0.80)", ": unattainable"]),
        ((0.4, 0.6), True, ["minimum: (0.60, 0.80)"]),
        ((0.8, 1.0), False, ["minimum: (0.60, 0.80)", ": attainable"]),
        ((0.8, 1.0), True, ["minimum: (0.80, 1.00)"]),
    ],
)
def test_tchebycheff_minima(reference, absolute, claims):
    shown = words(mk.plot.tchebycheff(reference, absolute=absolute))
    assert all(claim in shown for claim in claims)


def test_the_step_pictures_agree_with_the_methods():
    problem = mk.DTLZ2(2, 3)
    start = problem.on_front([1, 1])
    first = mk.steer_objectives(problem, start, [-0.2, 0.05], steps=1, seed=0)
    second = mk.steer_weights(
        problem, start, [0.3, -0.3], weights=[0.5, 0.5], step=1, radius=0.2, seed=0
    )
    for figure, walk in [
        (mk.plot.objective_step([-0.2, 0.05], front="concave"), first),
        (mk.plot.weight_step(0.8, 0.2, front="concave"), second),
    ]:
        assert figure.axes[0].lines[-1].get_xydata()[0] == pytest.approx(walk.F[1], abs=2e-3)


def test_one_point_crossover_is_shown_to_break_a_permutation():
    assert "it lacks 7, 9" in words(mk.plot.genes("one-point crossover", 3))


def test_a_run_without_routes_shows_scores_and_falling_diversity():
    run = list(mk.GA(population=30, evaluations=1500).generations(mk.DTLZ2(3, 5), seed=0))
    scores, spread = mk.plot.generation(run, 10).axes
    assert scores.lines[-1].get_ydata().tolist() == [g.survivors.score[0] for g in run[:11]]
    diversity = spread.lines[0].get_ydata()
    assert diversity[-1] < diversity[0] / 5
