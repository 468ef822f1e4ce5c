"""What one search remembers, what it costs, and what it does not depend on."""

import pickle

import numpy as np
import pytest

import moakit as mk
from moakit.routing.tiny import quiet_day
from moakit.solvers.local.smoothness import is_smooth
from moakit.solvers.search.archive import first_on_front
from moakit.steering.remarks import Kind

CENTRES = np.random.default_rng(0).random((3, 15))


def distances(X):
    return ((X[:, None] - CENTRES[:, : X.shape[1]]) ** 2).sum(axis=2)


class Logged:
    """A problem that keeps all the values that it returned, as a user could."""

    def __init__(self, evaluate=distances, space=None, **options):
        self.batches = []

        def logged(X):
            self.batches.append(evaluate(X))
            return self.batches[-1]

        space = space or mk.Box([0] * 15, 1)
        self.problem = mk.Problem(logged, space, list("abc"), vectorized=True, **options)

    @property
    def F(self):
        return np.vstack(self.batches)


def both_walks(problem, start, **options):
    yield mk.steer_objectives(problem, start, [-0.1, 0.1, 0], **options)
    yield mk.steer_weights(problem, start, [0.04, -0.04, 0], **options)


@pytest.mark.parametrize("seed", range(10))
def test_the_first_on_the_front_is_that_of_a_full_sort(seed):
    rng = np.random.default_rng(seed)
    F, preference = rng.integers(0, 6, (200, 2 + seed % 3)).astype(float), rng.random(200)
    expected = np.where(mk.nondominated(F), preference, np.inf).argmin()
    assert first_on_front(F, preference) == expected
    assert first_on_front(F, np.where(mk.nondominated(F), np.inf, 0)) is None


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("noise", [0, 0.01])
def test_no_step_is_dominated_by_anything_that_its_walk_evaluated(seed, noise):
    rng = np.random.default_rng(seed)
    log = Logged(
        lambda X: distances(X) + noise * rng.normal(size=(len(X), 3)),
        mk.Box([0] * 6, 1) if noise else mk.Binary(15),
    )
    log.problem.scale = 1
    solver = mk.GA(population=10, evaluations=60)  # so poor that later steps beat earlier ones
    for walk in both_walks(
        log.problem, log.problem.space.sample(1, rng)[0], solver=solver, seed=seed
    ):
        everything = np.vstack([walk.F[1:], log.F])
        assert mk.nondominated(everything)[: len(walk.F) - 1].all()
        log.batches.clear()


def test_a_step_that_a_later_one_beats_gives_way_and_the_notes_say_so():
    values = np.array([[1, 0], [0.8, 0.3], [0.7, 0.25], [0.6, 0.5]])

    class Plodding:
        """It tries the row after its start."""

        def minimize(self, subproblem, start, rng):
            return subproblem.problem.solution(start.x + 1)

    problem = mk.from_table(values, ["a", "b"])
    problem.scale = 1
    walk = mk.steer_objectives(problem, 0, [-0.3, 0.3], steps=2, solver=Plodding())
    assert walk.F[1].tolist() == [0.7, 0.25]
    assert walk.notes == ("Step 1 gave way to something better that a later search found.",)
    assert pickle.loads(pickle.dumps(walk)).notes[0].kind is Kind.REPLACED


def test_the_papers_form_may_return_a_dominated_step_and_says_so():
    sphere = mk.DTLZ2(2, 4)
    walk = mk.steer_objectives(sphere, sphere.on_front([1, 1]), [0.1, 0.1], steps=2, absolute=True)
    assert walk.notes[-1].startswith("Steps 1 and 2 are dominated")
    table = mk.from_table([[1, 0], [0.5, 0.04], [0.95, 0.05], [0, 1]], ["a", "b"])
    walk = mk.steer_weights(table, 0, [0.1, -0.1], weights=[0.6, 0.4], radius=0.1, steps=1)
    assert (walk.solutions[1].x[0], walk.notes[0].kind) == (2, Kind.DOMINATED)


@pytest.mark.parametrize("seed", range(10))
def test_a_tie_in_routing_goes_to_the_plan_that_dominates(seed):
    problem = mk.VRPTW(quiet_day(), objectives=["distance", "inefficiency"])
    plan = mk.solve(
        problem, mk.WeightedSum({"inefficiency": 1}), limits={"distance": 525}, seed=seed
    )
    assert plan["distance"] == pytest.approx(508.8)  # another plan is as punctual in 519.5 km


@pytest.mark.parametrize("seed", range(3))
def test_a_tie_on_a_smooth_function_is_broken_without_giving_anything_up(seed):
    problem = mk.Problem(
        lambda X: np.c_[(X[:, 0] - 0.3) ** 2, 1 - X[:, 0] + 100 * (X[:, 1] - 0.6) ** 2],
        mk.Box([0, 0], 1),
        ["a", "b"],
        vectorized=True,
    )
    assert mk.solve(problem, mk.WeightedSum([1, 0]), seed=seed).f == pytest.approx(
        [0, 0.7], abs=1e-5
    )


def test_a_default_step_on_a_smooth_function_takes_at_most_1500_evaluations():
    log = Logged()
    start = mk.solve(log.problem, seed=0)
    log.batches.clear()
    for walk in both_walks(log.problem, start, steps=1, seed=0):
        assert len(log.F) <= 1500
        log.batches.clear()
        # The optimal x are the mixtures of the centres.
        mixture = np.linalg.lstsq(CENTRES.T, walk.solutions[1].x)[0]
        assert mixture @ CENTRES == pytest.approx(walk.solutions[1].x, abs=1e-5)
        assert mixture.sum() == pytest.approx(1, abs=1e-5)
        assert walk.F[1, 0] < walk.F[0, 0] - 0.01
    assert mixture == pytest.approx(
        walk.weights[1] / walk.scale / (walk.weights[1] @ (1 / walk.scale)), abs=1e-5
    )


