"""The forces in pinned piles and in their rigid cap, by struts and ties, as in the Lorca guide."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...._types import Floats
from ....codes.en1990 import GAMMA_G_UNFAVOURABLE
from ..ground import Piling
from ..loads import MOMENTS, N, T
from ..solids import BOTTOM, TOP, Cap, bounds_of
from .pressure import Cells
from .resultants import Loaded
from .sections import Sections

FLATTEST_STRUT = 0.5  # tan θ
LEVER_ARM = 0.85  # z/d
_HUNG = 2 / 3  # of the heaviest pile's load, which the guide hangs from upright bars
_SHEAR_FROM = 0.2  # m outside the members
_QUARTERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 4


def tie_forces(load: Floats | float, offset: Floats, lever: float) -> Floats:
    """Along each axis, at the foot of a strut that rises by ``lever`` over an ``offset`` (..., 2) in plan."""
    return np.asarray(load)[..., None] * np.abs(offset) / lever


def steel_between_bands(band: float, bands: int, free_width: float) -> float:
    """m² a metre: a quarter of the bands' steel, over the width that they leave."""
    return band * bands / 4 / free_width


def struts(cap: Cap) -> tuple[Floats, float]:
    """In plan: from the head of each pile's strut to that pile, and the longest that any pile or member needs.

    A strut rises to the nearest member, a quarter of its size from its centre.
    """
    boxes = np.array([bounds_of(cap.own(foot.footprint)) for foot in cap.feet])
    middles, quarters = boxes.mean(axis=1), np.ptp(boxes, axis=1) / 4
    piles = cap.piles[:, :, None]
    offsets = piles - np.clip(piles, middles - quarters, middles + quarters)
    distances = np.linalg.norm(offsets, axis=-1)  # (piles, piles, members)
    nearest = np.take_along_axis(offsets, distances.argmin(axis=2)[..., None, None], 2)[:, :, 0]
    return nearest, float(max(distances.min(axis=2).max(), distances.min(axis=(0, 1)).max()))


class PileForces(NamedTuple):
    least: Floats  # (piles, combinations), in compression
    most: Floats
    moment: Floats  # (combinations,), in the worst pile
    shear: Floats


def pile_forces_of(loaded: Loaded, cap: Cap, piling: Piling) -> PileForces:
    """A single line of piles takes the moment across it by bending."""
    points = cap.piles.reshape(-1, 2)
    shares = Cells(points, np.ones(cap.count), np.ones(2)).spread()
    axial = np.einsum("pa,eca->epc", shares, loaded.extremes)
    heavier = np.where(loaded.site.situations.unfactored, 1.0, GAMMA_G_UNFAVOURABLE)

    is_single_line = np.array(cap.piles.shape[:2]) == 1
    unheld = np.linalg.norm(loaded.resultant.size[MOMENTS] * is_single_line[:, None], axis=0)
    radii = np.linalg.norm(points, axis=1)
    from_torque = loaded.resultant.size[T] * radii.max() / max(radii @ radii, 1e-9)
    shear = loaded.shear / cap.count + from_torque
    return PileForces(
        least=axial.min(axis=0) + loaded.weights.min() / cap.count,
        most=axial.max(axis=0) + heavier * loaded.weights.max() / cap.count,
        moment=unheld / cap.count + piling._moment(shear),
        shear=shear,
    )


class CapForces(NamedTuple):
    ties: Floats  # (bottom and top, 2 axes, combinations), over one line of piles
    shear: Floats  # (2 axes, combinations), right across it
    hung: Floats  # (combinations,), for each m² of its plan


def cap_forces(loaded: Loaded, cap: Cap, piles: PileForces) -> CapForces:
    """A tie takes the larger of what the struts give, and of the moment across the cap as a beam."""
    ties = np.zeros((2, 2, len(piles.shear)))
    shears = []
    for axis in range(2):
        sections = _as_a_beam(loaded, cap, axis)
        sagging, hogging = sections.moments()
        lines = cap.piles.shape[1 - axis]
        per_moment = 1 / (LEVER_ARM * cap.d * lines)
        from_pushes = _pull_along(cap, axis, piles.most)
        from_uplift = _pull_along(cap, axis, -piles.least)
        ties[BOTTOM, axis] = np.maximum(from_pushes, sagging * per_moment)
        ties[TOP, axis] = np.maximum(from_uplift, hogging * per_moment)
        shears.append(sections.shear(min(cap.d, _SHEAR_FROM)))

    heaviest = piles.most.max(axis=0).clip(min=0)
    area_of_a_pile = cap.area / cap.count
    share_hung = _HUNG if cap.count > 1 else 0.0
    return CapForces(ties=ties, shear=np.array(shears), hung=share_hung * heaviest / area_of_a_pile)


def _pull_along(cap: Cap, axis: int, loads: Floats) -> Floats:
    """In the worst line of piles. The struts on one side of the members add up along it."""
    offsets, _ = struts(cap)
    on_grid = loads.clip(min=0).T.reshape(-1, *cap.piles.shape[:2])
    pulls = tie_forces(on_grid, offsets, LEVER_ARM * cap.d)[..., axis]
    by_side = []
    for side in (1, -1):
        is_on_side = side * offsets[..., axis] > 0
        by_line = np.sum(pulls * is_on_side, axis=1 + axis)
        by_side.append(by_line.max(axis=1))
    return np.maximum(*by_side)


def _as_a_beam(loaded: Loaded, cap: Cap, axis: int) -> Sections:
    """A pile's head is four points, so that it can bend."""
    centres = cap.piles.reshape(-1, 1, 2)
    points = np.vstack(centres + cap.diameter * _QUARTERS)
    size = np.full(2, cap.diameter / 2)
    heads = Cells(points, areas=np.ones(len(points)), size=size)

    # Its own weight presses on the slab, and is held at the heads.
    slab = Cells.of(cap.own_shape, 12)
    both = Cells(
        points=np.vstack([heads.points, slab.points]),
        areas=np.concatenate([heads.areas, slab.areas]),
        size=size,
    )
    held = heads.spread()[:, N]
    pressed = slab.spread()[:, N]
    weight = loaded.weights.max() * np.concatenate([held, -pressed])
    with_each_factor = np.array([[weight], [GAMMA_G_UNFAVOURABLE * weight]])
    return Sections(loaded, axis, supports=heads, extra=with_each_factor, places=both)
