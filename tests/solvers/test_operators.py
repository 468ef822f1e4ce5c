import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import moakit as mk
from moakit.solvers.genetic import permutation, real
from moakit.solvers.genetic.operators import operators
from moakit.solvers.genetic.population import Population, survive, tournament

sizes = st.integers(1, 30)
spaces = st.one_of(
    st.builds(mk.Permutation, sizes, first=st.integers(0, 1)),
    st.builds(mk.Binary, sizes),
    st.builds(lambda n: mk.Box(-np.arange(n), np.arange(n) ** 2), sizes),  # x[0] is fixed at 0
)


@given(spaces, st.integers(0, 10**6))
def test_operators_return_valid_individuals_and_leave_the_rest_alone(space, seed):
    rng = np.random.default_rng(seed)
    X, chosen = space.sample(20, rng), rng.random(20) < 0.7
    before = X.copy()
    for operator in operators(space):
        result = operator(X, chosen, rng)
        assert np.array_equal(space.check(result), result)
        assert np.array_equal(result[~chosen], X[~chosen])
        assert np.array_equal(X, before)


@pytest.mark.parametrize("space", [mk.Permutation(9), mk.Binary(9), mk.Box([0] * 9, 1)])
def test_a_mutant_differs_and_a_child_of_twins_does_not(space):
    rng = np.random.default_rng(0)
    cross, mutate = operators(space)
    twins, everyone = np.repeat(space.sample(100, rng), 2, axis=0), np.ones(200, bool)
    assert np.array_equal(cross(twins, everyone, rng), twins)
    assert (mutate(twins, everyone, rng) != twins).any(axis=1).all()


@given(st.permutations(range(8)), st.permutations(range(8)), st.integers(0, 7), st.integers(0, 7))
def test_order_crossover_matches_its_description(mother, father, a, b):
    first, last = sorted((a, b))
    stretch, expected = mother[first : last + 1], []
    for gene in father:
        expected += stretch if gene == stretch[0] else [] if gene in stretch else [gene]
    child = permutation.order_crossover(np.array(mother), np.array(father), first, last)
    assert child.tolist() == expected


@given(st.integers(0, 7), st.integers(0, 7))
def test_insertion_is_pop_and_insert(source, target):
    expected = list(range(8))
    expected.insert(target, expected.pop(source))
    assert permutation.insertion(np.arange(8), source, target).tolist() == expected


def test_sbx_has_the_published_spread_distribution():
    u, eta = (np.arange(10_000)[None, :] + 0.5) / 10_000, 2.0
    beta = real.sbx(np.ones_like(u), -np.ones_like(u), u, eta)
    assert np.mean(beta <= 0.8) == pytest.approx(0.5 * 0.8 ** (eta + 1), abs=1e-3)
    assert np.mean(beta > 1.5) == pytest.approx(0.5 / 1.5 ** (eta + 1), abs=1e-3)


def population(X, violation, score):
    return Population(np.array(X), np.zeros((len(X), 1)), np.array(violation), np.array(score))


def test_binary_tournaments_favour_ranks_linearly():
    ranked = population(np.eye(5), [0] * 5, range(5))
    winners = tournament(ranked, 50_000, np.random.default_rng(0))
    # Of the 10 pairs, rank 0 wins 4 and rank 4 none. A deck's last card may meet itself again.
    assert np.bincount(winners, minlength=5) / 50_000 == pytest.approx(
        [0.4, 0.3, 0.2, 0.1, 0], abs=0.015
    )


def test_survival_puts_feasibility_first_and_drops_duplicates():
    X = [[0, 0], [0, 1], [1, 0], [0, 1], [1, 1]]
    candidates = population(X, [2, 0, 0, 0, 1], [-9, 5, 5, 5, -1])
    assert survive(candidates, 5).X.tolist() == [[0, 1], [1, 0], [1, 1], [0, 0]]
    assert survive(candidates, 2).X.tolist() == [[0, 1], [1, 0]]
