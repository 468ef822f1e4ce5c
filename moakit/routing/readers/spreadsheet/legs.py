"""The distances and travel times between a spreadsheet's rows, and whether they fit together."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from moakit.routing.readers.spreadsheet.headers import MINUTES, minutes_in
from moakit.routing.readers.spreadsheet.questions import Questions
from moakit.support.checks import Array, position
from moakit.support.errors import InputError
from moakit.support.text import number

EARTH = 6371.0088  # its mean radius in km
KM = {"km": 1.0, "mi": 1.609344, "mile": 1.609344, "miles": 1.609344}  # in one of each unit
KM |= dict.fromkeys(["m", "meter", "meters", "metre", "metres"], 0.001)
WORDS = {"s": "seconds", "min": "minutes", "h": "hours"}

SLOWEST, USUAL, FASTEST = 2.5, 35, 150  # km/h: from a walk to a motorway
SAMPLE = 200  # rows of a matrix
DETOUR = 100  # roads that are so many times as long as the crow's way are in metres


def checked_units(units: Mapping[str, str] | None) -> dict[str, str]:
    """The argument `units` of `read_instance`."""
    if not isinstance(units, Mapping | None):
        raise InputError(f"units must be a dict such as {{'travel_time': 'h'}}, not {units!r}.")
    for what, unit in (units or {}).items():
        position(what, ["time", "travel_time", "distance"], "entry of units=")
        position(unit, list(KM if what == "distance" else MINUTES), f"unit of {what}")
    return dict(units or {})


@dataclass(frozen=True)
class Matrix:
    """`unit` is empty if nothing states it."""

    values: Array
    unit: str = ""

    def in_km(self, unit: str) -> "Matrix":
        return Matrix(self.values * KM[unit], "km")

    def in_time_of(self, minutes: float | None) -> "Matrix":
        """Counted in a unit of so many minutes, if both units are known."""
        size = minutes_in(self.unit)
        return replace(self, values=self.values * (size / minutes)) if size and minutes else self


def great_circles(degrees: Array) -> Array:
    """The haversine formula, in km."""
    longitude, latitude = np.radians(degrees).T
    north = np.sin((latitude[:, None] - latitude) / 2) ** 2
    east = np.sin((longitude[:, None] - longitude) / 2) ** 2
    half_chord = np.sqrt(north + np.outer(np.cos(latitude), np.cos(latitude)) * east)
    return np.asarray(2 * EARTH * np.arcsin(np.minimum(half_chord, 1)))


def usual_ratio(a: Array, b: Array) -> float:
    """The median of a / b over the ways that have both. Of a large matrix, a sample will do."""
    every = len(a) // SAMPLE + 1
    a, b = a[::every], b[::every]
    both = (a > 0) & (b > 0)
    return float(np.median(a[both] / b[both])) if both.any() else np.nan


def check_lengths(distance: Array, degrees: Array, questions: Questions) -> str:
    """The likely unit of a matrix of roads between these places. Any but km is a doubt."""
    detour = usual_ratio(distance[:SAMPLE, :SAMPLE], great_circles(degrees[:SAMPLE]))
    if not detour > DETOUR:
        return "km"
    questions.doubt(
        f"The distances were read in km, but are {number(detour, 2)} times as long as the crow "
        "flies. Are they in metres?",
        units={"distance": "m"},
    )
    return "m"


def check_speed(distance: Matrix, times: Matrix, minutes: float, questions: Questions) -> None:
    """Doubt travel times that no van drives. They are counted in a unit of so many `minutes`."""
    lengths = [distance.unit.lower()] if distance.unit.lower() in KM else ["km", "m"]
    per_unit_of_time = usual_ratio(distance.values, times.values)

    def speed(length: str, size: float) -> float:
        return 60 * per_unit_of_time * KM[length] / size

    if np.isnan(per_unit_of_time) or any(is_driven(speed(unit, minutes)) for unit in lengths):
        return
    if_so = "" if len(lengths) == 1 else "If the distances are in km, then "
    said = f"{if_so}{'a' if if_so else 'A'} usual trip is driven at "
    said += f"{number(speed(lengths[0], minutes), 2)} km/h."

    stated = minutes_in(times.unit) or minutes  # the values were turned from this unit
    guesses = itertools.product(lengths, WORDS)
    speeds = {guess: speed(guess[0], minutes * MINUTES[guess[1]] / stated) for guess in guesses}
    length, time = min(speeds, key=lambda guess: abs(np.log(speeds[guess] / USUAL)))
    if not is_driven(speeds[length, time]):
        questions.doubt(f"{said} Check the units of the distances and the travel times.")
        return
    units = {"travel_time": time} | ({"distance": length} if length != lengths[0] else {})
    also = ", and the distances in metres" * ("distance" in units)
    questions.doubt(f"{said} Are the travel times in {WORDS[time]}{also}?", units=units)


def check_given_speed(speed: float, unit: str, questions: Questions) -> None:
    """Doubt a `speed` that no van drives, in that unit of distance per hour."""
    if unit.lower() not in KM or is_driven(kmh := speed * KM[unit.lower()]):
        return
    said = f"The speed is in {unit} per hour, so it is {number(kmh, 2)} km/h."
    for meant, factor in [("km/h", 1), ("km a minute", 60), ("metres an hour", 0.001)]:
        if is_driven(speed * factor):
            per_hour = float(f"{speed * factor / KM[unit.lower()]:.6g}")
            questions.doubt(f"{said} Did you mean {speed:g} {meant}?", speed=per_hour)
            return
    questions.doubt(f"{said} No van drives so.")


def is_driven(kmh: float) -> bool:
    return SLOWEST <= kmh <= FASTEST
