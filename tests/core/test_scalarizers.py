import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import moakit as mk


def test_values_worked_by_hand():
    # g = (2·(5 − 1)/4, 1·(0 − 30)/10) = (2, −3)
    options = {"weights": [2, 1], "rho": 0.1, "scale": [4, 10]}
    assert mk.Tchebycheff([1, 30], **options)([5, 0]) == pytest.approx(2 - 0.1)
    assert mk.Tchebycheff([1, 30], absolute=True, **options)([5, 0]) == pytest.approx(3 - 0.1)
    assert mk.WeightedSum([0.25, 0.75], scale=[4, 10])([8, 20]) == pytest.approx(0.5 + 1.5)


def test_an_objective_without_weight_puts_no_floor_under_the_maximum():
    assert mk.Tchebycheff([5, 5], weights=[1, 0], rho=0)([2, 9]) == -3


@given(st.integers(0, 10**6), st.booleans())
def test_the_affine_pieces_give_the_formula(seed, absolute):
    rng = np.random.default_rng(seed)
    problem, F = mk.DTLZ2(4, 6), rng.normal(size=(20, 4))
    weights, scale = rng.random(4) * [1, 1, 1, seed % 2], rng.random(4) + 0.1
    for scalarizer in (
        mk.Tchebycheff(
            rng.normal(size=4), weights=weights, rho=0.1, absolute=absolute, scale=scale
        ),
        mk.WeightedSum(weights, scale=scale),
    ):
        A, b = scalarizer.for_problem(problem).pieces()
        assert (F @ A.T + b).max(axis=1) == pytest.approx(scalarizer(F))


def test_signed_passes_an_attainable_reference_and_absolute_stops_at_it():
    problem = mk.DTLZ2(2, 4)
    signed = mk.solve(problem, mk.Tchebycheff([0.8, 0.8]), seed=0)
    absolute = mk.solve(problem, mk.Tchebycheff([0.8, 0.8], absolute=True), seed=0)
    assert signed.f == pytest.approx([0.5**0.5] * 2, abs=1e-7)
    assert absolute.f == pytest.approx([0.8, 0.8], abs=1e-7)


def test_a_scalarizer_keeps_its_own_copy_of_the_reference():
    reference = np.zeros(2)
    scalarizer = mk.Tchebycheff(reference, rho=0)
    reference += 5
    assert scalarizer([1, 2]) == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mk.WeightedSum([1, -1])([1, 2]), "cannot be negative"),
        (lambda: mk.WeightedSum([0, 0])([1, 2]), "all zero"),
        (lambda: mk.WeightedSum({"f1": 1})([1, 2]), "by name needs the problem"),
        (lambda: mk.WeightedSum([1, 1], scale=[1, 0])([1, 2]), "scale of 'f2' must be a positive"),
        (lambda: mk.Tchebycheff([0, 0], rho=-1), "rho must be"),
        (lambda: mk.Tchebycheff([0, 0, 0])([1, 2]), "needs 2 values"),
    ],
)
def test_bad_arguments_are_refused(call, message):
    with pytest.raises(mk.InputError, match=message):
        call()
