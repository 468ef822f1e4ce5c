"""Numbers, lists and tables as a person reads them."""

import html
import math
from collections.abc import Iterable

import pandas as pd


def number(value: float, digits: int = 4) -> str:
    """About `digits` significant digits, with every digit before the point kept.

    >>> [number(v) for v in (397320.0, 2230.44, 14.0, 0.372323718, 1e-17)]
    ['397,320', '2,230', '14', '0.3723', '1e-17']
    """
    if math.isfinite(value) and 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:,.0f}"
    return f"{value + 0.0:,.{digits}g}"  # adding zero turns -0 into 0


def joined(words: Iterable[str]) -> str:
    """A list as in a sentence.

    >>> joined(["distance", "time", "balance"])
    'distance, time and balance'
    """
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def table_text(frame: pd.DataFrame) -> str:
    return frame.to_string(float_format=number, na_rep="", max_rows=30)


def table_html(frame: pd.DataFrame, *sentences: str) -> str:
    """A small table for Jupyter, with sentences under it. Names from users stay text."""
    table = frame.to_html(float_format=number, na_rep="", max_rows=30, border=0, escape=True)
    notes = "".join(f"<p>{html.escape(sentence)}</p>" for sentence in sentences)
    # These classes keep MathJax from typesetting what stands between two dollar signs.
    return f'<div class="tex2jax_ignore mathjax_ignore">{table}{notes}</div>'
