"""An objective: a name, a unit, and whether more is better."""

from collections.abc import Iterable
from dataclasses import dataclass

from moakit.support.errors import InputError
from moakit.support.text import number


@dataclass(frozen=True)
class Objective:
    """One thing to minimise, or with `maximize=True` to maximise.

    >>> Objective("distance", "km").label
    'distance (km)'
    """

    name: str
    unit: str = ""
    maximize: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"An objective needs a name as text, not {self.name!r}.")
        if not isinstance(self.unit, str):
            raise InputError(
                f"The unit of {self.name!r} must be text, not {self.unit!r}. "
                "To maximise it, write maximize=True."
            )

    @property
    def label(self) -> str:
        """The name with its unit, for an axis or a column."""
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def amount(self, value: float, digits: int = 4) -> str:
        """A value with its unit, for a sentence."""
        return f"{number(value, digits)} {self.unit}".rstrip()


def as_objectives(objectives: Iterable[Objective | str]) -> tuple[Objective, ...]:
    """Objectives or plain names as a tuple of objectives, each with a name of its own."""
    if isinstance(objectives, str) or not isinstance(objectives, Iterable):
        raise InputError(f"objectives must be a list such as ['cost', 'mass'], not {objectives!r}.")
    result = tuple(o if isinstance(o, Objective) else Objective(o) for o in objectives)
    if not result:
        raise InputError("A problem needs at least one objective.")
    names = [objective.name for objective in result]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two objectives are called {name!r}. Give each a name of its own.")
    return result
