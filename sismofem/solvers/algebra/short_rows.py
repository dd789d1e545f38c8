"""Eliminating the short rows that a factor begins with, from a list of where each product goes.

Members bring thousands of rows of a few terms each, on which a general factorisation spends its time finding places.
"""

from typing import NamedTuple

import numpy as np

from .compiled_matrix import Rows
from .kernels import kernel
from .lent import Indices

_SHORT = 64  # terms


class Schedule(NamedTuple):
    rows: int
    targets: (
        Indices  # for each row, and each pair of its terms off the diagonal: the place of the term that they change
    )


NO_SCHEDULE = Schedule(0, np.zeros(0, np.uint32))


def schedule(pattern: Rows) -> Schedule:
    start, column = pattern.start.astype(np.int64), pattern.column.astype(np.int64)
    lengths = np.diff(start)
    size, count = len(lengths), int(np.append(lengths > _SHORT, True).argmax())
    row = np.repeat(np.arange(size), lengths)
    terms = np.flatnonzero((row < count) & (column != row))
    repeats = start[row[terms] + 1] - terms
    first = terms.repeat(repeats)
    second = first + np.arange(len(first)) - (repeats.cumsum() - repeats).repeat(repeats)
    return Schedule(
        count, np.searchsorted(row * size + column, column[first] * size + column[second]).astype(np.uint32)
    )


@kernel
def eliminate(L: Rows, plan: Schedule) -> None:
    """Factorise the plan's rows, and take their part from all the others."""
    value, targets, done = L.value, plan.targets, 0
    for k in range(plan.rows):
        diagonal, stop = L.start[k], L.start[k + 1]
        inverse = 1 / value[diagonal]
        for p in range(diagonal + 1, stop):
            weight = value[p] * inverse
            for q in range(stop - p):
                value[targets[done + q]] -= weight * value[p + q]
            value[p], done = weight, done + stop - p
