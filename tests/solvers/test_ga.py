import itertools

import numpy as np
import pytest

import moakit as mk
from tests.checker import assert_sound


def counting(problem):
    """Make `problem` note how many decisions it evaluates."""
    counts, assess = [], problem.assess
    problem.assess = lambda X: counts.append(len(X)) or assess(X)
    return counts


def test_it_finds_the_optimum_of_a_knapsack():
    rng = np.random.default_rng(0)
    profits, mass = rng.integers(1, 50, (14, 2)), rng.integers(1, 30, 14)
    problem = mk.Problem(
        lambda X: X @ profits,
        mk.Binary(14),
        [mk.Objective(name, maximize=True) for name in "ab"],
        constraints=lambda X: X @ mass - 80,
        vectorized=True,
    )
    X = np.array(list(itertools.product([0, 1], repeat=14)))
    best = mk.solve(problem, mk.WeightedSum([0.5, 0.5], scale=1), seed=0)
    assert best.f.sum() == (X @ profits)[X @ mass <= 80].sum(axis=1).max()
    assert best.x @ mass <= 80


def test_it_finds_the_shortest_tour_round_a_circle():
    points = np.exp(2j * np.pi * np.arange(15) / 15)

    def length(X):
        return np.abs(points[X] - points[np.roll(X, 1, axis=1)]).sum(axis=1)

    problem = mk.Problem(length, mk.Permutation(15), ["length"], vectorized=True)
    assert mk.solve(problem, seed=0)["length"] == pytest.approx(30 * np.sin(np.pi / 15))


def test_without_a_polish_it_still_nears_a_real_optimum():
    best = mk.solve(mk.DTLZ2(3, 7), solver=mk.GA(), seed=0)
    assert best.f == pytest.approx([3**-0.5] * 3, abs=1e-3)


def test_generations_show_parents_children_and_survivors(island):
    ga = mk.GA(population=30, evaluations=615)
    run = list(ga.generations(island, seed=3))
    assert [g.number for g in run] == list(range(21))
    assert sum(len(g.children) for g in run) == run[-1].evaluations == 615

    def genes(population):
        return {tuple(x) for x in population.X}

    for old, new in itertools.pairwise(run):
        assert genes(new.parents) <= genes(old.survivors)
        assert genes(new.survivors) <= genes(old.survivors) | genes(new.children)
        assert len(genes(new.survivors)) == 30
        assert np.array_equal(new.children.F, island.evaluate(new.children.X))
        ranks = list(zip(new.survivors.violation, new.survivors.score, strict=True))
        assert ranks == sorted(ranks)
        assert ranks[0] <= (old.survivors.violation[0], old.survivors.score[0])
    assert np.array_equal(run[-1].best.x, mk.solve(island, solver=ga, seed=3).x)
    assert_sound(run[-1].best)


@pytest.mark.parametrize(("crossover", "mutation"), [(0, 0), (0, 0.25), (0.9, 0)])
def test_the_probabilities_are_what_they_say(crossover, mutation):
    ga = mk.GA(population=4000, crossover=crossover, mutation=mutation, evaluations=8000)
    _, second = ga.generations(mk.DTLZ2(), seed=0)
    changed = (second.children.X != second.parents.X).any(axis=1).mean()
    assert changed == pytest.approx(crossover + mutation, abs=0.025)


@pytest.mark.parametrize("polish", [False, True])
@pytest.mark.parametrize("budget", [1, 7, 450, 3000])
def test_it_keeps_to_its_budget(budget, polish):
    problem = mk.DTLZ2(3, 5)
    counts = counting(problem)
    mk.solve(problem, solver=mk.GA(evaluations=budget, polish=polish), seed=0)
    assert 0.75 * budget <= sum(counts) <= budget


def test_a_space_smaller_than_the_population():
    problem = mk.Problem(lambda x: [x[0] - x[1]], mk.Permutation(2), ["a"])
    assert mk.solve(problem, solver=mk.GA(evaluations=600), seed=0).x.tolist() == [0, 1]


def test_a_start_that_the_greedy_split_cannot_express_keeps_its_values(tiny):
    alone = tiny.from_routes([[c] for c in range(1, 9)])
    assert tiny.solution(tiny.genes(alone))["vehicles"] < 8
    stay = mk.Tchebycheff(alone.f, absolute=True)
    assert np.array_equal(mk.solve(tiny, stay, start=alone, solver=mk.GA(), seed=0).f, alone.f)


@pytest.mark.parametrize(
    "options", [{"population": 1}, {"crossover": 1.5}, {"mutation": np.nan}, {"evaluations": 0}]
)
def test_bad_settings_are_named(options):
    with pytest.raises(mk.InputError, match=next(iter(options))):
        mk.GA(**options)


def test_there_is_no_polish_for_a_permutation(tiny):
    with pytest.raises(mk.InputError, match="needs numbers, choices or bits"):
        mk.solve(tiny, solver=mk.GA(polish=True))
