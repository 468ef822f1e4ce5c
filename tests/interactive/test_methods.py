"""The three classical methods, against published figures, closed forms and enumeration.

The figures of the two articles are as DESDEO's tests give them.
"""

import itertools

import numpy as np
import pytest

import moakit as mk
from moakit.interactive import Nautilus, nimbus, reference_point
from moakit.routing.tiny import all_plans

SPHERE = mk.DTLZ2(3, 6)


def river(X):
    a, b = X.T
    oxygen = -2.60 - 0.03 * a - 0.02 * b - 0.01 / (1.39 - a**2) - 0.30 / (1.39 - b**2)
    return np.column_stack(
        [-4.07 - 2.27 * a, oxygen, -8.21 + 0.71 / (1.09 - a**2), -0.96 + 0.96 / (1.09 - b**2)]
    )


def test_nautilus_gives_the_table_of_the_river_problem():
    problem = mk.Problem(river, mk.Box([0.3, 0.3], 1), ["a", "b", "c", "d"], vectorized=True)
    ends = {"ideal": [-6.34, -3.44, -7.50, 0], "nadir": [-4.07, -2.83, -0.32, 9.71]}
    journey = Nautilus(problem, steps=3, seed=0, **ends)
    for back, ranks, point, reachable in [
        (False, [2, 2, 1, 1], [-4.81, -3.00, -1.32, 8.35], [-6.33, -3.42, -7.49, 0.65]),
        (False, [2, 2, 1, 1], [-5.54, -3.17, -2.32, 7.00], [-6.31, -3.39, -7.15, 2.28]),
        (True, [2, 3, 1, 4], [-5.56, -3.12, -1.79, 5.82], [-6.32, -3.35, -7.14, 1.68]),
        (False, [1, 2, 1, 2], [-6.30, -3.26, -2.60, 3.63], [-6.30, -3.26, -2.60, 3.63]),
    ]:
        if back:
            journey.back()
        assert journey.step(ranks) == pytest.approx(point, abs=0.04)
        assert journey.reachable == pytest.approx(reachable, abs=0.04)
    assert journey.solution.f.tolist() == journey.point.tolist()


def test_the_neutral_start_of_nimbus_is_that_of_its_article():
    def values(X):
        a, b = X.T
        quartics = [50 * a**4 + 10 * b**4, 30 * (a - 5) ** 4 + 100 * (b - 3) ** 4]
        return np.column_stack([a * b, (a - 4) ** 2 + b**2, -a - b, a - b, *quartics])

    aims = [mk.Objective("f1", maximize=True), "f2", "f3", "f4", "f5", "f6"]
    problem = mk.Problem(values, mk.Box([1, 1], 3), aims, vectorized=True)
    assert problem.ideal == pytest.approx([9, 2, -6, -2, 60, 480], rel=1e-6)
    assert problem.nadir == pytest.approx([1, 18, -2, 2, 4860, 9280], rel=1e-3)
    neutral = mk.solve(problem, seed=0)
    assert neutral.f == pytest.approx([5.438, 9.125, -4.669, -0.219, 1582, 1789], rel=2e-3)
    larger = nimbus(problem, neutral, improve={"f1": 7}, give=["f2", "f4", "f5"], seed=0)
    assert larger["f1"] == pytest.approx(9)  # a level is a wish, and may be beaten


def on_the_diagonal(Z, along=1.0):
    """Where the line from Z in that direction meets the unit sphere, on the far side."""
    along = np.broadcast_to(along, len(Z))
    return Z + max(np.roots([along @ along, 2 * Z @ along, Z @ Z - 1])) * along


@pytest.mark.parametrize("Z", [[0.2, 0.3, 0.5], [0.8, 0.7, 0.6]], ids=["beyond", "attainable"])
def test_reference_points_on_the_sphere(Z):
    nearest = on_the_diagonal(Z := np.array(Z))
    others = [on_the_diagonal(Z + np.linalg.norm(Z - nearest) * e) for e in np.eye(3)]
    found = reference_point(SPHERE, Z, seed=0)
    assert np.array([s.f for s in found]) == pytest.approx(np.array([nearest, *others]), abs=1e-6)


