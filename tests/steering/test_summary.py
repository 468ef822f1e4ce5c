import numpy as np
import pytest

import moakit as mk

PLANS = np.array([[1000, 0.60, 12], [1060, 0.63, 12], [1120, 0.66, 12]])


def walk_over(plans, name="punctuality"):
    objectives = [mk.Objective("distance", "km"), mk.Objective(name, maximize=True), "vans"]
    space = mk.Permutation(len(plans))
    problem = mk.Problem(lambda X: plans[X[:, 0]], space, objectives, vectorized=True)
    options = {"scale": [2000, 1, 10], "solver": mk.GA(evaluations=400), "seed": 0}
    return mk.steer_objectives(
        problem, np.arange(len(plans)), {name: 0.03, "distance": 40}, **options
    )


def test_a_summary_worked_by_hand():
    summary = walk_over(PLANS).summary()
    assert summary.gained == {"punctuality": pytest.approx(0.06)}
    assert summary.paid == {"distance": 120}
    assert summary.exchange_rates == {"distance": pytest.approx(2000)}
    # Scaled, the move is (0.06, 0.06) and the wish (0.02, 0.03).
    assert summary.angle == pytest.approx(np.degrees(np.arctan(1.5)) - 45)
    assert str(summary) == (
        "Gained: punctuality rose by 0.06. Paid: distance rose by 120 km. "
        "In total, each 0.01 of punctuality cost 20 km in distance. "
        "The move followed the wish closely: 11° off."
    )
    table = summary.to_frame()
    assert table["outcome"].tolist() == ["paid", "gained", "unchanged"]
    assert table.loc["distance", ["start", "end", "change"]].tolist() == [1000, 1120, 120]


def test_a_walk_that_did_not_move():
    summary = walk_over(PLANS[:1]).summary()
    assert str(summary) == "Nothing changed."
    assert np.isnan(summary.angle)


def test_a_walk_is_a_table_in_which_names_stay_text():
    walk = walk_over(PLANS, "<b>x</b>")
    assert walk.to_frame().to_numpy().tolist() == PLANS.tolist()
    assert list(walk.to_frame()) == ["distance", "<b>x</b>", "vans"]
    for html in (walk._repr_html_(), walk.summary()._repr_html_()):
        assert "<table" in html
        assert "&lt;b&gt;x" in html
        assert "<b>" not in html


OBJECTIVES = [mk.Objective("distance", "km"), mk.Objective("time", "s"), "vans", "late", "gap"]
SCALE = np.array([4000, 200_000, 10, 0.4, 400])


def summary_of(move, scatter=0.02):
    """A move in shares of the scale, after the wish to be less late for more distance."""
    start = np.array([2000, 288_000, 10, 0.5, 200])
    F = np.array([start, start + np.array(move) * SCALE])
    problem = mk.Problem(lambda x: F[x[0]], mk.Binary(1), OBJECTIVES)
    return mk.Walk(
        solutions=(problem.solution([0]), problem.solution([1])),
        stop_reason="",
        completed=True,
        notes=(),
        wish=np.array([1, 0, 0, -1, 0]) * SCALE,
        scale=SCALE,
        scatter=None if scatter is None else scatter * SCALE,
    ).summary()


@pytest.mark.parametrize(
    ("move", "scatter", "priced"),
    [
        ([0.1, 0, 0, -0.1, 0], 0.02, True),
        ([0.1, 0, 0, -0.03, 0], 0.02, False),
        ([0.03, 0, 0, -0.1, 0], 0.02, False),
        ([0.01, 0, 0.1, -0.1, 0], 0.02, False),  # the rate that was asked for is noise
        ([1e-5, 0, 0, -1e-5, 0], 0, True),
        ([0.1, 0, 0, -0.1, 0], None, False),
        ([0.01, 0, 0, -0.21, 0], 0.1, True),
        ([0.21, 0, 0, -0.08, 0], 0.1, True),
        ([0.21, 0, 0, -0.01, 0], 0.02, False),
        ([0, 0, 0, 0, 0], 0, False),
    ],
)
def test_a_rate_is_quoted_only_if_the_move_stands_out_from_the_scatter(move, scatter, priced):
    summary = summary_of(move, scatter)
    assert summary.priced is priced
    assert ("each" in str(summary)) == (", for " in summary.brief()) == priced
    assert ("too small" in str(summary)) == ("too small" in summary.brief()) == (any(move) > priced)
    assert set(summary.exchange_rates) == set(summary.paid)


@pytest.mark.parametrize("scatter", [0, 0.02, 0.1])
def test_no_cost_is_hidden(scatter):
    summary = summary_of([0.16, 0.15, 0.1, -0.1, 0.12], scatter)
    for name in ("distance", "time", "vans", "gap"):
        assert name in summary.brief()
        assert name in summary.exchange() or not summary.priced


def test_a_second_large_gain_is_named_a_small_cost_gets_no_rate_and_time_is_in_hours():
    summary = summary_of([0.25, 0.018, 0, -0.5, -0.25])
    assert summary.exchange() == (
        "In total, each 0.1 of late, together with 50 of gap, cost 500 km in distance. "
        "The whole move also cost 1 h in time."
    )
    assert "time rose by 1 h" in str(summary)
    assert summary.paid["time"] == summary.to_frame().loc["time", "change"] == 3600


def test_steps_that_are_exact_have_no_scatter():
    sphere = mk.DTLZ2(3, 5)
    table = mk.from_table(np.array([[1, 9], [1.001, 8.99], [9, 1]]), ["a", "b"])
    for walk in (
        mk.steer_objectives(sphere, sphere.on_front([1, 1, 1]), [-1e-3, 1e-3, 0], steps=1, seed=0),
        mk.steer_objectives(table, 0, [0.001, -0.01], steps=1),
    ):
        assert not walk.scatter.any()
        assert walk.summary().priced


def test_the_scatter_that_is_measured_covers_the_differences_between_seeds(tenerife):
    """A weak solver's steps differ far more than the least that is ever assumed."""
    options = {"solver": mk.RuinRecreate(iterations=5000), "scale": SCALE}
    start = mk.solve(
        tenerife, mk.WeightedSum([1] * 5, scale=SCALE), solver=options["solver"], seed=0
    )
    direction = np.array([0.05, 0, 0, -0.05, 0]) * SCALE
    walks = [
        mk.steer_objectives(tenerife, start, direction, steps=1, seed=s, **options)
        for s in range(8)
    ]
    spread = np.std([walk.F[-1] for walk in walks], axis=0)
    assert (np.median([walk.scatter for walk in walks], axis=0) >= spread / 2).all()
    assert not any(walk.summary().priced for walk in walks)
