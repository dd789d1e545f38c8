"""Concrete, steel and formwork, from the solids and the bars. What a slab or a column counts is not counted again."""

from __future__ import annotations

from collections.abc import Iterator
from math import cos
from typing import Any

import numpy as np
import shapely

from .....codes.en1992 import walls as ec2
from .....fem.anatomy.walls.strips import Strip
from ....basis.job import Job
from ....basis.quantities import Item
from ....basis.settings import STEEL_DENSITY, Settings, bar_area
from ...plates import with_laps
from ..bars import HORIZONTAL, LINKS, BeamCage, Boundary, Cage, Zone
from ..check.detailing import lap_length
from ..check.section import CheckedLeg
from ..demands.coupling import Lintel

_HOOK = 10  # diameters, at each end of a hoop or a tie
_INTO_PIERS = 1.5  # anchorage lengths, at each end of a coupling beam's bars


def leg_items(job: Job, checked: CheckedLeg) -> Iterator[Item]:
    leg, pier = checked.leg, checked.leg.pier
    in_ends = job.anatomy.walls.boundary_columns
    own = {column.member for column in leg.columns}
    others = [each for each in leg.standing.columns if each not in own and each not in in_ends]
    footprints = [column.spans[0].footprint(0) for column in others]
    for number, (strip, cage) in enumerate(zip(leg.strips, checked.cages, strict=True)):
        is_web = number < len(leg.webs)
        shape = strip.shape.difference(shapely.union_all(footprints)) if is_web and footprints else strip.shape
        # Each storey gives up the whole slab at its head.
        concrete = shape.area * pier.height - _in_slabs(job, shape, pier.bottom + pier.height / 4, pier.top)
        if is_web:
            sides = 2 * shape.area / strip.thickness + strip.thickness * (2 - 2 * sum(strip.butts))
        else:
            sides = 2 * (strip.length + strip.thickness)
        steel = _steel_volume(strip, cage, pier.height, leg.grade, is_web) * STEEL_DENSITY
        yield Item("walls" if is_web else "columns", pier.storey, concrete, steel, sides * pier.height)


def _in_slabs(job: Job, shape: shapely.Geometry, bottom: float, top: float) -> float:
    return job.anatomy.slabs.concrete_within(shape, (bottom + top) / 2, top - bottom)


def _steel_volume(strip: Strip, cage: Cage, height: float, grade: Settings, is_web: bool) -> float:
    volume = _vertical_volume(cage, height, grade)
    volume += sum(_hoop_volume(end, height, grade) for end in cage.ends)
    if is_web:
        volume += height * (_horizontal_volume(strip, cage, grade) + _tie_volume(strip, cage, grade))
        volume += _inclined_volume(strip, cage, grade)
        volume += sum(_zone_volume(zone, strip, cage, grade) for zone in cage.zones)
    return volume


def _vertical_volume(cage: Cage, height: float, grade: Settings) -> float:
    """With a lap in every bar."""
    sizes, counts = np.unique(cage.bars[:, 2], return_counts=True)
    laps = np.array([lap_length(size, grade) for size in sizes.tolist()])
    areas = counts * bar_area(sizes)
    return float(areas @ (height + laps))


def _hoop_volume(end: Boundary, height: float, grade: Settings) -> float:
    diameter, spacing = end.hoops
    count = height / spacing
    if end.lap_spacing is not None:
        lap = lap_length(end.diameter, grade)
        count += lap / end.lap_spacing - lap / spacing
    pieces = end.legs + end.rows - 3  # one hoop, and the ties
    hooks = 2 * _HOOK * diameter * pieces
    return float(count * bar_area(diameter) * (end.hoop_length + hooks))


def _horizontal_volume(strip: Strip, cage: Cage, grade: Settings) -> float:
    """In a metre of height, closed round each end."""
    diameter = cage.horizontal.diameter
    of_face = with_laps(grade, diameter, strip.web)
    of_end = strip.thickness + lap_length(diameter, grade)
    return float(cage.horizontal.area * 2 * (of_face + of_end))


def _tie_volume(strip: Strip, cage: Cage, grade: Settings) -> float:
    """In a metre of height, between the boundary elements."""
    in_a_square_metre: float = ec2.TIES_A_SQUARE_METRE
    if 2 * cage.web.area > ec2.TIED_LIKE_A_COLUMN * strip.thickness:
        in_a_square_metre = 1 / (cage.web.spacing * cage.horizontal.spacing)
    in_hoops = sum(end.length for end in cage.ends)
    open_length = max(strip.length - in_hoops, 0)
    return in_a_square_metre * open_length * _link_volume(min(grade.hoops), strip)


def _inclined_volume(strip: Strip, cage: Cage, grade: Settings) -> float:
    if not cage.inclined.number:
        return 0.0
    length = 2 * grade.anchorage(cage.inclined.diameter) + strip.web / 2
    return float(cage.inclined.area * length)


def _link_volume(diameter: float, strip: Strip) -> float:
    return float(bar_area(diameter)) * (strip.thickness + 2 * _HOOK * diameter)


def _zone_volume(zone: Zone, strip: Strip, cage: Cage, grade: Settings) -> float:
    """What it adds to the meshes. The bars of a vertical one are counted with the rest."""
    length, height, size = zone.end - zone.start, zone.top - zone.bottom, zone.bars.diameter
    if zone.kind == HORIZONTAL:
        lapped = zone.bars.area * (length + 2 * grade.anchorage(size))
        return 2 * height * (lapped - cage.horizontal.area * length)
    if zone.kind == LINKS:
        return length * height / zone.bars.spacing**2 * _link_volume(size, strip)
    if 2 * zone.bars.area > ec2.TIED_LIKE_A_COLUMN * strip.thickness:
        ties = length * height / (zone.bars.spacing * cage.horizontal.spacing)
        return ties * _link_volume(min(grade.hoops), strip)
    return 0.0


def beam_item(job: Job, lintel: Lintel, cage: BeamCage) -> Item:
    b, h, span = lintel.b, lintel.h, lintel.span
    in_slabs = _in_slabs(job, lintel.beam.line.shape, *lintel.beam.levels)
    steel = _beam_steel(lintel, cage) * STEEL_DENSITY
    formwork = (2 * h + b) * span
    return Item("coupling beams", lintel.beam.piece.storey, b * h * span - in_slabs, steel, formwork)


def _beam_steel(lintel: Lintel, cage: BeamCage) -> float:
    """Its volume."""

    def in_both_piers(diameter: Any) -> Any:
        return 2 * _INTO_PIERS * lintel.grade.anchorage(diameter)

    def hoop_length(perimeter: float, diameter: float) -> float:
        return perimeter + 2 * _HOOK * diameter

    diameters = cage.bars[:, 2]
    volume = float(bar_area(diameters) @ (lintel.span + in_both_piers(diameters)))
    round_the_beam = 2 * (lintel.b + lintel.h - 4 * cage.cover)
    volume += cage.links.area * lintel.span * hoop_length(round_the_beam, cage.links.diameter)
    if cage.diagonals is None:
        return volume

    bars, slope, side, hoops = cage.diagonals
    length = lintel.span / cos(slope) + in_both_piers(bars.diameter)
    in_a_metre = bars.area + hoops.area * hoop_length(4 * side, hoops.diameter)
    return volume + 2 * length * in_a_metre