@pytest.mark.parametrize(
    ("improve", "give", "expected"),
    [
        ("f1", {"f2": 0.7}, [(1 - 0.49 - 4 / 9) ** 0.5, 0.7, 2 / 3]),
        (["f1", "f2"], {"f3": 0.9}, [0.095**0.5, 0.095**0.5, 0.9]),
        # Equal misses would put f1 at 0.357, but an objective to improve may not get worse.
        ({"f1": 0.2, "f2": 0.4}, {"f3": 0.75}, [1 / 3, (1 - 1 / 9 - 0.75**2) ** 0.5, 0.75]),
        ("f2", "f3", [0, 0, 1]),
        ("f1", (), [1 / 3, 2 / 3, 2 / 3]),
    ],
)
def test_nimbus_on_the_sphere(improve, give, expected):
    found = nimbus(SPHERE, SPHERE.on_front([1, 2, 2]), improve=improve, give=give, seed=0)
    assert found.f == pytest.approx(expected, abs=1e-5)


def test_nautilus_on_the_sphere():
    journey, z = Nautilus(SPHERE, steps=4, seed=0), np.ones(3)
    for left, ranks in zip((4, 3, 2, 1), ([1, 2, 1], [3, 2, 2], [1, 1, 1], [1, 1, 9]), strict=True):
        target = on_the_diagonal(z, np.array(ranks, float))
        z = z + (target - z) / left
        assert journey.step(ranks) == pytest.approx(z, abs=1e-5)
        assert journey.solution.f == pytest.approx(target, abs=1e-5)
        assert journey.reachable == pytest.approx(np.maximum(1 - z @ z + z**2, 0) ** 0.5, abs=1e-4)


def test_very_uneven_ranks_still_lead_along_their_ray():
    journey, ranks = Nautilus(SPHERE, steps=1, nadir=[0.8] * 3, seed=0), np.array([1, 0.9, 1e-4])
    assert journey.step(ranks) == pytest.approx(on_the_diagonal(np.full(3, 0.8), ranks), abs=1e-4)


@pytest.fixture(scope="module", params=["routes", "table", "linear"])
def listed(request, tiny):
    """A problem, and the values of all its solutions."""
    if request.param == "linear":
        C, weights = np.random.default_rng(0).integers(1, 99, (2, 3, 9))
        X = np.array(list(itertools.product((0, 1), repeat=9)))
        aims = [mk.Objective(name, maximize=True) for name in "abc"]
        rules = {"A_ub": weights[:1], "b_ub": [200], "bounds": (0, 1), "integrality": 1}
        return mk.LinearProblem(C, aims, **rules), X[X @ weights[0] <= 200] @ C.T
    F = tiny.evaluate(all_plans(tiny))
    return tiny if request.param == "routes" else mk.from_table(F, tiny.objectives), F


def options(problem):
    quick = isinstance(problem, mk.VRPTW)
    return {"solver": mk.RuinRecreate(iterations=30_000) if quick else None, "seed": 0}


def least(problem, F, Z, weights=1, limits=None):
    """The best of all rows within the limits, by the augmented achievement function."""
    misses = problem.flip(F - Z) / problem.scale
    score = np.where(np.asarray(weights) > 0, weights * misses, -np.inf).max(axis=1)
    allowed = True if limits is None else (problem.flip(F - limits) <= 1e-9).all(axis=1)
    return F[np.where(allowed, score + 1e-4 * misses.sum(axis=1), np.inf).argmin()]


def test_reference_points_agree_with_enumeration(listed):
    problem, F = listed
    Z = problem.ideal + 0.2 * (problem.nadir - problem.ideal)
    first, *others = reference_point(problem, Z, **options(problem))
    assert first.f == pytest.approx(least(problem, F, Z))
    shifts = np.linalg.norm((first.f - Z) / problem.scale) * problem.flip(np.diag(problem.scale))
    for solution, shift in zip(others, shifts, strict=True):
        assert solution.f == pytest.approx(least(problem, F, Z + shift))


def test_nimbus_agrees_with_enumeration(listed):
    problem, F = listed
    names = problem.names
    start = mk.solve(problem, mk.WeightedSum({names[-2]: 1}), **options(problem))
    limits = start.f + problem.flip(problem.scale * ([0, np.inf, 0.9, np.inf, 0][: len(names)]))
    give = {
        name: None if np.isinf(v) else v for name, v in zip(names[1:4], limits[1:4], strict=True)
    }
    found = nimbus(problem, start, improve=names[0], give=give, **options(problem))
    assert found.f == pytest.approx(least(problem, F, problem.ideal, np.eye(len(names))[0], limits))
    assert found.f[0] != start.f[0]


def test_nautilus_agrees_with_enumeration(listed):
    problem, F = listed
    journey, k = Nautilus(problem, steps=3, **options(problem)), len(problem.names)
    for ranks in (np.arange(1, k + 1), np.arange(k, 0, -1), np.ones(k)):
        before = journey.point
        point = journey.step(ranks)
        assert journey.solution.f == pytest.approx(least(problem, F, before, k / ranks, before))
        within = problem.flip(F[(problem.flip(F - point) <= 1e-9).all(axis=1)])
        assert problem.flip(journey.reachable) == pytest.approx(within.min(axis=0))
        assert (problem.flip(point - before) <= 1e-9).all()


