"""Numbers, lists and tables as a person reads them."""

import html
import math
import re
import sys
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from moakit.support.checks import Array

PER_HOUR = {  # of each unit of time
    **dict.fromkeys(["s", "sec", "secs", "second", "seconds", "sek", "sekunden", "segundos"], 3600),
    **dict.fromkeys(["min", "mins", "minute", "minutes", "minuten", "minutos"], 60),
    **dict.fromkeys(["h", "hr", "hrs", "hour", "hours", "std", "stunden", "horas"], 1),
}
PLAINLY = {"−": "-", "–": "-", "≤": "<=", "≥": ">=", "×": "x", "·": "*", "√": "sqrt "}
PLAINLY |= {"→": "->", "←": "<-"}
LONG = 3  # hours; a shorter time is as easy to read in its own unit


def printable(text: str) -> str:
    """`text` with what the output cannot encode spelt plainly, as a Windows code page needs."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def spelt(character: str) -> str:
        for form in (character, unicodedata.normalize("NFKD", character)[0]):  # é, then e
            if form.encode(encoding, "ignore").decode(encoding) == form:
                return form
        name = unicodedata.name(character, "").lower()
        if name.startswith("greek"):
            return name.split()[-1].replace("lamda", "lambda")
        is_picture = unicodedata.category(character) in ("So", "Mn")
        return PLAINLY.get(character, "" if is_picture else "?")

    return text if text.isascii() else "".join(map(spelt, text))


def number(value: float, digits: int = 4) -> str:
    """About `digits` significant digits, with every digit before the point kept.

    >>> [number(v) for v in (397320.0, 2230.44, 14.0, 0.372323718, 1e-17)]
    ['397,320', '2,230', '14', '0.3723', '1e-17']
    """
    if math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:,.{digits}g}"  # adding zero turns -0 into 0


def short(value: float, digits: int = 9) -> str:
    """A number for an axis, where there is little room. A round one loses no digit.

    >>> [short(value) for value in (2.4e9, 1_250_000, 30_000, 0.1 + 0.2)]
    ['2.4 bn', '1.25 M', '30,000', '0.3']
    """
    for size, name in (1e12, "tn"), (1e9, "bn"), (1e6, "M"):
        if size <= abs(value) < 1000 * size:
            return f"{number(value / size, digits)} {name}"
    return number(value, digits)


def column(values: Array) -> list[str]:
    """Numbers with the same decimals: three digits, or enough to show how they differ.

    >>> column(np.array([61.532, 64.9])), column(np.array([2193.4, 2597.1]))
    (['61.5', '64.9'], ['2,193', '2,597'])
    >>> column(np.array([1000.02, 1000.07])), column(np.array([0.002, 3, 5000]))
    (['1,000.020', '1,000.070'], ['0.002', '3', '5,000'])
    """
    sizes = np.abs(values)
    largest = sizes.max()
    is_extreme = largest > 0 and not 1e-4 <= largest < 1e15
    is_lopsided = sizes.min() > 0 and np.median(sizes) < largest / 100
    if is_extreme or is_lopsided or not np.isfinite(largest):
        return [number(value, 3) for value in values]
    step = largest / 100
    if np.ptp(values) > 1e-10 * largest:
        step = min(step, np.ptp(values) / 10)
    decimals = max(0, -math.floor(math.log10(step or 1)))
    if (np.abs(sizes - sizes.round()) <= 1e-12 * largest).all():
        decimals = 0
    return [f"{round(value, decimals) + 0.0:,.{decimals}f}" for value in values.tolist()]


def readable_unit(unit: str, size: float) -> tuple[str, float]:
    """The unit in which to show values of this size, and how many of `unit` make one of it.

    >>> readable_unit("s", 286_200), readable_unit("s", 90), readable_unit("km", 1e6)
    (('h', 3600), ('s', 1), ('km', 1))
    """
    per_hour = PER_HOUR.get(unit, 1)
    return ("h", per_hour) if per_hour > 1 and abs(size) >= LONG * per_hour else (unit, 1)


def clock_time(minutes: float) -> str:
    """Minutes since midnight as a time of day, to the nearest minute.

    >>> clock_time(510.2), clock_time(1440), clock_time(1500)
    ('08:30', '24:00', '01:00')
    """
    minutes = round(minutes)
    return "{:02}:{:02}".format(*divmod(minutes % 1440 if minutes > 1440 else minutes, 60))


def joined(words: Iterable[str]) -> str:
    """A list as in a sentence.

    >>> joined(["distance", "time", "balance"])
    'distance, time and balance'
    """
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def counted(count: int, noun: str) -> str:
    """A count of something whose plural ends in s.

    >>> counted(1, "step"), counted(1200, "step")
    ('1 step', '1,200 steps')
    """
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def some_of(words: list[str]) -> str:
    """A list as in a sentence, cut short if it is long.

    >>> some_of(list("abcdefghi"))
    'a, b, c, d, e, f and 3 more'
    """
    return joined(words if len(words) <= 8 else [*words[:6], f"{len(words) - 6:,} more"])


def caption(labels: Mapping[str, Any], most: int = 6) -> str:
    """Labels in a line.

    >>> caption({"model": "Lark", "colour": "", "seats": 5})
    'model: Lark, seats: 5'
    """
    texts = {name: "" if pd.isna(value) is True else str(value) for name, value in labels.items()}
    parts = [f"{name}: {text[:60]}{'…' * (len(text) > 60)}" for name, text in texts.items() if text]
    return ", ".join(parts[:most] + ["…"] * (len(parts) > most))


def decision(x: Array | Mapping[Any, Any]) -> str:
    """A decision for a message: exact, so that it can be pasted, unless it is long."""
    first = dict(list(x.items())[:30]) if isinstance(x, Mapping) else x[:30].tolist()
    text = str(first)
    return f"x = {text}" if len(x) <= 30 else f"x = {text[:-1]}, …{text[-1]}"


def without_addresses(text: str) -> str:
    """Text about objects, without the addresses that differ in each process.

    >>> without_addresses("<function steel at 0x7f3a2c>")
    '<function steel>'
    """
    return re.sub(r" at 0x[0-9a-fA-F]+", "", text)


def table_text(frame: pd.DataFrame) -> str:
    return frame.to_string(float_format=number, na_rep="", max_rows=30)


def table_html(frame: pd.DataFrame, *sentences: str) -> str:
    """A small table for Jupyter, with sentences under it. Names from users stay text."""
    table = frame.to_html(float_format=number, na_rep="", max_rows=30, border=0, escape=True)
    notes = "".join(f"<p>{html.escape(sentence)}</p>" for sentence in sentences)
    # These classes keep MathJax from typesetting what stands between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{notes}</div>'
