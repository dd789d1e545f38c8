"""Choosing the diagonal bars of the hinges of class DCH whose shear reverses."""

from collections.abc import Collection

import numpy as np

from .....codes.en1998_1 import ductile_beams
from ....basis.settings import bar_area
from ..bars.records import Cages, Diagonals
from ..check.beam_fit import diagonal_limits
from ..check.beam_strength import AT_ENDS, CagedBeams
from ..check.limits import excess
from ..demands.beams import Beams, is_high

_ROUNDS = 6
_FEWEST = 2
_LET_OUT = 1.03  # Thinner stirrups than those first assumed let the bars out, which adds a little to the shear.


def with_diagonals(beams: Beams, cages: Cages, given: Collection[int]) -> CagedBeams:
    """Diagonals add to the strength of a hinge, and so to its shear, so they are chosen again until they suffice."""
    caged = CagedBeams(beams, cages)
    if not is_high(beams.job):
        return caged
    is_chosen = ~np.isin(np.arange(len(beams)), list(given))[:, None]
    for _ in range(_ROUNDS):
        reversal = caged.reversal
        shear = _LET_OUT * reversal.demand
        is_wanted = is_chosen & reversal.when & (shear > reversal.capacity)
        needed = is_wanted * shear / ductile_beams.shear_with_diagonals(1.0, beams.grades.fyd(True))
        if (needed <= caged.diagonals.area).all():
            break
        diagonals = _lightest(caged, np.maximum(needed, caged.diagonals.area))
        caged = CagedBeams(beams, cages, diagonals)
    return caged


def _lightest(caged: CagedBeams, needed: np.ndarray) -> Diagonals:
    """Of those that fit. ``needed`` is (n, 2 ends)."""
    beams = caged.beams
    diameters = np.array(beams.job.settings.bars)[:, None, None] + np.zeros(needed.shape)
    numbers = np.ceil(needed / bar_area(diameters) - 1e-9)
    options = Diagonals(np.where(needed > 0, np.maximum(numbers, _FEWEST), 0), diameters)
    misses = excess(diagonal_limits(beams, caged.figures.take(AT_ENDS), options))
    best = (options.area + misses).argmin(axis=0)[None]
    return Diagonals(*(np.take_along_axis(values, best, axis=0)[0] for values in options))
