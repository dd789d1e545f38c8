"""Gathers the shells that need more into rectangles along the strips."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....._types import Bools, Floats, Ints
from .....fem.anatomy.slabs.slab import Slab
from ..bars import Extent

_NEAR = 1e-4  # m


class Run(NamedTuple):
    shells: list[int]
    along: Extent
    across: Extent


def runs(slab: Slab, strip: Ints, build: int, axis: int, short: Bools, gap: float) -> Iterator[Run]:
    """Of the shells that fall ``short`` in one build. Those of a strip within a ``gap`` make one run."""
    own = slab.build == build
    starts, ends = slab.bounds[:, axis].T
    across = slab.bounds[:, 1 - axis]
    for number in np.unique(strip[short & own]):
        in_strip = np.flatnonzero(own & (strip == number))
        for shells in _close_together(in_strip[short[in_strip]], starts, ends, gap):
            start, end = float(starts[shells].min()), float(ends[shells].max())
            is_abreast = (starts[in_strip] < end - _NEAR) & (ends[in_strip] > start + _NEAR)
            sides = across[in_strip[is_abreast]]
            yield Run(shells.tolist(), along=(start, end), across=(float(sides.min()), float(sides.max())))


def _close_together(shells: Ints, starts: Floats, ends: Floats, gap: float) -> list[Ints]:
    ordered = shells[np.argsort(starts[shells], kind="stable")]
    reached = np.maximum.accumulate(ends[ordered])
    gaps = starts[ordered[1:]] - reached[:-1]
    return np.split(ordered, np.flatnonzero(gaps > gap) + 1)
