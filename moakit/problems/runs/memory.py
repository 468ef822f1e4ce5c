"""The values of the decisions that have been run. It is compiled, to spare cheap functions."""

import numpy as np

from moakit.support.checks import Array
from moakit.support.compiling import compiled, compiled_helper, compiled_in_place
from moakit.support.tally import Values

DONE = -1


class Memory:
    """A hash table from a decision to a row of values.

    It holds two hashes of each decision and not the decision, which may have thousands of
    variables. The chance that two decisions share both is 1 in 2⁶⁴.
    """

    def __init__(self, variables: int, objectives: int) -> None:
        self._keys = np.random.default_rng(0).integers(2**32, size=(4, variables), dtype=np.uint32)
        self._count = 0  # the rows that have been given out
        self._batch = 0
        self._slots = np.full(2, -1, np.int32)  # at most half are in use. Each has a row, or -1
        self._hashes = np.empty((0, 2), np.uint64)
        self._states = np.empty(0, np.int64)  # DONE, or the last batch that asked for the row
        self._F = np.empty((0, objectives))
        self._G: dict[str, Array] = {}

    def look_up(self, X: Array) -> tuple[Array, Array]:
        """The row of each decision, and the positions in X of those to run, each only once."""
        if self._count + len(X) > len(self._F):
            self._grow(4 * (self._count + len(X)))
        self._batch += 1
        halves = np.add(X, 0.0, dtype=float, order="C").view(np.uint32)  # -0 becomes 0
        rows, new, self._count = _look_up(
            halves, self._keys, self._slots, self._hashes, self._states, self._count, self._batch
        )
        return rows, new

    def store(self, rows: Array, values: Values) -> None:
        F, G = values
        self._F[rows] = F
        for name, g in G.items():
            if name not in self._G:
                self._G[name] = np.zeros(len(self._F))
            self._G[name][rows] = g
        self._states[rows] = DONE

    def recall(self, rows: Array) -> Values:
        """The values of these rows. One that has not been run has NaN for its objectives."""
        return self._F.take(rows, axis=0), {name: g[rows] for name, g in self._G.items()}

    def _grow(self, size: int) -> None:
        def grown(array: Array, blank: float) -> Array:
            larger = np.full((size, *array.shape[1:]), blank, array.dtype)
            larger[: len(array)] = array
            return larger

        self._hashes = grown(self._hashes, 0)
        self._states = grown(self._states, 0)
        self._F = grown(self._F, np.nan)
        self._G = {name: grown(g, 0) for name, g in self._G.items()}
        self._slots = np.full(2 ** (2 * size).bit_length(), -1, np.int32)
        _fill(self._slots, self._hashes[: self._count])


@compiled
def _look_up(
    halves: Array, keys: Array, slots: Array, hashes: Array, states: Array, count: int, batch: int
) -> tuple[Array, Array, int]:
    rows = np.empty(len(halves), np.int64)
    new = np.empty(len(halves), np.int64)
    found = 0
    # Hashing comes first, so that the processor can wait for several slots at once.
    wanted = np.empty((len(halves), 2), np.uint64)
    for i in range(len(halves)):
        wanted[i, 0], wanted[i, 1] = _hash(halves, keys, i)
    for i in range(len(halves)):
        first, second = wanted[i, 0], wanted[i, 1]
        slot = _slot(slots, hashes, first, second)
        if slots[slot] < 0:
            slots[slot] = count
            hashes[count, 0] = first
            hashes[count, 1] = second
            count += 1
        row = rows[i] = slots[slot]
        if states[row] != DONE and states[row] != batch:
            states[row] = batch
            new[found] = i
            found += 1
    return rows, new[:found], count


@compiled_in_place
def _fill(slots: Array, hashes: Array) -> None:
    for row in range(len(hashes)):
        slots[_slot(slots, hashes, hashes[row, 0], hashes[row, 1])] = row


@compiled_helper
def _slot(slots: Array, hashes: Array, first: np.uint64, second: np.uint64) -> int:
    """The slot that has this hash, or else the empty one where it belongs."""
    last = len(slots) - 1  # their number is a power of two, so `& last` wraps round
    slot = np.int64(first * np.uint64(0x9E3779B97F4A7C15) >> np.uint64(32)) & last  # well stirred
    while slots[slot] >= 0:
        if hashes[slots[slot], 0] == first and hashes[slots[slot], 1] == second:
            break
        slot = (slot + 1) & last
    return int(slot)


@compiled_helper
def _hash(halves: Array, keys: Array, i: int) -> tuple[np.uint64, np.uint64]:
    """Two NH hashes (Black and others, 1999) of row i, whose values come as 32-bit halves."""
    first = second = np.uint64(0)
    for j in range(keys.shape[1]):
        low, high = halves[i, np.uint64(2 * j)], halves[i, np.uint64(2 * j + 1)]
        first += np.uint64(np.uint32(low + keys[0, j])) * np.uint32(high + keys[1, j])
        second += np.uint64(np.uint32(low + keys[2, j])) * np.uint32(high + keys[3, j])
    return first, second
