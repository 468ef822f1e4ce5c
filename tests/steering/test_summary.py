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
        "Each 0.01 of punctuality cost 20 km in distance. "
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
