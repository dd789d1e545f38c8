"""The checks of a rectangular footing, of a strip, and of a raft that the design lays out."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ...._types import Floats
from ....codes.en1992 import torsion
from ....codes.en1992.anchorage import anchorage_length, bond_strength
from ....codes.en1992.cover import clear_gap
from ....codes.en1992.punching import STEEL_REACH, mean_steel_ratio
from ....codes.en1992.shear import shear_strength_without_stirrups, stirrup_resistance
from ..demands.pressure import Cells
from ..demands.punching import Perimeter, perimeters, through_the_cone
from ..demands.rafts import RaftForces
from ..demands.resultants import Loaded
from ..demands.sections import PadForces
from ..demands.strips import StripForces, WallLoads, metres_of
from ..loads import M2, N, Range
from ..site import Site, footprint_of
from ..solids import BOTTOM, RIGID_LENGTH, RIGID_OVERHANG, TOP, Extra, Pad, Raft, Solid, StripFooting, bounds_of
from . import rules, slab
from .inequality import Inequality
from .seats import punches, seats
from .soil import OnBase, under_rectangle, under_shape


def whole_base(loaded: Loaded) -> Iterator[Inequality]:
    yield from under_shape(loaded.site, OnBase.of(loaded.extremes, loaded.weights), loaded.solid.own_shape)


def check_pad(loaded: Loaded, pad: Pad, forces: PadForces) -> Iterator[Inequality]:
    site = loaded.site
    members = bounds_of(pad.own(footprint_of(pad.feet)))
    stiffened = bounds_of(pad.own(shapely.union_all([load.footprint for load in loaded.loads])))
    overhangs = np.abs(pad.bounds - stiffened).max(axis=0)
    yield Inequality(rules.OVERHANG, overhangs.max().round(3), RIGID_OVERHANG * pad.depth, terms={"h": pad.depth})
    yield Inequality(rules.RIGID, pad.sizes.max(), RIGID_LENGTH, len(pad.feet) > 1)
    shears = forces.shears(pad.d)
    for axis in range(2):
        yield from slab.bending(site, pad, axis, forces.sagging[axis], forces.hogging[axis])
        yield slab.shear(site, pad, axis, shears[axis])
        side = min(float(np.ptp(members[:, axis])), pad.depth)
        yield slab.anchorage_at_edge(site, pad, pad.bottom[axis], forces.pressure, overhangs[axis], side)
    yield from slab.meshes(pad)
    yield from seats(loaded, pad)

    found = perimeters(loaded)
    ratio = mean_steel_ratio(*(bars.area / pad.d for bars in pad.bottom))
    if found:
        yield from punches(loaded, pad, found, _net_shears(loaded, pad, forces, found), np.full(len(found), ratio))


def _net_shears(loaded: Loaded, pad: Pad, forces: PadForces, found: list[Perimeter]) -> Floats:
    """(perimeters, combinations): the load within each, less what the soil carries there, as (6.48) has it."""
    rows = np.array([each.rows[N] for each in found])
    load = loaded.envelope(rows)
    areas = np.array([[each.inside.area] for each in found])
    if len(pad.feet) == 1:  # The pressure under a lone member is at least the mean.
        return load.size * (1 - areas / pad.area)

    cells = Cells.of(pad.own_shape, 20)
    plane_of_pressure = np.linalg.solve(cells.inertia, loaded.rows[: M2 + 1])
    middles = np.array([(1.0, *each.inside.centroid.coords[0]) for each in found])
    on_soil = areas * (middles @ plane_of_pressure)
    linear = loaded.envelope(rows - on_soil)
    by_lifting = areas * forces.shortfall
    net = Range(least=linear.least - by_lifting, most=linear.most + by_lifting)
    return np.minimum(through_the_cone(net, load), load.size)


def gross_shears(loaded: Loaded, found: list[Perimeter]) -> Floats:
    return loaded.envelope(np.array([each.rows[N] for each in found]).reshape(-1, loaded.site.loads.size)).size


def each_metre(site: Site, strip: StripFooting, walls: WallLoads) -> Iterator[Inequality]:
    """The soil under each metre of a strip."""
    metres = metres_of(site, strip, walls)
    weights = site.weights(strip.level, strip.depth)[:, None, None, None] * metres.width
    for each in under_rectangle(site, OnBase(N=metres.N, M1=metres.M, M2=0.0, weights=weights), metres.width, 1.0):
        yield each._replace(places=walls.stations.points)


def check_strip(loaded: Loaded, strip: StripFooting, walls: WallLoads, forces: StripForces) -> Iterator[Inequality]:
    site, places, ultimate = loaded.site, walls.stations.points, loaded.site.situations.ultimate
    overhang, thickness = strip.overhang + np.abs(strip.toes).max(), walls.stations.thickness.max()
    across = [*slab.bending(site, strip, 0, forces.sagging, forces.hogging), slab.shear(site, strip, 0, forces.shear)]
    across.append(slab.anchorage_at_edge(site, strip, strip.bottom[0], forces.pressure, overhang, thickness))
    yield from (each._replace(places=places) for each in across)
    yield from slab.meshes(strip)
    yield from seats(loaded, strip)
    if walls.is_centred.any():
        yield from _twisted(site, strip, walls, forces)

    # In plan it is a beam between its props. The bars along a third of its width pull, and those across are its links.
    fyd, is_pushed = strip.grade.fyd(site.situations.seismic), ultimate & (forces.thrust > 0)
    link_area, bar_area = np.sum([[bars.area for bars in mesh] for mesh in (strip.bottom, strip.top) if mesh], axis=0)
    width, terms = forces.width, {"w": forces.thrust, "L": forces.span, "fyd": fyd}
    lever_arm = 2 * width / 3
    yield Inequality(
        rules.STRIP_IN_PLAN,
        demand=forces.thrust * forces.span**2 / 8,
        capacity=bar_area * width / 3 * fyd * lever_arm,
        when=is_pushed,
        terms=terms | {"As": bar_area, "B": width},
        places=places,
    )
    yield Inequality(
        rules.STRIP_SHEAR_IN_PLAN,
        demand=forces.thrust * forces.span / 2,
        capacity=stirrup_resistance(link_area, lever_arm, fyd, cot_theta=1.0),
        when=is_pushed,
        terms=terms | {"As": link_area, "z": lever_arm},
        places=places,
    )


def _twisted(site: Site, strip: StripFooting, walls: WallLoads, forces: StripForces) -> Iterator[Inequality]:
    """Between its straps it must not crack, (6.31). Its bars across are then the least links, and close round it."""
    grade, seismic = strip.grade, site.situations.seismic
    width, depth = forces.width, strip.depth
    to_bars = strip.depth - strip.d
    tef = torsion.wall_thickness(width * depth, 2 * (width + depth), to_bars)
    Ak = np.maximum(width - tef, 0.01) * (depth - tef)
    TRd_c = torsion.cracking_torque(Ak, tef, grade.fctd(seismic))

    d_in_plan = width - to_bars
    VEd = forces.thrust * forces.span / 2
    VRd_c = shear_strength_without_stirrups(d_in_plan, 0.0, grade.fck, grade.gamma_c(seismic)) * depth * d_in_plan
    yield Inequality(
        rules.STRIP_TORSION,
        demand=walls.torque / TRd_c + VEd / VRd_c,
        capacity=1.0,
        when=walls.is_centred[:, None] & site.situations.ultimate,
        terms={"TEd": walls.torque, "Ak": Ak, "tef": tef, "fctd": grade.fctd(seismic), "VEd": VEd, "VRd_c": VRd_c},
        places=walls.stations.points,
    )
    meshes = 2 if strip.top else 1
    yield Inequality(rules.STRIP_CLOSED, depth - 2 * strip.cover, meshes * strip.bend)


def anchored_within(raft: Solid, extra: Extra) -> Floats:
    """(2 ends, 2 axes): where added bars can yield. At the edge of the raft they are bent, and so reach it."""
    inwards = np.eye(2)[extra.axis] * np.array([[1], [-1]]) * extra_anchorage(raft, extra.face, extra.bars.diameter)
    return extra.bounds + inwards * (np.abs(extra.bounds - raft.bounds) > 1e-3)


def extra_anchorage(raft: Solid, face: int, diameter: float) -> float:
    """With the shift of the moments by d. Top bars have poor bond."""
    fbd = bond_strength(raft.grade.fctd(), good_bond=face == BOTTOM, diameter=diameter)
    return float(anchorage_length(diameter, raft.grade.fyd(), fbd)) + raft.depth


def steel_at(raft: Raft, face: int, axis: int, points: Floats) -> Floats:
    areas = np.full(len(points), raft.layer(face, axis).area)
    for extra in raft.extras:
        if (extra.face, extra.axis) == (face, axis):
            low, high = anchored_within(raft, extra)
            areas += extra.bars.area * ((points >= low) & (points <= high)).all(axis=1)
    return areas


def check_raft(loaded: Loaded, raft: Raft, forces: RaftForces) -> Iterator[Inequality]:
    site, points = loaded.site, forces.cells.points
    d = raft.d
    places, shears = points @ raft.axes + raft.centre, forces.shears(d)
    steel = np.array([[steel_at(raft, face, axis, points) for axis in range(2)] for face in (BOTTOM, TOP)])
    for axis in range(2):
        for face in (BOTTOM, TOP):
            area, name = steel[face, axis, :, None], slab.layer_name(face, axis)
            yield slab.steel(site, raft, forces.moments[face, axis], area, name)._replace(places=places)
        yield slab.shear(site, raft, axis, shears[axis])._replace(places=places)
    yield from slab.meshes(raft)
    least_gap = clear_gap(raft.thickest_bar)
    for extra in raft.extras:  # Its bars lie between those of the mesh.
        mesh = raft.layer(extra.face, extra.axis)
        gap = 1 / (1 / mesh.spacing + 1 / extra.bars.spacing) - (mesh.diameter + extra.bars.diameter) / 2
        yield Inequality(rules.GAP, least_gap, gap, where=slab.layer_name(extra.face, extra.axis))
    yield from seats(loaded, raft)

    found = perimeters(loaded)
    if found:
        ratios = np.array([_steel_ratio(d, each, points, steel[BOTTOM]) for each in found])
        yield from punches(loaded, raft, found, forces.net_shears(found), ratios)


def _steel_ratio(d: float, perimeter: Perimeter, points: Floats, steel: Floats) -> float:
    """Of the bottom ``steel`` (2 axes, points), over the member and three depths on each side."""
    offsets = np.abs(points - bounds_of(perimeter.inside).mean(axis=0))
    reach = np.maximum(perimeter.sides / 2 + STEEL_REACH * d, offsets[offsets.sum(axis=1).argmin()])
    is_near = (offsets <= reach).all(axis=1)
    return float(mean_steel_ratio(*(areas[is_near].mean() / d for areas in steel)))
