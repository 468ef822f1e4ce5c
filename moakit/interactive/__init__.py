"""Three classical ways to ask a decision maker, over the same search that steering uses."""

from moakit.interactive.classification import nimbus
from moakit.interactive.nautilus import Nautilus
from moakit.interactive.reference import reference_point

__all__ = ["Nautilus", "nimbus", "reference_point"]
