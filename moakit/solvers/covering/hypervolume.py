"""Choosing the few points that together dominate the most. Values are shares: 0 is the best.

The hypervolume is the volume between the points and a reference point behind them. Here it is
measured along rays from that reference point (Deng and Zhang, 2019). On each ray, the point that
*reaches* furthest counts. The volume is then proportional to the sum of those reaches to the
power k. That costs about as much with ten objectives as with two.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from moakit.support.checks import Array, frozen
from moakit.support.compiling import compiled


@dataclass(frozen=True)
class Tuning:
    """Where the reference point lies, and how long a choice is improved."""

    reference: float = 1.1  # a little beyond the worst, so that the ends count for something
    rounds: int = 30  # of swaps, at most
    least_gain: float = 1e-7  # of the volume: a swap that gains less may only be rounding


TUNING = Tuning()


@lru_cache(16)
def rays(k: int, count: int) -> Array:
    """Rays to the k far faces of the unit cube, spread far more evenly than chance would."""
    root = 2.0
    for _ in range(60):  # the generalised golden ratio, whose powers give steps that never repeat
        root = (1 + root) ** (1 / max(k - 1, 2))
    each = -(-count // k)
    steps = [1 / each, *root ** -np.arange(1.0, k - 1)]
    places = np.outer(np.arange(each * k) + 0.5, steps) % 1
    faces = [np.insert(face, j, 1, axis=1) for j, face in enumerate(np.split(places, k))]
    return frozen(np.maximum(np.vstack(faces), 1e-9))


def reaches(S: Array, directions: Array) -> Array:
    """For each ray and each point, how far along the ray the point dominates."""
    room = np.maximum(TUNING.reference - S, 0)
    return _reaches(np.ascontiguousarray(room.T, np.float32), (1 / directions).astype(np.float32))


def winners(S: Array, directions: Array) -> Array:
    """The rows of S that reach furthest on some ray. No other row adds to the volume."""
    batches = np.array_split(directions, 1 + len(S) * len(directions) // 10**7)
    return np.unique(np.concatenate([reaches(S, batch).argmax(axis=1) for batch in batches]))


def thinned(reach: Array, k: int, count: int, kept: Array) -> Array:
    """Drop the point that adds least until `count` are left, but none of those to be `kept`."""
    is_kept = np.isin(np.arange(reach.shape[1]), kept)
    return np.flatnonzero(_thinned(reach, k, count, is_kept))


def swapped(worth: Array, chosen: Array, kept: Array) -> Array:
    """Replace each chosen point by the best that could stand in for it, until none changes.

    `worth` has a column for each point, and a row for each ray or other thing to be served. The
    aim is the sum over the rows of the highest worth among the chosen. None is negative.
    """
    chosen = chosen.copy()
    best = worth[:, chosen].max(axis=1)
    gains = np.maximum(worth - best[:, None], 0).sum(axis=0, dtype=float)

    def set_best(on: Array, values: Array) -> None:
        """The best on some rows has changed, and with it what each point would add."""
        gains[:] -= np.maximum(worth[on] - best[on, None], 0).sum(axis=0, dtype=float)
        best[on] = values
        gains[:] += np.maximum(worth[on] - best[on, None], 0).sum(axis=0, dtype=float)

    for _ in range(TUNING.rounds):
        before = chosen.copy()
        for place in np.flatnonzero(~np.isin(chosen, kept)):
            old = chosen[place]
            won = np.flatnonzero(worth[:, old] == best)
            others = np.delete(chosen, place)
            set_best(won, worth[np.ix_(won, others)].max(axis=1, initial=0))

            if gains.max() > gains[old] + TUNING.least_gain * best.sum():
                chosen[place] = gains.argmax()
            new = worth[:, chosen[place]]
            won = np.flatnonzero(new > best)
            set_best(won, new[won])
        if (chosen == before).all():
            break
    return chosen


@compiled
def _reaches(room: Array, per_ray: Array) -> Array:
    k, points = room.shape
    reach = np.full((len(per_ray), points), np.inf, np.float32)
    for ray in range(len(per_ray)):
        for j in range(k):
            for point in range(points):
                reach[ray, point] = min(reach[ray, point], room[j, point] * per_ray[ray, j])
    return reach


@compiled
def _thinned(reach: Array, k: int, count: int, is_kept: Array) -> Array:
    """What a point adds on a ray is its lead over the runner-up there."""
    count_of_rays, points = reach.shape
    alive = np.ones(points, np.bool_)
    adds = np.zeros(points)
    first = np.zeros(count_of_rays, np.int64)
    second = np.zeros(count_of_rays, np.int64)
    lead = np.zeros(count_of_rays)

    dropped = 0  # at first, every ray names this point, so all of them are looked at
    for _ in range(points - count):
        for ray in range(count_of_rays):
            if first[ray] != dropped and second[ray] != dropped:
                continue
            adds[first[ray]] -= lead[ray]
            best = next_best = -1.0
            leader = runner_up = 0
            for point in range(points):
                if reach[ray, point] > next_best and alive[point]:
                    if reach[ray, point] > best:
                        runner_up, next_best = leader, best
                        leader, best = point, reach[ray, point]
                    else:
                        runner_up, next_best = point, reach[ray, point]
            first[ray], second[ray] = leader, runner_up
            lead[ray] = best**k - max(next_best, 0.0) ** k
            adds[leader] += lead[ray]

        least = np.inf
        for point in range(points):
            if alive[point] and not is_kept[point] and adds[point] < least:
                dropped, least = point, adds[point]
        alive[dropped] = False
    return alive
