"""Concrete, steel and formwork, from the solids and from the bars that were checked.

A column counts from floor to floor, less the slab at its head. A beam counts its whole section between the columns,
walls and girders that carry it. Slabs count their whole outline, so what they have within a beam is taken from them.
"""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ....._types import Floats
from .....fem.anatomy.labels import largest, matches
from ....basis.part import Part
from ....basis.quantities import Item
from ....basis.settings import STEEL_DENSITY, bar_area
from ..bars.records import Anchors, BeamBars, ColumnBars, Laps
from ..check import beam_fit
from ..check.anchorage import Bond
from ..check.beam_strength import AT_ENDS, CagedBeams
from ..check.column_strength import CagedColumns
from ..demands.beams import MIDDLE, Beams
from ..members.beam_lines import walls_beside
from ..members.joints import Joints
from ..members.spans import Spans
from .drawings import hoop_length

_FLOOR_ZONE = 0.6  # m about a column's head, in which a slab is looked for


def beam_items(spans: Spans, beams: Beams, steel: Floats, slabs: Sequence[Part]) -> list[Item]:
    concrete, in_slab, formwork = _beam_solids(spans, beams)
    with_slabs = {item.storey for part in slabs for item in part.items if item.kind == "slabs" and item.concrete}
    items = []
    for row, storey in enumerate(spans.storeys):
        # A raft, or a slab that is counted in another storey, keeps its concrete.
        from_slab = in_slab[row] if storey in with_slabs else 0.0
        items.append(Item("beams", storey, concrete[row] - in_slab[row] + from_slab, steel[row], formwork[row]))
        if from_slab:
            items.append(Item("slabs", storey, concrete=-from_slab))
    return items


def _beam_solids(spans: Spans, beams: Beams) -> tuple[Floats, Floats, Floats]:
    """The concrete of each span, the part of it that a slab also counts, and its formwork."""
    slabs, width = spans.job.anatomy.slabs, beams.b + beams.flange
    plans = _beam_plans(spans, beams)
    areas = shapely.area(plans)
    slope = np.linalg.norm(spans.axes[:, 0, :2], axis=1)
    length = areas / (width * slope)
    concrete = spans.area * length

    levels = spans.points[..., 2].mean(axis=1)
    in_slab = np.array([slabs.concrete_within(*each) for each in zip(plans, levels, beams.h, strict=True)])
    below_slab = beams.h - in_slab / np.maximum(areas, 1e-9)
    is_flat = beams.h <= spans.meetings.slab[spans.ends].min(axis=1) + 1e-6
    formwork = np.where(is_flat, 0, (width + 2 * below_slab) * length)
    return concrete, np.minimum(in_slab, concrete), formwork


def _beam_plans(spans: Spans, beams: Beams) -> np.ndarray:
    """Between the faces of its columns, less any walls and any girders that carry it."""
    whole = _between_faces(spans, beams)
    plans = whole.copy()
    nodes = spans.nodes
    on_wall = np.unique(nodes.row[spans.meetings.on_wall[nodes.node]])
    asked, footprints = walls_beside(spans, plans[on_wall], on_wall)
    for row, footprint in zip(on_wall[asked], footprints, strict=True):
        plans[row] = plans[row].difference(footprint)
    for row, girder in _on_girders(spans, beams):
        plans[row] = plans[row].difference(whole[girder])
    return plans


def _between_faces(spans: Spans, beams: Beams) -> np.ndarray:
    first_node = spans.points[:, :1, :2]
    along = spans.axes[:, None, 0, :2]
    ends = first_node + beams.faces[..., None] * along

    sideways = spans.in_plan[:, [1, 0]] * [-1, 1]
    half_width = (beams.b + beams.flange) / 2
    aside = sideways * half_width[:, None]
    left = ends + aside[:, None]
    right = ends - aside[:, None]
    return shapely.polygons(np.concatenate([left, right[:, ::-1]], axis=1))


def _on_girders(spans: Spans, beams: Beams) -> Iterator[tuple[int, int]]:
    """The rows of each beam and of a girder that carries it."""
    girders, places = np.nonzero(beams.carried.force > 0)
    joints = beams.carried.joint[girders, places]
    carrying = set(zip(girders.tolist(), joints.tolist(), strict=True))
    asked, at = matches(spans.nodes.joint, joints)
    for number, row in zip(asked, spans.nodes.row[at], strict=True):
        if (row, joints[number]) not in carrying:
            yield row, girders[number]


def beam_steel(spans: Spans, caged: CagedBeams, bars: BeamBars) -> Floats:
    return STEEL_DENSITY * (_volume_of_bars(spans, caged, bars) + _volume_of_stirrups(spans, caged, bars))


def _volume_of_bars(spans: Spans, caged: CagedBeams, bars: BeamBars) -> Floats:
    beams = caged.beams
    ends = caged.figures.take(AT_ENDS)
    through = caged.figures.area[:, [MIDDLE]]
    anchorage = beam_fit.top_bond(beams, caged.figures).anchorage
    in_span = through * (beams.clear[:, None] + bars.laps.length)

    over_supports = (ends.area - through) * bars.cut_off
    in_supports = ends.area * _beyond_faces(spans, caged, bars.anchors, anchorage)
    in_next_spans = _without_partner(beams, ends.top, ends.bottom) * anchorage
    slanting = np.sqrt(2) * (beams.h[:, None] - 2 * ends.inset)
    diagonals = 2 * bars.diagonals.area * (slanting + 2 * anchorage)
    at_ends = over_supports + in_supports + in_next_spans + diagonals
    return in_span[:, 0] + at_ends.sum(axis=1)


