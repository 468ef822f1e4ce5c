"""Controls for JupyterLab: the explorer, and a teaching widget for each idea of the course.

Each teaching widget has a static twin of the same name in `moakit.plot`.
"""

from moakit.widgets.explorer import Explorer
from moakit.widgets.teaching import (
    dominance,
    generation,
    genes,
    nautilus,
    nondominated_share,
    objective_step,
    tchebycheff,
    weight_step,
    weighted_sum,
)

__all__ = [
    "Explorer",
    "dominance",
    "generation",
    "genes",
    "nautilus",
    "nondominated_share",
    "objective_step",
    "tchebycheff",
    "weight_step",
    "weighted_sum",
]
