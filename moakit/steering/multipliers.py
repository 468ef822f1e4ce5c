"""A solution's weights from the slopes of the objectives, for when evaluations are few.

At a Pareto optimal point the weighted slopes of the objectives cancel, but for what the bounds
and the constraints that it touches push back (Karush, Kuhn and Tucker).
"""

import numpy as np
from scipy.optimize import nnls

from moakit.core.spaces import Box
from moakit.steering.loop import Setting
from moakit.support.checks import Array

DIFFERENCE = 1e-6  # as a share of each variable's range
TOUCHING = 1e-3  # a constraint this near, in the same measure, counts as touched


def weights_from_slopes(setting: Setting) -> Array:
    """The weights for which the start is nearest to stationary. It takes n + 1 evaluations."""
    problem, box, k = setting.problem, setting.problem.space, len(setting.scale)
    assert isinstance(box, Box)
    width = box.upper - box.lower
    u = (setting.start.x - box.lower) / np.where(width > 0, width, 1)
    steps = np.where(u < 0.5, DIFFERENCE, -DIFFERENCE)
    F, G = problem.assess(setting.start.x + np.vstack([0 * u, np.diag(steps * width)]))
    limited = problem.flip(F - setting.limits)[:, np.isfinite(setting.limits)]
    values = np.column_stack([problem.flip(F) / setting.scale, limited, *G.values()])
    if not np.isfinite(values).all():
        return np.full(k, 1 / k)
    slopes = (values[1:] - values[0]) / steps[:, None]

    touched = values[0, k:] > -TOUCHING * np.linalg.norm(slopes[:, k:], axis=0)
    walls = np.diag(1.0 * (u > 1 - TOUCHING) - (u < TOUCHING))
    forces = np.hstack([slopes[:, :k], slopes[:, k:][:, touched], walls])
    forces /= np.abs(slopes[:, :k]).max() or 1.0
    # Least squares: the forces cancel, the weights sum to 1, and where that leaves a choice
    # they are even.
    pick = np.eye(k, forces.shape[1])
    system = np.vstack([1e3 * forces, 1e5 * pick.sum(axis=0), pick])
    wanted = np.concatenate([np.zeros(box.n), [1e5], np.full(k, 1 / k)])
    weights = np.maximum(nnls(system, wanted, maxiter=100 * len(system))[0][:k], 1e-3 / k)
    return np.asarray(weights / weights.sum())
