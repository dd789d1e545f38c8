"""The boundary elements of a ductile wall, EN 1998-1 5.4.3.4.2."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....._types import Floats
from .....codes.en1992.materials import STEEL_E
from .....codes.en1998_1 import ductile_beams, ductile_columns, local_ductility
from .....codes.en1998_1 import walls as ec8
from .....errors import Note
from .....fem.anatomy.walls.strips import Strip
from ....basis.settings import Settings, bar_area
from ..bars import Boundary, Cage, plan_bars
from ..demands.legs import Leg
from . import rules
from .bending import Outline, Whole
from .context import Context
from .tally import Tally

_FACING = 0.1  # the cosine from which an end of a strip faces the compressed edge


class Squeeze(NamedTuple):
    """The compressed zone at failure, when a section bends towards one of its edges."""

    towards: Floats
    edge: float
    depth: float  # xu
    size: float  # of the section that way
    needed: float  # α·ωwd


class Hinging(NamedTuple):
    """Of a section that must be confined."""

    curvature: float  # μφ
    squeezes: list[Squeeze]
    combination: str


def hinging(
    context: Context, legs: Sequence[Leg], outline: Outline, cages: Sequence[Cage], whole: Whole
) -> Hinging | None:
    job, seismic = context.job, context.job.forces.seismic
    leg = next((leg for leg in legs if leg.confined_share), None)
    worst = int(np.where(seismic, whole.compression, -np.inf).argmax())
    if leg is None or not (leg.is_high or leg.is_column or whole.nu[worst] > ec8.LIGHTLY_LOADED):
        return None
    relief = 1.0 if leg.is_column else whole.least_overstrength
    if (hinge := context.hinges.get(leg.standing.root)) is not None:
        relief = min(relief, float(hinge.overstrength[seismic].min()))
    curvature = float(job.curvature_ductility(job.q0 / relief))
    zones = squeezes(outline.strips, cages, float(whole.compression[worst]), curvature, outline.grade)
    return Hinging(curvature, zones, job.forces.names[worst])


def squeezes(
    strips: Sequence[Strip], cages: Sequence[Cage], compression: float, curvature: float, grade: Settings
) -> list[Squeeze]:
    """For each way that a leg points. The cores balance the axial force and all bars but those of the compressed ends.

    That is (5.21) in a rectangle. In a flanged section it finds the deep zone that the flange's bars cause in a stem.
    """
    fcd, fyd = grade.fcd(True), grade.fyd(True)
    cores = np.zeros(len(strips))  # the concrete within the hoops
    meshes = np.zeros(len(strips))  # the vertical steel of the webs
    for n, (strip, cage) in enumerate(zip(strips, cages, strict=True)):
        core_width = 2 * cage.reach + min(grade.hoops)
        cores[n] = core_width * strip.length
        if not cage.is_held_throughout:
            meshes[n] = 2 * cage.web.area * strip.length
    points, diameters = plan_bars(strips, cages)
    areas = bar_area(diameters)
    corners = np.array([strip.corners for strip in strips])

    found = []
    for towards in _directions(strips):
        reach = corners @ towards
        edge, size = reach.max(), np.ptp(reach)
        first = edge - reach.max(axis=1)  # the depths that each strip spans
        last = edge - reach.min(axis=1)

        past_middle = points @ towards - (edge - size / 2)
        in_near_half = np.clip(past_middle / 1e-3 + 0.5, 0, 1)  # A bar on the middle counts by half.
        meshes_in_near_half = _shares_within(size / 2, first, last) @ meshes
        in_near_ends = areas @ in_near_half - meshes_in_near_half
        unbalanced = max(areas.sum() - 2 * in_near_ends, 0)
        force = compression + fyd * unbalanced

        depths = np.sort(np.append(first, last))
        thrusts = _shares_within(depths[:, None], first, last) @ cores * fcd
        depth = float(np.interp(force, thrusts, depths))
        needed = local_ductility.confinement_needed(curvature, depth / size, fyd, width_over_core=1.0)
        found.append(Squeeze(towards, edge, depth, size, float(needed)))
    return found


def _shares_within(depth: Floats | float, first: Floats, last: Floats) -> Floats:
    """How much of each strip lies within a depth of the compressed edge."""
    return np.clip((depth - first) / (last - first), 0, 1)


def _directions(strips: Sequence[Strip]) -> list[Floats]:
    found: list[Floats] = []
    for strip in strips:
        if all(abs(strip.across @ known) > 1e-3 for known in found):
            found += [strip.along, -strip.along]
    return found


class Need(NamedTuple):
    """At one end of a strip."""

    confinement: float  # α·ωwd
    past_spalling: float  # the length of the strip that strains past 0.0035
    least_length: float
    squeeze: Squeeze | None

    @property
    def length(self) -> float:
        return max(self.past_spalling, self.least_length)


def least_length(leg: Leg, number: int, side: int) -> float:
    """A column in the end of a web counts towards it."""
    strip, column = leg.strips[number], leg.column_at(number, side)
    if leg.acts_as_column(number):
        return strip.length
    least = float(ec8.least_confined_length(strip.web, strip.thickness))
    return least if column is None else max(least - column.length, 0.0)


def need_at(leg: Leg, number: int, side: int, zones: Sequence[Squeeze], provided: float) -> Need:
    """Where α·ωwd = ``provided``. A flange that must be confined is so throughout."""
    strip = leg.strips[number]
    point, outwards = strip.ends[side], (2 * side - 1) * strip.along
    confinement, length, governing = 0.0, 0.0, None
    for zone in zones:
        needed = leg.confined_share * zone.needed
        reach = ec8.confined_length(zone.depth, max(provided, needed))
        below_edge = zone.edge - point @ zone.towards - abs(strip.across @ zone.towards) * strip.thickness / 2
        facing = float(outwards @ zone.towards)
        if below_edge < reach - 1e-9 and (facing > _FACING or (facing > -_FACING and needed > 0)):
            length = max(length, min((reach - below_edge) / max(facing, 1e-9), strip.length))
            if needed >= confinement:
                confinement, governing = needed, zone
    return Need(confinement, length, least_length(leg, number, side), governing)


def confinement(end: Boundary, grade: Settings) -> tuple[float, float]:
    """α and ωwd."""
    b0, h0 = end.core
    in_section = local_ductility.effectiveness_in_section(_squared_gaps(end), b0, h0)
    along = local_ductility.effectiveness_along(end.hoops.spacing, b0, h0)
    volume_ratio = end.hoop_length * end.hoops.area / (b0 * h0)
    return float(in_section * along), float(volume_ratio * grade.fyd(True) / grade.fcd(True))


def _squared_gaps(end: Boundary) -> float:
    along, across = end.pitches
    return 2 * (end.length * along + end.width * across)


def provided_at(cage: Cage, side: int, grade: Settings) -> float:
    """α·ωwd."""
    end = cage.boundary_at(side)
    alpha, omega = (0.0, 0.0) if end is None else confinement(end, grade)
    return alpha * omega


def check_boundaries(
    tally: Tally, leg: Leg, number: int, cage: Cage, hinge: Hinging | None, section: Sequence[Strip]
) -> None:
    strip = leg.strips[number]
    for side in (0, 1):
        where = Note("Leg {number}, end {end}", number=number + 1, end=side + 1)
        end = cage.boundary_at(side)
        is_hidden = end is None and leg.column_at(number, side) is not None
        if leg.is_ductile and not is_hidden and (leg.is_critical or end is not None):
            length = least_length(leg, number, side) if end is None else end.length
            tally.add(rules.BOUNDARY_STEEL, ec8.LEAST_IN_BOUNDARY, cage.ratio_near(strip, side, length), where=where)
        if leg.is_critical and end is not None and end.lap_spacing is not None:
            _check_laps(tally, strip, end, end.lap_spacing, where)
        if hinge is None or not leg.confined_share:
            continue
        need = need_at(leg, number, side, hinge.squeezes, provided_at(cage, side, leg.grade))
        if need.length > 0:
            _check_confinement(tally, leg, strip, end, need, hinge, where)
        if leg.is_critical and not leg.is_column and not _is_braced(strip, side, section):
            web = leg.webs[min(number, len(leg.webs) - 1)]
            least = ec8.least_boundary_thickness(need.length, web.web, strip.thickness, leg.standing.free_height)
            tally.add(rules.BOUNDARY_THICKNESS, least, strip.thickness, where=where)


def _check_laps(tally: Tally, strip: Strip, end: Boundary, spacing: float, where: str) -> None:
    side = min(strip.thickness, strip.length)
    tally.add(rules.LAP_HOOPS, spacing, ductile_beams.spacing_at_laps(side), {"t": side}, where)
    needed = ductile_columns.leg_at_laps(spacing, end.diameter)
    tally.add(rules.LAP_LEG, needed, bar_area(end.hoops.diameter), {"s": spacing, "Ø": end.diameter}, where)


def _check_confinement(
    tally: Tally, leg: Leg, strip: Strip, end: Boundary | None, need: Need, hinge: Hinging, where: str
) -> None:
    grade, high, zone = leg.grade, leg.is_high, need.squeeze
    terms = {"share": leg.confined_share, "μφ": hinge.curvature, "εsy_d": grade.fyd(True) / STEEL_E}
    terms |= {"xu": 0.0, "lw": strip.web} if zone is None else {"xu": zone.depth, "lw": zone.size}
    alpha, omega = (0.0, 0.0) if end is None else confinement(end, grade)
    if not alpha * omega:
        credit = local_ductility.UNCONFINED
        tally.add(rules.UNCONFINED, need.confinement + credit, credit, terms, where, hinge.combination)
    if end is None:
        tally.add(rules.HELD_BARS, strip.length, ductile_columns.between_held_bars(high), where=where)
        return

    b0, h0 = end.core
    hoops = {"Σl": end.hoop_length, "Asw": bar_area(end.hoops.diameter), "s": end.hoops.spacing, "b0": b0, "h0": h0}
    hoops |= {"fyd": grade.fyd(True), "fcd": grade.fcd(True)}
    if alpha * omega:
        terms |= hoops | {"Σbi2": _squared_gaps(end)}
        tally.add(rules.CONFINEMENT, need.confinement, alpha * omega, terms, where, hinge.combination)
    tally.add(rules.LEAST_HOOPS, ductile_columns.least_confinement(True, high), omega, hoops, where)
    widest = ductile_columns.hoop_spacing(min(b0, h0), end.diameter, high)
    tally.add(rules.HOOP_SPACING, end.hoops.spacing, widest, where=where)
    tally.add(rules.HELD_BARS, max(end.pitches), ductile_columns.between_held_bars(high), where=where)
    lengths = {"past_spalling": need.past_spalling, "lc_min": need.least_length, "whole": strip.length}
    confined = strip.length if len(end.sides) == 2 else end.length
    tally.add(rules.BOUNDARY_LENGTH, min(need.length, strip.length), confined, lengths, where, hinge.combination)


def _is_braced(strip: Strip, side: int, section: Sequence[Strip]) -> bool:
    """Whether a flange or a column keeps this end from buckling, 5.4.3.4.2(11)."""
    if strip.butts[side]:
        return True
    for other in section:
        for point in other.ends[list(other.butts)] if other is not strip else ():
            is_near = np.linalg.norm(point - strip.ends[side]) < 2 * strip.thickness
            if is_near and strip.holds(point) and not other.is_parallel(strip.along):
                return True
    return False