@pytest.mark.parametrize(
    ("evaluate", "smooth"),
    [
        (distances, True),
        (lambda X: 1e9 + 1e6 * distances(X), True),
        (lambda X: np.abs(X[:, :3] - 0.5), True),  # the only kink is where the walk starts
        (lambda X: distances(X).round(4), False),
        (lambda X: distances(X).astype(np.float32), False),
        (lambda X: distances(np.c_[X[:, :1].round(), X[:, 1:]]), False),
        (lambda X: distances(X) + 1e-6 * np.sin(1e12 * X[:, :3]), False),
    ],
)
def test_it_finds_out_whether_a_function_is_smooth(evaluate, smooth):
    assert is_smooth(Logged(evaluate).problem, np.full(15, 0.5)) == smooth


@pytest.mark.filterwarnings("ignore:The scale may be far off")
def test_a_result_does_not_depend_on_what_was_called_before():
    def results(problem):
        small = mk.GA(population=20, evaluations=400)
        start = mk.solve(problem, seed=1)
        walks = [*both_walks(problem, start, steps=2, seed=1)]
        walks += both_walks(problem, start, steps=2, solver=small, seed=1)
        return [problem.scale, *(walk.F for walk in walks)]

    fresh, used = (Logged(space=mk.Box([0] * 4, 1)).problem for _ in range(2))
    mk.solve(used, solver=mk.GA(evaluations=100), seed=0)
    list(both_walks(used, [0.5] * 4, seed=5))
    np.testing.assert_equal(results(used), results(fresh))


def test_an_exploration_with_an_estimated_scale_resumes_and_repeats_exactly(tmp_path):
    def problem():
        return mk.VRPTW(mk.load_instance("island25"), objectives=["distance", "inefficiency"])

    solver = mk.RuinRecreate(iterations=300)  # so short that the survey's plans decide the steps
    unbroken = mk.Exploration(problem(), np.arange(25), seed=0)
    unbroken.steer_objectives([-50, 0.03], steps=2, solver=solver)
    unbroken.save(tmp_path / "a.json")
    resumed = mk.Exploration.load(tmp_path / "a.json")
    for exploration in (unbroken, resumed):
        exploration.steer_weights([-0.1, 0.1], steps=3, solver=solver)
        exploration.back()
    assert resumed.to_frame().equals(unbroken.to_frame())
    scope = {"problem": problem()}
    exec(resumed.to_python(), scope)
    assert np.array_equal(scope["solution"].x, unbroken.current.x)


def test_a_named_solver_gets_no_help_from_the_survey_in_a_solve(island):
    poor = mk.solve(island, solver=mk.GA(population=10, evaluations=20), seed=0)
    score = mk.Tchebycheff(island.ideal, scale=island.scale)
    assert score(poor.f) > score(island.survey().F).min()


@pytest.mark.parametrize("seed", range(5))
def test_method_two_follows_the_wish_on_a_noisy_function(seed):
    rng = np.random.default_rng(seed)
    log = Logged(
        lambda X: distances(X) + 1e-4 * rng.normal(size=(len(X), 3)),
        mk.Box([0] * 3, 1),
        evaluations=1000,
    )
    log.problem.scale = 1
    walk = mk.steer_weights(
        log.problem, CENTRES[:, :3].mean(axis=0), [0.08, -0.08, 0], steps=3, seed=seed
    )
    true = distances(np.array([solution.x for solution in walk.solutions]))
    assert ((walk.F - walk.F[0]) @ [1, -1, 0] <= 0).all()
    assert true[-1, 0] < 0.7 * true[0, 0]


def test_where_nothing_trades_no_weights_are_made_up():
    problem = mk.from_table([[0, 0], [1, 2], [2, 1]], ["a", "b"])
    with pytest.raises(mk.InputError, match="No weights can be inferred"):
        mk.infer_weights(problem, 1)
    for walk in (
        mk.steer_weights(problem, 1, [1, -1]),
        mk.Exploration(problem, 1).steer_weights([1, -1]),
    ):
        assert (len(walk.solutions), walk.stop_reason.kind) == (1, Kind.NO_WEIGHTS)


def test_a_short_budget_does_not_claim_that_an_objective_has_run_out():
    problem = Logged(lambda X: 1.0 * (X[:, :3] > 0.9999), evaluations=40).problem
    problem.scale = 1
    walk = mk.steer_objectives(problem, np.zeros(15), [-1, 1, 0], seed=0)
    assert walk.stop_reason.kind is Kind.UNSURE
    assert "too few to be sure" in walk.stop_reason


def test_a_subclass_that_assesses_in_its_own_way_gets_a_scale_and_a_whole_walk():
    class Count(mk.Problem):
        def assess(self, X):
            return np.c_[X.sum(axis=1), 10.0 * (4 - X.sum(axis=1))], {}

    problem = Count(sum, mk.Binary(4), ["a", "b"])
    walk = mk.steer_objectives(problem, [1] * 4, [-0.1, 1], seed=0)
    assert (problem.scale.tolist(), walk.F[:, 0].tolist()) == ([4, 40], [4, 3, 2, 1, 0])
