"""A move between two solutions, told as a trade."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from moakit.core.objective import Reading
from moakit.core.problem import Solution, reading_of
from moakit.solvers.kinds import equality_of, kind_of
from moakit.support.checks import Array
from moakit.support.text import caption, joined, table_html, table_text


@dataclass(frozen=True)
class Tuning:
    """When a move is worth a rate, and how it is told."""

    clear: float = 3  # a change counts for a rate if it is so many times the solver's scatter
    far: float = 0.2  # of the scale: a move this long is priced, however far one step scatters
    large: float = 1 / 3  # a gain this large beside the main one is named with it
    closely: float = 25  # degrees between the move and the wish
    roughly: float = 55


TUNING = Tuning()


@dataclass(frozen=True, eq=False, repr=False)
class Summary:
    """What a walk came to. `str(summary)` says it in words, and `to_frame()` as a table.

    Attributes:
        gained: by how much each objective that improved did so.
        paid: by how much each objective that worsened did so.
        main_gain: of the gains that were wished for, the largest as a share of its scale.
        exchange_rates: how much of each paid objective went for one unit of the main gain.
            These are totals: they belong to this path, on which other objectives moved too.
        priced: whether the move was large enough, beside the solver's scatter, for its rates to
            mean anything. If not, the sentences quote none.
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
    priced: bool
    _beside: list[str]  # the other large gains
    _minor: list[str]  # the costs that are too small for a rate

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
        """The move in one phrase: "punctuality rose 3 points, for 58 km more distance"."""

        def phrase(name: str, form: str, up: str, down: str) -> str:
            change = self.end[name] - self.start[name]
            amount = self._reading(name).change(abs(change), digits=2)
            return form.format(name=name, way=up if change > 0 else down, amount=amount)

        def moved(names: Iterable[str]) -> list[str]:
            return [phrase(name, "{name} {way} {amount}", "rose", "fell") for name in names]

        gains = moved(sorted(self.gained, key=lambda name: name != self.main_gain))
        if len(gains) > 3:  # small gains may be counted, but every cost is named
            gains[2:] = [f"{len(gains) - 2} others improved"]
        if not self.paid:
            return f"{joined(gains)}, at no cost" if gains else "nothing changed"
        if gains and not self.priced:
            return f"{joined(gains)}; {joined(moved(self.paid))} (too small a move to price)"
        costs = joined(phrase(name, "{amount} {way} {name}", "more", "less") for name in self.paid)
        return f"{joined(gains or ['nothing gained'])}, for {costs}"

    def _reading(self, name: str) -> Reading:
        return reading_of(name, self.start, self.end)

    def _changes(self, amounts: dict[str, float]) -> str:
        phrases = [
            f"{name} {'rose' if self.end[name] > self.start[name] else 'fell'} by "
            + self._reading(name).change(amount)
            for name, amount in amounts.items()
        ]
        return joined(phrases) if phrases else "nothing"

    def _faithfulness(self) -> str:
        return f"The move followed the wish {_closeness(self.angle)}: {self.angle:.0f}° off."

    def exchange(self) -> str:
        """The total rates in words, or why there are none. "" unless it gained and paid."""
        if self.main_gain is None or not self.exchange_rates:
            return ""
        if not self.priced:
            return (
                "This move is too small to price: another run of the solver could give quite "
                "other rates. Walk further, or draw a curve with trade_off."
            )
        main = self._reading(self.main_gain)
        lot = round_lot(self.gained[main.name], main)

        def amounts(sizes: dict[str, float], names: Iterable[str], word: str, share: float) -> str:
            return joined(
                f"{self._reading(n).change(share * sizes[n], 3)} {word} {n}" for n in names
            )

        share = lot / self.gained[main.name]
        gain = f"{main.change(lot)} of {main.name}"
        if self._beside:
            gain += f", together with {amounts(self.gained, self._beside, 'of', share)},"
        costs = amounts(self.paid, [n for n in self.paid if n not in self._minor], "in", share)
        sentence = f"In total, each {gain} cost {costs}."
        if self._minor:
            sentence += f" The whole move also cost {amounts(self.paid, self._minor, 'in', 1)}."
        return sentence

    def __str__(self) -> str:
        return " ".join(self.sentences())

    def __repr__(self) -> str:
        return "\n".join([table_text(self._shown()), *self.sentences()])

    def _repr_html_(self) -> str:
        return table_html(self._shown(), *self.sentences())

    def _shown(self) -> pd.DataFrame:
        """The table without the rates, which the sentences give with their units."""
        return self.to_frame().drop(columns="exchange rate")


def summarize(
    start: Solution, end: Solution, wish: Array, scale: Array, scatter: Array | None
) -> Summary:
    """The move from start to end. `wish` is for objectives that are all minimised."""
    problem = start.problem
    names = problem.names
    size = np.abs(end.f - start.f).tolist()
    move = equality_of(problem, scale).move(start.minimised, end.minimised)
    order = np.argsort(-np.abs(move), kind="stable")  # the largest changes are told first
    better = [j for j in order if move[j] < 0]
    worse = [j for j in order if move[j] > 0]
    main = next(iter([j for j in better if wish[j] < 0] or better), None)

    noise = kind_of(problem).usual_scatter(problem) if scatter is None else scatter / scale
    clear = np.abs(move) > TUNING.clear * noise
    priced = False
    beside, minor = [], []
    if main is not None:
        # A rate is one change over another, so both must stand out from the noise.
        gain = -move[main]
        cost = next(iter([j for j in worse if wish[j] > 0] or worse), main)
        far = gain >= TUNING.far or (move[cost] >= TUNING.far and gain >= TUNING.far / 4)
        priced = bool(far or (clear[main] and clear[cost]))
        beside = [names[j] for j in better if j != main and -move[j] >= TUNING.large * gain]
        minor = [names[j] for j in worse if j != cost and not clear[j] and move[j] < TUNING.far]
    return Summary(
        start,
        end,
        gained={names[j]: size[j] for j in better},
        paid={names[j]: size[j] for j in worse},
        main_gain=None if main is None else names[main],
        exchange_rates={} if main is None else {names[j]: size[j] / size[main] for j in worse},
        angle=_angle(move, wish / scale),
        priced=priced,
        _beside=beside,
        _minor=minor,
    )


def _angle(move: Array, wanted: Array) -> float:
    """The degrees between two directions, or NaN if either is zero."""
    if not move.any() or not wanted.any():
        return np.nan
    cosine = move @ wanted / np.linalg.norm(move) / np.linalg.norm(wanted)
    return float(np.degrees(np.arccos(np.clip(cosine, -1, 1))))


def round_lot(gain: float, reading: Reading) -> float:
    """A round amount near a gain, to quote a rate for: 0.01 of a share, but 100 km."""
    return float(10 ** np.floor(np.log10(gain / reading.per) + 1e-9) * reading.per)


def _closeness(angle: float) -> str:
    if angle < TUNING.closely:
        return "closely"
    if angle < TUNING.roughly:
        return "roughly"
    return "only loosely" if angle < 90 else "not at all"
