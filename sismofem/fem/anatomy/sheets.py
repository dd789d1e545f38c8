"""Weightless membranes that stand for a floor or a roof."""

import numpy as np

from ..._types import Bools
from ..frozen import Frozen
from .thresholds import STEEPEST_ROOF


def loose_sheets(structure: Frozen) -> Bools:
    """By shell: it is one, and has a corner that no member holds up.

    The real slab holds that corner by bending, so its in-plane forces must not be found to buckle it.
    """
    shells = structure.shells
    is_membrane = np.array([shell.bending == 0 for shell in structure.data.shells], dtype=bool)
    is_sheet = is_membrane & (shells.density == 0)
    if not is_sheet.any():
        return is_sheet
    slope = np.linalg.norm(shells.axes[:, 2, :2], axis=1)
    is_sheet &= slope < STEEPEST_ROOF

    is_held = np.append(structure.fixed[:, 2], True)  # The last stands for a triangle's missing corner.
    is_held[structure.frames.nodes] = True
    is_held[shells.nodes[~is_sheet]] = True
    return is_sheet & ~is_held[shells.nodes].all(axis=1)
