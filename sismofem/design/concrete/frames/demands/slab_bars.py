"""The bars of a floor that yield with a beam in hogging, EN 1998-1 5.2.3.3 and 5.4.3.1.1."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ....._types import Bools, Floats, Ints
from .....codes.en1998_1.ductile_beams import FLANGE_REACH
from .....fem.anatomy.outlines import deck_shape
from ....basis.part import Part
from ...slabs.bars import SlabBars
from ...slabs.part import SlabPart
from ..members.spans import Spans

_USUAL_RATIO = 0.002  # about the least steel of a slab's two faces, for one whose bars are not designed
_USUAL_THICKNESS = 0.15  # m, for a diaphragm that is given none
_ACROSS = (np.arange(8) + 0.5) / 4 - 1  # where the flange is sampled, from one edge to the other
_LEVEL = 0.01  # m


def slab_bars(beams: Spans, done: Sequence[Part]) -> Floats:
    """By beam, at its heavier end. NaN where the model has no floor beside it."""
    if beams.job.slab_bars is not None:
        return np.full(len(beams), beams.job.slab_bars)
    found = np.full(len(beams), np.nan)
    for rows, thickness, steel in (*_in_decks(beams), *_in_meshed_slabs(beams, done)):
        found[rows] = np.nan_to_num(found[rows]) + _over_flange(steel, thickness)
    for rows, steel in _in_bare_diaphragms(beams, has_none=~(found > 0)):
        found[rows] = _over_flange(steel, _USUAL_THICKNESS)
    return found


def _over_flange(steel: Floats, thickness: float) -> Floats:
    sample_width = 2 * FLANGE_REACH * thickness / len(_ACROSS)
    return sample_width * steel.sum(axis=2).max(axis=1, initial=0)


def _in_bare_diaphragms(beams: Spans, has_none: Bools) -> Iterator[tuple[Ints, Floats]]:
    """Those of its beams that no floor of known thickness is beside, and the steel a metre at their flange points."""
    anatomy = beams.job.anatomy
    floor_of_ends = anatomy.layout.floor_of[beams.ends]
    for diaphragm in anatomy.slabs.diaphragms.each if has_none.any() else ():
        rows = np.flatnonzero(has_none & (floor_of_ends == diaphragm.floor).all(axis=1))
        points = _flange_points(beams, rows, _USUAL_THICKNESS)
        inside = shapely.contains_xy(diaphragm.shape, points[..., 0], points[..., 1])
        yield rows, _USUAL_RATIO * _USUAL_THICKNESS * inside


def _flange_points(beams: Spans, rows: Ints, thickness: float) -> Floats:
    """(rows, 2 ends, samples, 3), on both sides of the web at each hinge."""
    inwards = beams.faces + np.minimum(beams.h / 2, beams.length / 20)[:, None]
    hinges = beams.points + (inwards * [1, -1])[..., None] * beams.axes[:, None, 0]
    offsets = np.sign(_ACROSS) * beams.b[rows, None] / 2 + FLANGE_REACH * thickness * _ACROSS
    aside = offsets[..., None] * beams.axes[rows, None, 1]
    return hinges[rows, :, None] + aside[:, None]


def _in_decks(beams: Spans) -> Iterator[tuple[Ints, float, Floats]]:
    """The beams of each, its thickness, and its steel a metre at their flange points."""
    for deck in beams.job.structure.data.decks:
        if deck.thickness:
            rows = np.flatnonzero(np.abs(beams.points[..., 2] - deck.z).max(axis=1) < _LEVEL)
            points = _flange_points(beams, rows, deck.thickness)
            inside = shapely.contains_xy(deck_shape(deck, beams.job.anatomy.origin), points[..., 0], points[..., 1])
            yield rows, deck.thickness, _USUAL_RATIO * deck.thickness * inside


def _in_meshed_slabs(beams: Spans, done: Sequence[Part]) -> Iterator[tuple[Ints, float, Floats]]:
    for bars in (each.bars for part in done if isinstance(part, SlabPart) for each in part.slabs):
        slab = bars.slab
        touches = np.isin(beams.joints, beams.meetings.joint[slab.nodes]).any(axis=1)
        is_in_its_plane = np.abs(beams.axes[:, 0] @ slab.axes[2]) < 0.05
        rows = np.flatnonzero(touches & is_in_its_plane)
        if len(rows):
            thickness = max(slab.builds[build].topping for build in np.unique(slab.build))
            by_axis = _steel_at(bars, _flange_points(beams, rows, thickness))
            along = np.square(slab.flat(beams.axes[rows, 0]))
            yield rows, thickness, np.einsum("besa,ba->bes", by_axis, along)


def _steel_at(bars: SlabBars, points: Floats) -> Floats:
    """(..., 2 axes): m² a metre in both faces together, and none off the slab."""
    slab, steel = bars.slab, np.zeros((points.size // 3, 2))
    places = shapely.points(slab.flat(points.reshape(-1, 3)))
    point, shell = shapely.STRtree(shapely.polygons(slab.corners)).query(places, "intersects")
    np.maximum.at(steel, point, bars.provided[shell].sum(axis=2))
    return steel.reshape(*points.shape[:-1], 2)
