import numpy as np


def read(data, name):
    """The weights, a row of profits for each objective, the capacity, and the whole front."""
    numbers = np.array((data / "knapsack" / f"{name}.in").read_text().split(), float)
    n, k = map(int, numbers[:2])
    items, rest = np.split(numbers[3:], [n * (k + 1)])
    items = items.reshape(n, k + 1)
    return items[:, 0], items[:, 1:].T, numbers[2], rest[1:].reshape(-1, k)
