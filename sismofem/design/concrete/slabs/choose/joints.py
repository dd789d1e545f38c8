"""The bars at columns and at the ends of walls: bands over them, bars through them, and rings of links."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

import numpy as np

from ....._types import Bools, Floats
from .....codes.en1992 import punching, slabs
from .....codes.en1992.shear import MOST_COUNTED_STEEL
from ....basis.settings import Settings, bar_area
from ...plates import lightest, on_sale, rounded_down
from ..bars import TOP, Band, Counted, Rings, SlabBars
from ..check import columns
from ..check.needs import Needs
from ..check.punching import Resistance, fewest_legs, length_at, outermost_ring
from ..demands.controls import Control, Shape
from ..demands.joints import Joints
from .meshes import band_over
from .stock import extra_bars

_FURTHEST = 3.0  # times u1: links are not drawn further out for a joint that fails anyway
_CLOSEST_LEGS = 4  # times the fewest
_THROUGH = 0.012  # m


def with_bars_at_columns(bars: SlabBars, needs: Needs, joints: Joints) -> SlabBars:
    """What 9.4.1 and 9.4.2 ask of a flat slab."""
    zones = columns.zones_at_columns(bars.slab, bars.layer, needs, joints)
    bands = []
    for zone, steel in zip(zones, columns.crossing(bars, zones), strict=True):
        if steel < zone.need:
            bands.append(_band_across(bars, zone, joints.controls[zone.control]))

    through = {}
    for number, control in columns.flat_columns(bars.slab, bars.layer, joints).items():
        missing = slabs.BARS_THROUGH_COLUMN - columns.meshed_through(bars, control)
        if missing > 0 and columns.is_inner(control):
            sizes = on_sale(bars.layer[control.build, 0].grade, _THROUGH)
            through[number] = Counted(missing, sizes[0])
    return replace(bars, bands=(*bars.bands, *bands), through=through)


def _band_across(bars: SlabBars, zone: columns.Zone, control: Control) -> Band:
    """It reaches the control perimeter: both ways over an inner column, and inwards from an edge one."""
    build, axis, face, at, start, end = zone.line
    layer, mesh = bars.layer[build, axis], bars.basic[build, axis, face]
    extra = lightest(zone.need - mesh.area, extra_bars(layer, face, mesh))
    centre = control.face.centroid.coords[0][axis]
    if abs(at - centre) < 1e-3:
        half_side = control.shape.closed / 8
        reach = half_side + punching.BASIC_DISTANCE * layer.d
        along = (centre - reach, centre + reach)
    else:
        along = _inwards(centre, at, layer.d)
    return band_over(layer, build, face, along, (start, end), extra)


def _inwards(centre: float, face: float, d: float) -> tuple[float, float]:
    """From the inner face of an edge column to its control perimeter."""
    far = face + float(np.sign(face - centre)) * punching.BASIC_DISTANCE * d
    return min(face, far), max(face, far)


def with_bars_for_punching(bars: SlabBars, own: Resistance) -> SlabBars:
    """Links come first. vRd,c grows with the bars in tension, so a band of them is added where links are not enough."""
    steel = own.steel(bars)
    failing = own.on_perimeter & (own.stress > own.utmost(own.ratio(steel)))
    by_face = failing.reshape(2, -1, len(steel)).any(axis=1)
    bands = [band for face, control in np.argwhere(by_face).tolist() for band in _over(bars, own, steel, control, face)]
    if bands:
        bars = replace(bars, bands=(*bars.bands, *bands))
        steel = own.steel(bars)

    joints, concrete = own.joints, own.concrete(own.ratio(steel))
    # As far as they can, links also hold the forces of the real drift, which the slab must follow.
    wanted = np.maximum(own.stress, np.minimum(joints.swayed * joints.acts, punching.MOST_WITH_LINKS * concrete))
    rings = {}
    for number in np.flatnonzero(own.on_perimeter & own.takes_links & (wanted > concrete).any(axis=0)).tolist():
        control = joints.controls[number]
        grade = bars.layer[control.build, 0].grade
        rings[number] = _rings(control.shape, wanted[:, number], concrete[:, number], own.fywd[:, number], grade)
    return replace(bars, rings=rings)


def _over(bars: SlabBars, own: Resistance, steel: Floats, control: int, face: int) -> Iterator[Band]:
    """The lightest bars, alike both ways, that are enough, or else that make 2 %."""
    build = int(own.builds[control])
    in_tension = own.face == face  # by case
    if face not in bars.layer[build, 0].faces:
        face = TOP
    there = steel[control, :, face]
    meshes = bars.meshes[build, :, face]
    choices = [extra_bars(bars.layer[build, axis], face, bars.basic[build, axis, face]) for axis in range(2)]
    areas = [[extra.area for extra in each] for each in choices]
    heaviest = [max(each) for each in areas]

    for area in sorted({*areas[0], *areas[1]}):
        totals = meshes + np.minimum(area, heaviest)
        if _is_enough(own, control, in_tension, np.maximum(totals, there)):
            break

    zone = [tuple(extent) for extent in own.zones[control].tolist()]
    for axis in range(2):
        extra = lightest(area - 1e-12, choices[axis])
        if meshes[axis] + extra.area > there[axis]:
            yield band_over(bars.layer[build, axis], build, face, along=zone[axis], across=zone[1 - axis], bars=extra)


def _is_enough(own: Resistance, control: int, cases: Bools, steel: Floats) -> bool:
    """Whether this ``steel`` along each axis holds with links, or is as much as can count."""
    ratio = punching.mean_steel_ratio(*steel / own.depths[control])
    d = own.joints.shape.d[control]
    strength = punching.punching_strength(d, ratio, own.fck[control], own.gamma_c[cases, control])
    if own.takes_links[control]:
        strength = punching.MOST_WITH_LINKS * strength
    return bool(ratio >= MOST_COUNTED_STEEL or (strength >= own.stress[cases, control]).all())


def thicker_bars_may_help(bars: SlabBars, own: Resistance) -> bool:
    """Whether a joint fails that would hold with 2 % of steel."""
    fails = (own.stress > own.utmost(own.ratio(own.steel(bars)))).any(axis=0)
    would_hold = (own.stress <= own.utmost(MOST_COUNTED_STEEL)).all(axis=0)
    return bool((own.on_perimeter & fails & would_hold).any())


def _rings(shape: Shape, stress: Floats, concrete: Floats, fywd: Floats, grade: Settings) -> Rings:
    rings = _rings_to_reach(shape, overstress=float((stress / concrete).max()))
    by_case = punching.ring_steel(stress, concrete, shape.u1, rings.spacing, fywd)
    for_strength = by_case[stress > concrete].max()
    longest_ring = length_at(shape, outermost_ring(rings, shape.d))
    least = punching.least_leg_area(rings.spacing, longest_ring, grade.fck, grade.fyk)
    need = max(for_strength, least)

    # The thinnest legs of which half as many again as the fewest will do.
    fewest = int(fewest_legs(shape, rings))
    thickest = max(*grade.hoops, shape.d / 20)
    for size in on_sale(grade, min(grade.hoops), thickest):
        for_area = need / bar_area(size)
        if for_area <= 1.5 * fewest:
            break
    legs = max(fewest, ceil(for_area))
    return rings._replace(legs=min(legs, _CLOSEST_LEGS * fewest), diameter=size)


def _rings_to_reach(shape: Shape, overstress: float) -> Rings:
    """As far out as the concrete alone is not enough, and with no legs yet."""
    d = shape.d
    spacing = float(rounded_down(punching.RING_SPACING * d, 0.005))
    u_out = shape.u1 * min(overstress, _FURTHEST)
    to_u_out = punching.BASIC_DISTANCE * d + (u_out - shape.u1) / shape.growth
    first = punching.FIRST_RING * d
    last = to_u_out - punching.LAST_RING * d
    gaps = ceil((last - first) / spacing)
    return Rings(number=max(gaps + 1, punching.FEWEST_RINGS), spacing=spacing, legs=0, diameter=0.0)
