import numpy as np
import pytest
from pymoo.problems import get_problem

import moakit as mk


@pytest.mark.parametrize(("n_obj", "n_var"), [(2, 2), (3, 12), (10, 15), (15, 30)])
def test_it_agrees_with_pymoo(n_obj, n_var):
    X = np.random.default_rng(0).random((50, n_var))
    X[0], X[1] = 0, 1
    expected = get_problem("dtlz2", n_obj=n_obj, n_var=n_var).evaluate(X)
    assert mk.DTLZ2(n_obj, n_var).evaluate(X) == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize("towards", [[1, 2, 3, 4], [0, 0, 1, 0], [5, 0, 0, 0], [0, 1, 0, 1]])
def test_on_front_is_the_point_of_the_sphere_on_that_ray(towards):
    expected = np.array(towards) / np.linalg.norm(towards)
    assert mk.DTLZ2(4, 6).on_front(towards).f == pytest.approx(expected, abs=1e-15)


def test_the_scale_is_exact():
    assert mk.DTLZ2().scale.tolist() == [1] * 10
    assert mk.DTLZ2().ideal.tolist() == [0] * 10


def test_too_few_variables_are_refused():
    with pytest.raises(mk.InputError, match=r"With 20 objectives, n_var .* at least 19"):
        mk.DTLZ2(n_obj=20)