def _volume_of_stirrups(spans: Spans, caged: CagedBeams, bars: BeamBars) -> Floats:
    beams, cage = caged.beams, caged.figures
    middle = beams.clear - 2 * beams.hoop_reach
    zones = np.column_stack([beams.hoop_reach, middle, beams.hoop_reach])
    sets = np.ceil(zones / cage.spacing - 1e-6).sum(axis=1) + 1
    sets += _more_along_lap(bars.laps.length, bars.laps.spacing, cage.spacing[:, [MIDDLE]])

    hangers = bars.hangers.number * bar_area(bars.hangers.diameter)
    area = sets * cage.leg[:, 0] + hangers.sum(axis=1)
    one_set = [hoop_length(shape, own[0]) for shape, own in zip(spans.shapes, bars.cages, strict=True)]
    return area * one_set


def _beyond_faces(spans: Spans, caged: CagedBeams, anchors: Anchors, anchorage: Floats) -> Floats:
    """(n, 2 ends): how far the bars go. In a support that is not known, they are given an anchorage length."""
    beams = caged.beams
    ends = beam_fit.bar_ends(beams, caged.figures.take(AT_ENDS))
    straight = np.where(anchors.tail > 0, ends.before_bend, ends.embedded)
    in_known = np.minimum(straight, anchorage) + anchors.tail
    in_unknown = anchorage * beams.supported
    ending = np.where(ends.when, in_known, in_unknown)
    return np.where(beams.continues, spans.solid_faces, ending)


def _without_partner(beams: Beams, top: Floats, bottom: Floats) -> Floats:
    """(n, 2 ends): the area of the bars that the next span does not take on, and that are anchored in it."""
    joined = np.flatnonzero(beams.following >= 0)
    after = beams.following[joined]
    alone = np.zeros(top.shape)
    for face in (top, bottom):
        beyond = np.zeros(top.shape)
        beyond[joined, 1], beyond[after, 0] = face[after, 0], face[joined, 1]
        alone += np.maximum(face - beyond, 0)
    return alone * beams.continues


def _more_along_lap(length: Floats, spacing: Floats, usual: Floats) -> Floats:
    return np.ceil(length * (1 / spacing - 1 / usual) - 1e-6)[:, 0]


def column_solids(spans: Spans, caged: CagedColumns) -> tuple[Floats, Floats]:
    """The concrete and the formwork of each span."""
    columns, slabs = caged.columns, spans.job.anatomy.slabs
    in_slab = np.zeros(len(spans))
    for row, (member, span) in enumerate(zip(spans.members, spans.spans, strict=True)):
        if spans.upright[row] and span is member.spans[-1]:
            in_slab[row] = slabs.concrete_within(span.footprint(1), span.points[1, 2], _FLOOR_ZONE)
    concrete = np.maximum(spans.area * spans.length - in_slab, 0)
    return concrete, columns.nominal_web.perimeter[:, 0] * columns.height


def column_steel(joints: Joints, caged: CagedColumns, bars: ColumnBars) -> Floats:
    spans, columns = joints.columns, caged.columns
    cage = caged.figures.take(np.s_[:, 0])
    anchorage = Bond.at_yield(cage.thickest[:, None], columns.grades).anchorage[:, 0]
    length = spans.length + bars.laps.length[:, 0] + bars.anchors.tail[:, 0]
    of_bars = cage.area * length + _anchored_beyond(joints, cage.area) * anchorage

    one_set = [hoop_length(shape, own[0]) for shape, own in zip(columns.shapes, bars.cages, strict=True)]
    of_stirrups = _column_stirrups(spans, caged, bars.laps) * one_set * cage.leg
    return STEEL_DENSITY * (of_bars + of_stirrups)


def _anchored_beyond(joints: Joints, area: Floats) -> Floats:
    """The bars that the next column does not take on, and all those of a brace. A footing counts its own starters."""
    feet = joints.of_columns[::2]
    heads = joints.of_columns[1::2]
    under = largest(joints.size + 1, heads, area, empty=0)[feet]
    over = largest(joints.size + 1, feet, area, empty=0)[heads]
    at_foot = np.where(under > 0, np.maximum(area - under, 0), 0)
    at_head = np.where(over > 0, np.maximum(area - over, 0), 0)
    return np.where(joints.columns.upright, at_foot + at_head, 2 * area)


def _column_stirrups(spans: Spans, caged: CagedColumns, laps: Laps) -> Floats:
    """How many sets, through the joints and along the lap."""
    columns = caged.columns
    at_ends, in_middle = np.hsplit(caged.figures.spacing, 2)
    middle = np.maximum(columns.height - 2 * columns.end_zone, 0)[:, None]
    ends = spans.length[:, None] - middle
    usual = np.ceil(ends / at_ends - 1e-6) + np.ceil(middle / in_middle - 1e-6)

    lapped_middle = np.minimum(laps.length, middle)
    lapped_ends = laps.length - lapped_middle
    more_in_middle = _more_along_lap(lapped_middle, laps.spacing, in_middle)
    more_at_ends = _more_along_lap(lapped_ends, np.minimum(laps.spacing, at_ends), at_ends)
    return usual[:, 0] + more_in_middle + more_at_ends
