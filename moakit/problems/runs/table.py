"""Runs as a table: the decisions, their values, and how long each took."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.spaces import Ranges, Space
from moakit.support.checks import Array
from moakit.support.text import without_addresses


@dataclass(frozen=True, eq=False)
class Runs:
    """One run a row. `F` is in the objectives' own sense, and `G` has the constraints by name."""

    X: Array
    F: Array
    G: dict[str, Array]
    seconds: Array

    def to_frame(self, space: Space, objectives: Sequence[str]) -> pd.DataFrame:
        variables = pd.DataFrame(map(space.named, self.X), columns=pd.Index(_keys(space)))
        values = pd.DataFrame(self.F, columns=list(objectives))
        more = pd.DataFrame(self.G | {"seconds": self.seconds})
        return pd.concat([variables, values, more], axis=1).rename_axis("run")


def no_runs(space: Space, objectives: Sequence[str]) -> Runs:
    return Runs(np.empty((0, space.n)), np.empty((0, len(objectives))), {}, np.empty(0))


def together(parts: Sequence[Runs]) -> Runs:
    """Several tables as one. A constraint that one of them lacks is taken to hold there."""
    names = dict.fromkeys(name for part in parts for name in part.G)
    return Runs(
        np.vstack([part.X for part in parts]),
        np.vstack([part.F for part in parts]),
        {n: np.hstack([p.G.get(n, np.zeros(len(p.X))) for p in parts]) for n in names},
        np.hstack([part.seconds for part in parts]),
    )


def variable_names(space: Space) -> list[str]:
    return [" ".join(str(key).split()) for key in _keys(space)]


def option_text(option: object) -> str:
    """An option, or a cell that may name one, as one line of text."""
    return " ".join(without_addresses(str(option)).split())


def option_texts(space: Space) -> dict[int, list[str]]:
    """For each variable that is a choice, its options as text that is the same in any process.

    Options that would read alike are given by their positions.
    """
    texts = {}
    for i, options in space.options.items() if isinstance(space, Ranges) else ():
        words = [option_text(option) for option in options]
        texts[i] = words if len(set(words)) == len(words) else list(map(str, range(len(words))))
    return texts


def _keys(space: Space) -> list[object]:
    return list(space.named(space.sample(1, np.random.default_rng(0))[0]))
