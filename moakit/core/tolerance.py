"""How far a constraint may be exceeded, and still hold."""

from collections.abc import Callable

import numpy as np

from moakit.support.checks import Array

# The default tolerance, as a share of a constraint's usual size. A search can only come near a
# real number. Without real variables, the only error is that of adding 0.1 and 0.2.
WITH_REALS, WITHOUT_REALS = 1e-10, 1e-14
MOST = 1e-3  # far below 1, so that no rule on whole numbers is ever loosened
PROBES = 3  # decisions that show the usual size


class Tolerance:
    """The default tolerance of each constraint: a share of its usual size, and at most `MOST`.

    One fixed number would be too strict for a budget of billions, and would swallow a gap of
    nanometres. The usual size is the median of |g| at a few fixed decisions. `probe` evaluates
    those, once, and only when some value is small enough for the tolerance to matter.
    """

    def __init__(self, share: float, probe: Callable[[], list[dict[str, Array]]]) -> None:
        self.share, self._probe = share, probe
        self._probed: list[dict[str, Array]] | None = None
        self._known: dict[str, float] = {}

    def of(self, name: str, g: Array) -> float:
        """The tolerance by which to judge these values of a constraint."""
        if name not in self._known:
            if not ((g > 0) & (g <= MOST)).any():
                return 0.0
            if self._probed is None:
                self._probed = self._probe()
            sizes = np.abs([G[name][0] for G in self._probed if name in G])
            sizes = sizes[np.isfinite(sizes)]
            size = np.quantile(sizes, 0.5, method="lower") if len(sizes) else 0.0
            self._known[name] = min(self.share * float(size), MOST)
        return self._known[name]