def test_a_budget_holds_for_each_solution():
    calls = []
    function = lambda x: calls.append(x) or SPHERE.evaluate(x)  # noqa: E731
    problem = mk.Problem(function, SPHERE.space, SPHERE.names, evaluations=200)
    problem.scale = 1
    for count, call in [
        (4, lambda: reference_point(problem, [0, 0, 0], seed=0)),
        (1, lambda: nimbus(problem, [0.5] * 6, improve={"f1": 0}, give="f2", seed=0)),
        (4, lambda: Nautilus(problem, steps=2, ideal=[0] * 3, nadir=[1] * 3).step([1, 1, 1])),
    ]:
        calls.clear()
        call()
        assert 0 < len(calls) <= 200 * count


def test_both_are_steps_of_an_exploration_that_is_saved_and_repeated(tmp_path):
    exploration = mk.Exploration(SPHERE, SPHERE.on_front([1, 1, 1]), seed=0)
    shown = exploration.reference_point({"f1": 0.2, "f2": 0.3, "f3": 0.5}, limits={"f3": 0.8})
    assert exploration.current is shown[0]
    exploration.goto(3)
    exploration.nimbus(improve={"f2": 0.1}, give={"f1": 0.7, "f3": None})
    exploration.steer_weights([0.05, -0.05, 0])
    assert exploration.to_frame()["parent"].tolist()[1:] == [0, 0, 0, 0, 3, 5]
    assert exploration.describe(5).startswith("f2 better by")

    exploration.save(tmp_path / "talk.json")
    again = mk.Exploration.load(tmp_path / "talk.json")
    assert again.to_frame().equals(exploration.to_frame())
    exec(again.to_python(), names := {"problem": SPHERE})
    assert names["solution"].f.tolist() == exploration.current.f.tolist()
    again.goto(5)
    assert mk.Explorer(again).error is None


HERE = SPHERE.on_front([1, 2, 2])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: reference_point(SPHERE, [0, 0]), "reference needs 3 values"),
        (lambda: nimbus(SPHERE, HERE, improve=[]), "at least one"),
        (lambda: nimbus(SPHERE, HERE, improve="f1", give="f1"), "both"),
        (lambda: nimbus(SPHERE, HERE, improve="f11"), "Did you mean 'f1'"),
        (lambda: nimbus(SPHERE, HERE, improve={"f1": 0.5}), "0.5 is worse.*not a change"),
        (lambda: nimbus(SPHERE, HERE, improve="f1", give={"f2": 0.1}), "0.1 is better"),
        (lambda: nimbus(SPHERE, HERE, improve={"f1": np.nan}), "must be finite"),
        (lambda: Nautilus(SPHERE, steps=0), "steps"),
        (lambda: Nautilus(SPHERE, steps=1, ideal=[2, 0, 0]), "'f1', the ideal is worse"),
        (lambda: Nautilus(SPHERE, steps=1).step([1, 0, 1]), "rank of 'f2'"),
        (lambda: Nautilus(SPHERE, steps=1).back(), "nothing to go back to"),
        (lambda: [*map(Nautilus(SPHERE, steps=1).step, [{"f1": 2}] * 2)], "last step has been"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(mk.InputError, match=message):
        call()


def test_a_nadir_that_nothing_reaches_is_named():
    with pytest.raises(mk.InfeasibleError, match=r"limit of 0\.4"):
        Nautilus(SPHERE, steps=2, nadir=[0.4] * 3, seed=0).step([1, 1, 1])


@pytest.mark.parametrize("taken", [1, 2, 3])
@pytest.mark.parametrize("solver", [None, mk.GA(evaluations=3000, polish=True)], ids=repr)
def test_nautilus_sets_out_again_from_the_start(taken, solver):
    journey = Nautilus(mk.DTLZ2(3, 5), steps=3, solver=solver, seed=1)
    for _ in range(taken):
        journey.step([1, 1, 1])
    for _ in range(taken):
        journey.back()
    journey.step([2, 1, 1])
    # The ray from (1, 1, 1) along −(2, 1, 1) meets the sphere a third of the way along.
    assert journey.solution.f == pytest.approx([1 / 3, 2 / 3, 2 / 3], abs=1e-5)
    assert journey.point == pytest.approx([7 / 9, 8 / 9, 8 / 9], abs=1e-5)
