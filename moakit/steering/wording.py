"""Amounts and rates in words.

Names are the user's, and may be singular or plural, or no noun at all. So a name never opens a
sentence, follows a number, or has a verb that must agree with it.
"""

import math

from moakit.core.objective import Reading
from moakit.core.problem import BaseProblem
from moakit.support.text import number, short


def figure(reading: Reading, size: float, digits: int = 3) -> str:
    """A difference without its unit. Millions and more are short.

    >>> [figure(Reading("cost", "€", 1), size) for size in (0.01234, 80_012.3, 999_999_999)]
    ['0.0123', '80,012', '1 bn']
    >>> figure(Reading("cost", "€", 1), 404e6, digits=2)
    '400 M'
    """
    size /= reading.per
    return short(rounded(size, digits)) if size >= 1e6 else number(size, digits)


def amount(reading: Reading, size: float, digits: int = 3) -> str:
    """A difference with its unit. From 60 % to 65 % is 5 points, and not 5 %."""
    if reading.unit == "%":
        return reading.change(size, digits)
    return f"{figure(reading, size, digits)} {reading.unit}".rstrip()


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def round_lot(gain: float, reading: Reading) -> float:
    """A round amount near a gain, to quote a rate for: 0.01 of a share, but 100 km."""
    return float(10.0 ** math.floor(math.log10(gain / reading.per) + 1e-9) * reading.per)


def per(reading: Reading, lot: float) -> str:
    """What a rate is for.

    >>> per(Reading("punctuality", "%", 1), 1), per(Reading("distance", "km", 1), 100)
    ('per point', 'per 100 km')
    >>> per(Reading("vans", "", 1), 1), per(Reading("f1", "", 1), 0.1)
    ('per unit', 'per 0.1 units')
    """
    text = amount(reading, lot)
    if lot == reading.per:
        return f"per {text.removeprefix('1').strip() or 'unit'}"
    return f"per {text}" if reading.unit else f"per {text} units"


def named(problem: BaseProblem, reading: Reading, size: str) -> str:
    """An amount that says which objective it is of: "40 €", or "9 km in distance"."""
    units = [objective.unit for objective in problem.objectives]
    unit_says_which = reading.unit not in ("", "%") and units.count(reading.unit) == 1
    return size if unit_says_which else f"{size} in {reading.name}"


def costs(problem: BaseProblem, reading: Reading, loss: str) -> str:
    """A loss as a verb: "costs 40 €", or without a unit "worsens f2 by 0.1"."""
    if not reading.unit:
        return f"worsens {reading.name} by {loss}"
    return f"costs {named(problem, reading, loss)}"


def nothing_better(is_proven: bool) -> str:
    return "nothing is better" if is_proven else "nothing better was found"
