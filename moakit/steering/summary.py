"""A move between two solutions, told as a trade."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.objective import Objective
from moakit.core.solution import Solution
from moakit.core.subproblem import NOISE
from moakit.support.checks import Array
from moakit.support.text import caption, joined, table_html, table_text


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """What a walk came to. `str(summary)` says it in words, and `to_frame()` as a table.

    Attributes:
        gained: by how much each objective that improved did so.
        paid: by how much each objective that worsened did so.
        main_gain: of the gains that were wished for, the largest as a share of its scale.
        exchange_rates: how much of each paid objective went for one unit of the main gain.
        angle: the degrees between the move and the wish, both scaled. 0 follows the wish
            exactly, and 90 not at all. NaN if nothing moved, or nothing was wished.
    """

    start: Solution
    end: Solution
    gained: dict[str, float]
    paid: dict[str, float]
    main_gain: str | None
    exchange_rates: dict[str, float]
    angle: float

    def to_frame(self) -> pd.DataFrame:
        problem = self.start.problem
        outcomes = dict.fromkeys(self.gained, "gained") | dict.fromkeys(self.paid, "paid")
        return pd.DataFrame(
            {
                "unit": [objective.unit for objective in problem.objectives],
                "start": self.start.f,
                "end": self.end.f,
                "change": self.end.f - self.start.f,
                "outcome": [outcomes.get(name, "unchanged") for name in problem.names],
                "exchange rate": [self.exchange_rates.get(name, np.nan) for name in problem.names],
            },
            index=list(problem.names),
        )

    def sentences(self) -> list[str]:
        if not self.gained and not self.paid:
            return ["Nothing changed."]
        ending = caption(self.end.labels, 2)
        sentences = [
            f"Gained: {self._changes(self.gained)}.",
            f"Paid: {self._changes(self.paid)}.",
            self.exchange(),
            "" if np.isnan(self.angle) else self._faithfulness(),
            ending and f"It ends at {ending}.",
        ]
        return [sentence for sentence in sentences if sentence]

    def brief(self) -> str:
        """The largest changes in one phrase: "inefficiency fell 0.03, for 58 km more distance"."""

        def phrase(name: str, form: str, up: str, down: str) -> str:
            change = self.end[name] - self.start[name]
            amount = self._objective(name).amount(abs(change), digits=2)
            return form.format(name=name, way=up if change > 0 else down, amount=amount)

        main_first = sorted(self.gained, key=lambda name: name != self.main_gain)
        gains = _few(
            [phrase(n, "{name} {way} {amount}", "rose", "fell") for n in main_first], "gains"
        )
        costs = _few(
            [phrase(n, "{amount} {way} {name}", "more", "less") for n in self.paid], "costs"
        )
        if not gains:
            return f"nothing gained, for {costs}" if costs else "nothing changed"
        return f"{gains}, for {costs}" if costs else f"{gains}, at no cost"

    def _objective(self, name: str) -> Objective:
        return self.start.problem.objectives[self.start.problem.names.index(name)]

    def _changes(self, amounts: dict[str, float]) -> str:
        phrases = [
            f"{name} {'rose' if self.end[name] > self.start[name] else 'fell'} by "
            + self._objective(name).amount(amount)
            for name, amount in amounts.items()
        ]
        return joined(phrases) if phrases else "nothing"

    def _faithfulness(self) -> str:
        return f"The move followed the wish {_closeness(self.angle)}: {self.angle:.0f}° off."

    def exchange(self) -> str:
        """The rates of exchange in a sentence, or "" unless something was gained and paid."""
        if self.main_gain is None or not self.exchange_rates:
            return ""
        # Quote the rate for a round amount near the gain: 0.01 of a share, but 100 km.
        lot = 10 ** np.floor(np.log10(self.gained[self.main_gain]))
        costs = joined(
            f"{self._objective(name).amount(rate * lot, digits=3)} in {name}"
            for name, rate in self.exchange_rates.items()
        )
        return (
            f"Each {self._objective(self.main_gain).amount(lot)} of {self.main_gain} cost {costs}."
        )

    def __str__(self) -> str:
        return " ".join(self.sentences())

    def __repr__(self) -> str:
        return "\n".join([table_text(self._shown()), *self.sentences()])

    def _repr_html_(self) -> str:
        return table_html(self._shown(), *self.sentences())

    def _shown(self) -> pd.DataFrame:
        """The table without the rates, which the sentences give with their units."""
        return self.to_frame().drop(columns="exchange rate")


def summarize(start: Solution, end: Solution, wish: Array, scale: Array) -> Summary:
    problem = start.problem
    names, size = problem.names, np.abs(end.f - start.f).tolist()
    move, wanted = problem.flip(end.f - start.f) / scale, problem.flip(wish) / scale
    order = np.argsort(-np.abs(move), kind="stable")  # the largest changes are told first
    better = [j for j in order if move[j] < -NOISE]
    worse = [j for j in order if move[j] > NOISE]

    main = next(iter([j for j in better if wanted[j] < 0] or better), None)
    angle = np.nan
    if (better or worse) and np.linalg.norm(wanted) > NOISE:
        cosine = move @ wanted / np.linalg.norm(move) / np.linalg.norm(wanted)
        angle = float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))
    return Summary(
        start,
        end,
        gained={names[j]: size[j] for j in better},
        paid={names[j]: size[j] for j in worse},
        main_gain=None if main is None else names[main],
        exchange_rates={} if main is None else {names[j]: size[j] / size[main] for j in worse},
        angle=angle,
    )


def _few(phrases: list[str], kind: str) -> str:
    if len(phrases) > 3:
        return f"{phrases[0]} (and {len(phrases) - 1} other {kind})"
    return joined(phrases) if phrases else ""


def _closeness(angle: float) -> str:
    if angle < 25:
        return "closely"
    if angle < 55:
        return "roughly"
    return "only loosely" if angle < 90 else "not at all"
