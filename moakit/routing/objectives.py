"""The objectives of a routing problem. Each is a sum of five measures of a plan, at some rates."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from moakit.core.objective import Objective
from moakit.routing.evaluation import MEASURES
from moakit.routing.instance import Instance
from moakit.support import checks
from moakit.support.checks import Array
from moakit.support.errors import InputError

NAMES = (*MEASURES, "punctuality")


@dataclass(frozen=True)
class Tariff:
    """An objective of your own for `VRPTW`, such as money or CO₂. Less of it is better.

    Args:
        rates: what one unit of each measure adds. The measures are `distance`, `time`,
            `vehicles`, `inefficiency` and `balance`, in the instance's own units.

    >>> import moakit as mk
    >>> cost = Tariff("cost", {"distance": 0.4, "vehicles": 90}, unit="€")
    >>> problem = mk.VRPTW(mk.load_instance("island8"), objectives=["distance", "vehicles", cost])
    >>> plan = problem.from_routes([[1, 2, 3], [4, 5], [6, 7, 8]])
    >>> plan["cost"] == 0.4 * plan["distance"] + 90 * 3
    True
    """

    name: str
    rates: Mapping[str, float]
    unit: str = ""

    def __post_init__(self) -> None:
        Objective(self.name, self.unit)  # which checks both
        if self.name in NAMES:
            raise InputError(f"{self.name!r} is taken. Give the tariff a name of its own.")
        given = checks.by_name(self.rates)
        if given is None:
            raise InputError(
                f"The rates of {self.name!r} must be a dict such as {{'distance': 0.4}}, not "
                f"{self.rates!r}."
            )
        if "punctuality" in given:
            raise InputError(
                "A tariff adds up what is bad, so give a rate for 'inefficiency'. That is the "
                "share of punctuality that is lost: one point of it is 0.01."
            )
        rates = {}
        for measure, rate in given.items():
            checks.position(measure, MEASURES, "measure")
            rates[measure] = checks.positive(rate, f"The rate of {measure!r}", or_zero=True)
        if not any(rates.values()):
            raise InputError(f"{self.name!r} needs a rate above 0 for at least one measure.")
        object.__setattr__(self, "rates", rates)

    def __hash__(self) -> int:
        return hash((self.name, self.unit))


class Formula(NamedTuple):
    """An objective's value is constant + rates @ measures."""

    objective: Objective
    rates: Array
    constant: float = 0.0


def chosen_objectives(objectives: Iterable[str | Tariff] | None) -> tuple[str | Tariff, ...]:
    """What the user gave as `objectives=`, checked."""
    if objectives is None:
        return MEASURES
    if isinstance(objectives, str | Tariff):
        return (objectives,)
    is_list = isinstance(objectives, Iterable) and not isinstance(objectives, Mapping)
    chosen: tuple[Any, ...] = tuple(objectives) if is_list else (objectives,)
    for one in chosen:
        if not isinstance(one, str | Tariff):
            raise InputError(
                f"objectives takes a list of names and Tariffs, not {type(one).__name__}. For "
                "money or CO₂, write Tariff('cost', {'distance': 0.4, 'vehicles': 90}). Any other "
                "function of a plan needs a Problem of its own, on a Permutation."
            )
    return chosen


def formula_of(chosen: str | Tariff, instance: Instance) -> Formula:
    if isinstance(chosen, Tariff):
        rates = checks.vector(chosen.rates, MEASURES, "rates")
        return Formula(Objective(chosen.name, chosen.unit), rates)
    checks.position(chosen, NAMES)
    if chosen == "punctuality":
        rates = checks.vector({"inefficiency": -100}, MEASURES, "rates")
        return Formula(Objective(chosen, "%", maximize=True), rates, 100.0)
    lengths = dict.fromkeys(["distance", "balance"], instance.distance_unit)
    unit = (lengths | {"time": instance.time_unit}).get(chosen, "")
    return Formula(Objective(chosen, unit), 1.0 * np.equal(MEASURES, chosen))
