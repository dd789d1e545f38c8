"""Bearings that nobody has called isolators, such as those under the columns of an imported model."""

from __future__ import annotations

import numpy as np

from ..._types import Bools
from ..frozen import Frozen
from .floors.graph import LINK, LOOSE
from .floors.layout import FloorLayout
from .labels import components, spread
from .thresholds import BEARING, ISOLATED_PERIOD


def sways_on_bearings(structure: Frozen, layout: FloorLayout) -> bool:
    """Whether only short links hold some floors sideways, and they yield or are far softer than any soil."""
    graph = layout.graph
    is_link = graph.kind == LINK
    is_short = is_link & (graph.length < BEARING)
    if not is_short.any():
        return False
    block = components(len(graph), graph.ends[~is_link & (graph.kind != LOOSE)])
    is_loose = (layout.floor_of >= 0) & ~spread(block, graph.sprung)
    for number in np.unique(block[is_loose]):
        is_own = block == number
        leaves_it = is_own[graph.ends].sum(axis=1) == 1
        if _isolate(structure, layout, is_own, is_short & leaves_it):
            return True
    return False


def _isolate(structure: Frozen, layout: FloorLayout, nodes: Bools, edges: Bools) -> bool:
    """Whether the links among these ``edges`` isolate the block of these ``nodes``."""
    links, own = structure.links, layout.graph.source[edges]
    in_plan = links.gauge[own, :2] ** 2
    slides = in_plan.any(axis=1) & layout.graph.bearing[edges]
    yields = links.nonlinear[own] & ~links.damped[own]
    if (slides & yields).any():
        return True

    stiffness = links.linear_stiffness[own] @ in_plan  # along X and Y
    if not stiffness.any():
        return False
    mass = structure.nodal_mass[nodes, :2].sum(axis=0)
    period = 2 * np.pi * np.sqrt(mass[stiffness > 0].sum() / stiffness.sum())
    return bool(period > ISOLATED_PERIOD)
