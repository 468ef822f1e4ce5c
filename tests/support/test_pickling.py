import copy
import pickle

import numba
import numpy as np
import pytest

import moakit as mk


@pytest.mark.parametrize("clone", [lambda x: pickle.loads(pickle.dumps(x, 4)), copy.deepcopy])
def test_a_copy_has_read_only_arrays_so_that_numba_need_not_compile_again(clone, tiny):
    plan = clone(tiny.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]]))
    problem, sphere = plan.problem, clone(mk.DTLZ2(2, 3))
    assert numba.typeof(problem.network) == numba.typeof(tiny.network)
    arrays = [plan.x, plan.f, problem.instance.demand, sphere.space.lower, sphere.scale]
    assert not any(array.flags.writeable for array in arrays)
    assert np.array_equal(problem.solution(plan.x).f, plan.f)


def test_an_array_that_was_writeable_stays_so():
    problem = mk.DTLZ2(2, 3)
    problem.notes = np.zeros(2)
    assert copy.deepcopy(problem).notes.flags.writeable
