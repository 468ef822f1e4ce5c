"""DTLZ2 (Deb, Thiele, Laumanns and Zitzler, 2002): a front that is known exactly."""

import math

import numpy as np

from moakit.core.problem import Solution
from moakit.core.spaces import Box
from moakit.core.survey import Survey
from moakit.problems.function import Problem
from moakit.support import checks
from moakit.support.checks import Array, Vector
from moakit.support.compiling import compiled
from moakit.support.errors import InputError


class DTLZ2(Problem):
    """A problem whose front is the positive part of the unit sphere.

    The objectives are called f1, f2 and so on. The first `n_obj` − 1 variables are angles that
    choose a point of the sphere. The others push it outwards unless they equal 0.5.

    >>> DTLZ2(n_obj=3, n_var=4).solution([0.5, 0.5, 0.5, 0.5])
    Solution(f1=0.5, f2=0.5, f3=0.7071)
    """

    _may_be_slow = False
    connected = True

    def __init__(self, n_obj: int = 10, n_var: int = 15) -> None:
        self.n_obj = checks.whole(n_obj, "n_obj", 2)
        self.n_var = checks.whole(n_var, f"With {n_obj} objectives, n_var", self.n_obj - 1)
        box = Box(np.zeros(self.n_var), np.ones(self.n_var))
        names = [f"f{j + 1}" for j in range(self.n_obj)]
        super().__init__(self._values, box, names, vectorized=True)

    @property
    def known_scale(self) -> Array:
        return self.scale

    def survey(self, evaluations: int | None = None) -> Survey:
        k = self.n_obj
        return Survey(
            np.zeros(k), np.ones(k), np.ones(k), np.empty((0, self.n_var)), np.empty((0, k))
        )

    def _values(self, X: Array) -> Array:
        return _dtlz2(X, self.n_obj)

    def on_front(self, towards: Vector) -> Solution:
        """The solution where the ray from the origin through `towards` meets the front.

        >>> DTLZ2(n_obj=2, n_var=3).on_front([3, 4])
        Solution(f1=0.6, f2=0.8)
        """
        f = checks.vector(towards, self.names, "towards")
        if (f < 0).any() or not f.any():
            raise InputError("towards must have no negative value, and at least one positive.")
        x = np.full(self.n_var, 0.5)
        for i in range(self.n_obj - 1):
            j = self.n_obj - 1 - i
            x[i] = math.atan2(f[j], math.hypot(*f[:j])) / (math.pi / 2)
        return self.solution(x)


@compiled
def _dtlz2(X: Array, k: int) -> Array:
    F = np.empty((len(X), k))
    for row in range(len(X)):
        radius = 1.0
        for i in range(k - 1, X.shape[1]):
            radius += (X[row, i] - 0.5) ** 2
        # Each angle splits what is left of the radius between one objective and the rest.
        for i in range(k - 1):
            angle = X[row, i] * math.pi / 2
            F[row, k - 1 - i] = radius * math.sin(angle)
            radius *= math.cos(angle)
        F[row, 0] = radius
    return F
