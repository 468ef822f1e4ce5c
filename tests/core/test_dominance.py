import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import moakit as mk

# Few distinct values, so that ties and duplicates are common.
point_sets = arrays(
    float, st.tuples(st.integers(0, 12), st.integers(1, 5)), elements=st.integers(0, 3)
)


def beats(a, b):
    return all(a <= b) and any(a < b)


@given(point_sets)
def test_nondominated_and_ranks_agree_with_peeling_by_hand(F):
    before = F.copy()
    ranks, left, rank = np.zeros(len(F)), set(range(len(F))), 0
    while left:
        front = {i for i in left if not any(beats(F[j], F[i]) for j in left)}
        ranks[list(front)] = rank
        left, rank = left - front, rank + 1
    assert mk.pareto_ranks(F).tolist() == ranks.tolist()
    assert mk.nondominated(F).tolist() == (ranks == 0).tolist()
    assert mk.nondominated(-F, maximize=True).tolist() == (ranks == 0).tolist()
    assert np.array_equal(F, before)


def test_senses_can_be_mixed():
    assert mk.dominates([1, 5], [2, 4], maximize=[False, True])
    assert not mk.dominates([1, 5], [2, 4])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mk.nondominated([[1, 2], [np.nan, 0]]), r"NaN at position \[1, 0\]"),
        (lambda: mk.nondominated([1, 2]), "one point a row"),
        (lambda: mk.pareto_ranks([[1, 2]], maximize=[True]), "2 flags"),
        (lambda: mk.dominates([1, 2], [1, 2, 3]), "one length"),
    ],
)
def test_bad_points_are_refused(call, message):
    with pytest.raises(mk.InputError, match=message):
        call()
