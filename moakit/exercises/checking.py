"""Judging an answer, and the tools that checkers are made of.

A checker takes the answer and raises `Mistake` if it is wrong; a failed assert, or returning
False, will do too. Most need one call:
`compare_values` for a calculation by hand, or `compare_function` for code.
"""

import copy
import html
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from moakit.support.checks import position
from moakit.support.errors import InputError
from moakit.support.text import printable

Checker: TypeAlias = Callable[[Any], bool | None]
Function: TypeAlias = Callable[..., Any]

EXACT = 1e-6  # a tolerance for values that come out even, and so need no rounding
CHECKERS: dict[str, tuple[Checker, str]] = {}
LOOKS = {"right": ("✅", "#009E73"), "wrong": ("❌", "#D55E00"), "unattempted": ("✏️", "#999999")}


class Mistake(Exception):
    """The answer is wrong. The message speaks to the student."""


class Unattempted(Exception):
    """The answer still has its placeholder."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """How an answer fared. It is true if the answer is right."""

    status: Literal["right", "wrong", "unattempted"]
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return printable(f"{LOOKS[self.status][0]} {self.message}").lstrip()

    def _repr_html_(self) -> str:
        style = f"border-left: 4px solid {LOOKS[self.status][1]}; padding: 4px 10px"
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="{style}; white-space: pre-wrap">'
            f"{LOOKS[self.status][0]} {html.escape(self.message)}</div>"
        )


def check(name: str, answer: Any) -> Verdict:
    """Judge the answer to an exercise. A wrong answer gets a reply, never an exception."""
    position(name, list(CHECKERS), "exercise")
    checker, moral = CHECKERS[name]
    try:
        begun = isinstance(answer, Mapping) and not all(map(_has_placeholder, answer.values()))
        if answer is None or (_has_placeholder(answer) and not begun):
            raise Unattempted("Replace each ... with your answer, and run the cell again.")
        if (outcome := checker(answer)) is not None and not outcome:
            raise Mistake()
    except Unattempted as blank:
        return Verdict("unattempted", f"Not {'finished' if begun else 'attempted'} yet. {blank}")
    except (Mistake, AssertionError) as mistake:
        return Verdict("wrong", f"Not yet. {mistake}".strip())
    return Verdict("right", f"Right. {moral}".strip())


def exercise(name: str, moral: str = "") -> Callable[[Checker], Checker]:
    """Register a checker. `moral` is what a right answer gets to read."""

    def register(checker: Checker) -> Checker:
        if name in CHECKERS and CHECKERS[name][0].__module__ != checker.__module__:
            raise InputError(f"Another exercise is called {name!r}. Choose a new name.")
        CHECKERS[name] = checker, moral  # running a cell again replaces its checker
        return checker

    return register


def compare_values(
    answer: Any,
    right: Mapping[str, Any],
    typical: Iterable[tuple[str, Any, str]] = (),
    *,
    tolerance: float = 0.005,
) -> None:
    """Check a dict of values worked by hand, without giving the right ones away.

    Args:
        typical: for each typical mistake, the key, the value that it leads to, and advice.
        tolerance: relative, so that three significant digits will do.
    """
    if not isinstance(answer, Mapping) or set(answer) != set(right):
        raise Mistake(f"The answer should be a dict with the keys {', '.join(map(repr, right))}.")
    blank = [key for key in right if _has_placeholder(answer[key])]
    wrong = [k for k in right if k not in blank and not same(answer[k], right[k], tolerance)]
    if blank and not wrong:
        raise Unattempted(f"What you have is right. Now fill in {blank[0]!r}.")
    if not wrong:
        return
    key, value = wrong[0], answer[wrong[0]]
    known = (why for at, slip, why in typical if at == key and same(value, slip, tolerance))
    advice = next(known, slip_of_form(value, right[key]) or "The hint shows how to begin.")
    score = f"{len(right) - len(wrong) - len(blank)} of {len(right)} are right."
    raise Mistake(f"{score} Look again at {key!r}, where you have {show(value)}. {advice}")


def compare_function(
    answer: Any,
    right: Function,
    cases: Sequence[tuple[Any, ...]],
    typical: Iterable[tuple[Function, str]] = (),
    *,
    tolerance: float = EXACT,
    within: float = 1e-9,
) -> None:
    """Check a function against the right one, on each tuple of arguments in `cases`.

    Args:
        cases: the simplest first, since the first that fails is shown.
        typical: functions that make a typical mistake, each with advice. An answer that
            behaves like one of them in all the cases gets that advice.
        tolerance, within: how far a result may be off, as a share of it and as an amount.
    """
    results = [attempt(answer, *case) for case in cases]
    for case, found in zip(cases, results, strict=True):
        wanted = right(*copy.deepcopy(case))
        if same(found, wanted, tolerance, within):
            continue
        known = (
            why
            for slip, why in typical
            if all(
                same(result, slip(*copy.deepcopy(arguments)), tolerance, within)
                for result, arguments in zip(results, cases, strict=True)
            )
        )
        advice = next(known, _slip_of_code(found, wanted, case) or "Try that case by hand.")
        raise Mistake(
            f"{call_text(answer, case)} gave {show(found)}, but should give {show(wanted)}.\n"
            f"{advice}"
        )


def attempt(function: Any, *arguments: Any) -> Any:
    """Call a student's function on copies of the arguments, and explain it if that fails."""
    if not callable(function):
        raise Mistake("Pass the function itself to check, by its name and without brackets.")
    given = copy.deepcopy(arguments)
    try:
        result = function(*given)
    except KeyboardInterrupt:
        raise Mistake(
            f"{call_text(function, arguments)} was interrupted. If it has a while loop, does each "
            "round bring the end nearer?"
        ) from None
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)[1:]
        own = [frame for frame in frames if frame.filename == frames[0].filename and frame.line]
        place = f"\nThat was in the line: {own[-1].line}" if own else ""
        kind = type(error).__name__
        raise Mistake(f"{call_text(function, arguments)} raised {kind}: {error}{place}") from None
    if result is None:
        raise Mistake(
            f"{call_text(function, arguments)} returned nothing. Every way through it must end "
            "in a return; print only shows a value."
        )
    if _has_placeholder(result):
        raise Unattempted("Replace the ... with your code, and return the result.")
    for before, after in zip(arguments, given, strict=True):
        if isinstance(before, list | np.ndarray) and show(before, None) != show(after, None):
            raise Mistake(
                f"{call_text(function, arguments)} changed its argument to {show(after)}. "
                "The caller still needs it, so work on a copy."
            )
    return result


