"""Trials that a tuning tool marks as pruned or failed. Their values are not final."""

import numpy as np
import pandas as pd

from moakit.files.sheet import Sheet, key
from moakit.support.checks import Array
from moakit.support.text import joined

TITLES = {"state", "status", "trialstate", "trialstatus"}
UNFINISHED = {"pruned", "fail", "failed", "running", "waiting", "abandoned", "earlystopped"}
UNFINISHED |= {"candidate", "staged", "pending", "paused", "error", "crashed", "killed"}


def unfinished(sheet: Sheet, objectives: list[int]) -> tuple[Array, str]:
    """Which rows are marked so, and words such as "PRUNED in the column 'state'"."""
    for j, title in enumerate(sheet.header):
        if key(title) in TITLES and j not in objectives:
            cells = pd.Series(sheet.columns[j]).astype(str)
            states = [s for s in cells.unique() if key(str(s).rpartition(".")[2]) in UNFINISHED]
            if states:
                return cells.isin(states).to_numpy(), f"{joined(states)} in the column {title!r}"
    return np.zeros(len(sheet.row_numbers), bool), ""
