"""Keeping read-only arrays read-only in a copy, or in another process."""

from typing import Any, TypeAlias

import numpy as np

from moakit.support.checks import Array

State: TypeAlias = tuple[dict[str, Any], list[bool]]


class StaysFrozen:
    """A base for objects that hold read-only arrays, alone or in tuples.

    pickle and deepcopy make every array writeable. To numba that is another type, so a worker
    process would compile each kernel again.
    """

    def __getstate__(self) -> State:
        return vars(self), [array.flags.writeable for array in _arrays(vars(self))]

    def __setstate__(self, state: State) -> None:
        attributes, were_writeable = state
        vars(self).update(attributes)
        for array, was_writeable in zip(_arrays(attributes), were_writeable, strict=True):
            if not was_writeable:
                array.flags.writeable = False


def _arrays(attributes: dict[str, Any]) -> list[Array]:
    groups = [held if isinstance(held, tuple) else (held,) for held in attributes.values()]
    return [item for group in groups for item in group if isinstance(item, np.ndarray)]
