"""The part of objective space in which a point of the front may still hide.

It is all that no known point dominates, and that is a union of boxes f < u. The corners u are the
*local upper bounds* of Klamroth, Lacour and Vanderpooten (2015). Every objective is minimised.
"""

from dataclasses import dataclass

import numpy as np

from moakit.core.dominance import nondominated
from moakit.support.checks import Array


@dataclass(frozen=True)
class Tuning:
    """How boxes are measured."""

    thinnest: float = 0.02  # of a side: points that tie in one objective still leave a gap


TUNING = Tuning()


class Region:
    """The boxes that are still to be searched.

    Args:
        ideal: nothing lies below it.
        top: about where the front ends. It only serves to compare the sizes of boxes.
        least_gain: a box that is no wider than this in some objective has no room for a point.
        most: with many objectives the boxes multiply, so only so many of the largest are kept.
        corner: of the first box, if it is not the whole space.

    Attributes:
        corners: the upper corner of each box, one a row. Infinity is no bound.
        is_whole: whether no box has been left out.

    >>> region = Region(ideal=np.zeros(2), top=np.full(2, 10), least_gain=np.full(2, 0.5), most=9)
    >>> region.exclude(np.array([2, 7]))
    >>> region.corners
    array([[ 2., inf],
           [inf,  7.]])
    """

    def __init__(
        self, ideal: Array, top: Array, least_gain: Array, most: int, corner: Array | float = np.inf
    ) -> None:
        self.ideal = ideal
        self.top = top
        self.least_gain = least_gain
        self.corners = np.full((1, len(ideal)), corner)
        self.most = most
        self.is_whole = True
        self._empty = np.empty((0, len(ideal)))

    def widths(self) -> Array:
        """The sides of each box, as shares of the way from the ideal to the top."""
        ends = np.where(np.isinf(self.corners), self.top, self.corners)
        return np.asarray((ends - self.ideal) / (self.top - self.ideal))

    def touching(self, F: Array) -> Array:
        """For each box and each of these points, whether the point lies on one of its faces."""
        return np.asarray(((self.corners + self.least_gain / 2)[:, None] >= F).all(axis=2))

    def between(self, F: Array) -> tuple[Array, Array]:
        """Each box's part between the points that touch it: its lower corner, and its sides."""
        size = self.top - self.ideal
        lowest = np.where(self.touching(F)[:, :, None], F, np.inf).min(axis=1, initial=np.inf)
        widths = self.widths()
        sides = np.maximum(widths - (lowest - self.ideal) / size, TUNING.thinnest * widths)
        return self.ideal + (widths - sides) * size, sides * size

    def gaps(self, F: Array) -> Array:
        """For each box, the volume of that part."""
        _, sides = self.between(F)
        return np.asarray((sides / (self.top - self.ideal)).prod(axis=1))

    def holding(self, f: Array) -> Array:
        """For each box, whether the point lies inside it."""
        return np.asarray((f < self.corners - self.least_gain / 2).all(axis=1))

    def exclude(self, f: Array) -> None:
        """Take out what a point dominates. Each box that holds it leaves one for each objective."""
        is_hit = self.holding(f)
        if not is_hit.any():
            return
        parts = np.vstack([np.where(j, f, self.corners[is_hit]) for j in np.eye(len(f))])
        parts = parts[(parts - self.least_gain >= self.ideal).all(axis=1)]
        corners = np.unique(np.vstack([self.corners[~is_hit], parts]), axis=0)

        # A box within another adds nothing, and nor does one within a box that has proved empty.
        rivals = np.vstack([self._empty, corners])
        is_outermost = nondominated(-np.nan_to_num(rivals))[len(self._empty) :]
        self.corners = corners[is_outermost]

        if len(self.corners) > self.most:
            largest = np.argsort(-self.widths().prod(axis=1), kind="stable")[: self.most]
            self.corners = self.corners[largest]
            self.is_whole = False

    def discard(self, box: int) -> None:
        """Take out a box that has proved empty."""
        self._empty = np.vstack([self._empty, self.corners[box]])
        self.corners = np.delete(self.corners, box, axis=0)