def same(found: Any, wanted: Any, tolerance: float = EXACT, within: float = 1e-9) -> bool:
    """Whether two values agree, however each is packed: list, tuple or array."""
    if isinstance(wanted, str) or isinstance(found, str):
        return isinstance(wanted, str) and str(found).strip().lower().startswith(wanted.lower())
    if _is_sequence(wanted):
        return (
            _is_sequence(found)
            and len(found) == len(wanted)
            and all(same(a, b, tolerance, within) for a, b in zip(found, wanted, strict=True))
        )
    try:
        return not _is_sequence(found) and bool(np.isclose(found, wanted, tolerance, within))
    except (TypeError, ValueError):
        return False


def show(value: Any, most: int | None = 120) -> str:
    """A value as a student would type it, cut to `most` characters."""
    if _is_sequence(value):
        text = f"[{', '.join(show(item, None) for item in value)}]"
    elif isinstance(value, float | np.floating):
        text = f"{value:.6g}"
    elif isinstance(value, np.random.Generator):
        text = "rng"
    elif callable(value):
        text = getattr(value, "__name__", "function")
    else:
        text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if most is None or len(text) <= most else f"{text[:most]}…"


def call_text(function: Any, arguments: Iterable[Any]) -> str:
    return f"{show(function)}({', '.join(map(show, arguments))})"


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or bool(getattr(value, "ndim", 0))


def _has_placeholder(value: Any) -> bool:
    if isinstance(value, Mapping | list | tuple):
        items = value.values() if isinstance(value, Mapping) else value
        return any(map(_has_placeholder, items))
    return value is ...


def slip_of_form(found: Any, wanted: Any) -> str:
    """Advice for the slips that any exercise can meet, or "" if `found` shows none of them."""
    if isinstance(wanted, bool) and not isinstance(found, bool | np.bool_):
        return "Write True or False, without quotes."
    is_pair = isinstance(found, tuple) and [type(part) for part in found] == [int, int]
    if is_pair and not _is_sequence(wanted):
        return "A comma makes two values. Write decimals with a point."
    if _is_sequence(wanted) != _is_sequence(found):
        return f"It should be {'a list or an array' if _is_sequence(wanted) else 'a single value'}."
    if isinstance(found, str) and not isinstance(wanted, str):
        return "Write the bare value, with no quotes, unit or percent sign."
    if same(found, wanted, 0.03):
        return "That is close. Check the arithmetic. If you must round, keep at least three digits."
    if isinstance(wanted, float | np.ndarray) and same(found, 100 * wanted, 0.03):
        return "Give it as a fraction, not as a percentage."
    return ""


def _slip_of_code(found: Any, wanted: Any, case: tuple[Any, ...]) -> str:
    """Likewise, for what a function returns."""
    if same(found, wanted, 0.003):
        return "That is close. Use an exact formula, and do not round the result."
    if _is_sequence(wanted) and all(isinstance(item, bool | np.bool_) for item in wanted):
        rows = np.flatnonzero(wanted)
        table = case[0] if case and _is_sequence(case[0]) and len(case[0]) == len(wanted) else None
        if same(found, rows) or (table is not None and same(found, [table[i] for i in rows])):
            return "Those are the right rows. Return True or False for every row instead."
    return slip_of_form(found, wanted)
