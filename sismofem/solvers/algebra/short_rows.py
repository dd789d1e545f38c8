"""Eliminating the short rows that a factor begins with, from a list of where each product goes.

Members bring thousands of rows of a few terms each, on which a general factorisation spends its time finding places.
Consecutive rows that end in the same columns, their *tail*, form a group. Its products are summed before they are sent.
"""

from typing import NamedTuple

import numpy as np

from ..._types import Floats, Ints
from .compiled_matrix import Rows, places_in
from .kernels import inner, keep_scalar, kernel
from .lanes import LANES, add_times, load, store, zeros
from .lent import Indices

_SHORT = 64  # terms


class Schedule(NamedTuple):
    rows: int
    groups: Indices  # the first row of each, and then ``rows``
    targets: Indices  # for each group, and each pair of terms in its tail: the place of the term that they change
    products: Floats  # scratch for those of one group


NO_SCHEDULE = Schedule(0, np.zeros(1, np.uint32), np.zeros(0, np.uint32), np.zeros(0))


def schedule(pattern: Rows) -> Schedule:
    start = pattern.start.astype(np.int64)
    groups = _groups(start, pattern.column)
    last_rows = groups[1:] - 1
    tail_starts, tail_stops = start[last_rows] + 1, start[last_rows + 1]
    firsts = _ranges(tail_starts, tail_stops)
    stops = tail_stops.repeat(tail_stops - tail_starts)
    seconds = _ranges(firsts, stops)
    targets = places_in(pattern, pattern.column[firsts].repeat(stops - firsts), pattern.column[seconds])
    return Schedule(
        rows=int(groups[-1]),
        groups=groups.astype(np.uint32),
        targets=targets.astype(np.uint32),
        products=np.zeros(_SHORT * _SHORT // 2 + LANES),
    )


def _groups(start: Ints, column: Indices) -> Ints:
    """They end before the first long row, and before the last few, past which a row of lanes could not be read."""
    lengths = np.diff(start)
    size = len(lengths)
    row = np.arange(size - 1)
    leads_to_next = column[start[row] + 1] == row + 1
    joins_next = leads_to_next & (lengths[row] == lengths[row + 1] + 1)
    firsts = np.flatnonzero(np.append(True, ~joins_next))
    first_long = int(np.append(lengths > _SHORT, True).argmax())
    return firsts[firsts <= max(min(first_long, size - LANES), 0)]


def _ranges(starts: Ints, stops: Ints) -> Ints:
    """All the ranges, end to end."""
    counts = stops - starts
    before = counts.cumsum() - counts
    return np.arange(counts.sum()) + (starts - before).repeat(counts)


@kernel
def eliminate(L: Rows, plan: Schedule) -> None:
    """Factorise the plan's rows, and take their part from all the others."""
    value, targets, products = L.value, plan.targets, plan.products
    done = 0
    for group in range(len(plan.groups) - 1):
        first, stop = plan.groups[group], plan.groups[group + 1]
        _factorise_group(L, first, stop)
        count = _multiply_tails(L, first, stop, products)
        for n in range(count):
            keep_scalar()
            value[targets[done + n]] -= products[n]
        done += count


@inner
def _factorise_group(L: Rows, first: int, stop: int) -> None:
    """Within a group, the rest of a row from column j onwards lies over the whole of row j."""
    value = L.value
    for k in range(first, stop):
        diagonal, end = L.start[k], L.start[k + 1]
        inverse = 1 / value[diagonal]
        for j in range(k + 1, stop):
            source, target = diagonal + j - k, L.start[j]
            weight = value[source] * inverse
            for n in range(end - source):
                keep_scalar()
                value[target + n] -= weight * value[source + n]
        for p in range(diagonal + 1, end):
            keep_scalar()
            value[p] *= inverse


@inner
def _multiply_tails(L: Rows, first: int, stop: int, products: Floats) -> int:
    """The upper triangle of Σ d·t·tᵀ over the group's tails t, row after row. Returns how many terms it has."""
    value, count = L.value, 0
    tail = L.start[stop] - L.start[stop - 1] - 1
    for left in range(tail, 0, -1):
        for offset in range(0, left, LANES):
            sums = zeros()
            for k in range(first, stop):
                lead = L.start[k + 1] - left
                sums = add_times(sums, value[lead] * value[L.start[k]], load(value, lead + offset))
            store(products, count + offset, sums)  # Lanes past the row's end are overwritten, or never read.
        count += left
    return count
