import numpy as np

import moakit as mk


def names(k):
    return [f"f{j + 1}" for j in range(k)]


def pareto_set(F):
    """The non-dominated rows of minimised values, by the definition alone."""
    F = np.unique(F, axis=0)
    return {tuple(f) for f in F if (f >= F).all(axis=1).sum() == 1}


def minimised(options):
    return np.array([solution.minimised for solution in options])


def check(options, points):
    """What every front promises."""
    assert isinstance(options, mk.Front)
    assert 1 <= len(options) <= points
    assert len(pareto_set(minimised(options))) == len(options)
    for solution in options:
        again = options.problem.solution(solution.x)
        assert again.feasible
        assert np.allclose(again.f, solution.f, rtol=1e-9, atol=1e-12)


def farthest(front, F):
    """How far the true front lies from the nearest row of F at worst, in shares of its range."""
    apart = (front[:, None] - F[None]) / np.ptp(front, axis=0)
    return np.linalg.norm(apart, axis=2).min(axis=1).max()
