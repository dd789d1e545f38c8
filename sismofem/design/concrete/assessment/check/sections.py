"""What EN 1998-3 needs to know of a section and its cage, whatever the loads."""

from __future__ import annotations

from collections.abc import Iterator
from math import pi
from typing import NamedTuple

import numpy as np

from ....._types import Floats
from .....codes import ec8_3
from .....codes.en1998_1.local_ductility import effectiveness_along
from .....codes.profile import Profile
from .....materials.detailing import Detailing
from .....materials.reinforced.cage import Cage, confined_in_plan
from .....materials.reinforced.first_yield import first_yield
from .....materials.section import Section
from . import readings
from .readings import Reading

AXIAL_RATIOS = np.arange(-8, 37) / 40  # N/(A·fc) at which first yield is tabulated; one of them is zero
_OUTER = 0.15  # of the depth: bars this near the outermost belong to its layer


class Grading(NamedTuple):
    confidence: float
    primary: bool
    detailed: bool | None  # whether it has seismic detailing; None to judge by the cage
    profile: Profile


class Terms(NamedTuple):
    """Each is (2 axes, 2 senses): about y and z, for a positive and a negative moment."""

    h: Floats
    width: Floats
    d: Floats
    z: Floats
    wall: Floats  # 1 in the plane of a wall
    detailed: Floats  # 1 with seismic detailing
    squash: Floats  # A·fc
    crushing_load: Floats  # Ac·fc + As·fy
    fc: Floats
    bond: Floats  # db·fy/√fc
    yielding: Floats  # the share of fy that a lap lets the bars reach
    tension_ratio: Floats
    steel: Floats  # ω′/ω
    confinement: Floats
    on_ultimate: Floats  # the corrections, over γel
    on_plastic: Floats  # the same on A.3; infinite without a ribbed lap
    lost_span: Floats  # a smooth lap
    shear_area: Floats
    ratio: Floats  # ρtot
    gamma_c: Floats
    hoops: Floats  # Vw
    gamma_shear: Floats


class Graded(NamedTuple):
    terms: Terms
    at_yield: Floats  # (AXIAL_RATIOS, 2 axes, 2 senses, 3): moment, curvature and compressed depth
    readings: tuple[Reading, ...]


class _Layers(NamedTuple):
    """The depths and the bars of a section, by axis and sense."""

    h: Floats
    width: Floats
    d: Floats
    z: Floats
    wall: Floats
    tension: Floats  # the area of the outer layer
    compression: Floats


def graded(section: Section, given: Detailing, beam: bool, wall: bool, grading: Grading) -> Graded:
    fc = given.fc / grading.confidence
    fy = given.fy / grading.confidence
    fyw = (given.fy_hoop or given.fy) / grading.confidence
    reduced = given.replace(fc=fc, fy=fy, fy_hoop=fyw, fu=None)
    cage = Cage(section, reduced, wall=wall)
    shape = cage.shape
    layers = _layers(cage)
    detailed = _is_detailed(cage) if grading.detailed is None else grading.detailed
    gamma_c = grading.profile.gamma_c if grading.primary else 1.0
    gamma_s = grading.profile.gamma_s if grading.primary else 1.0

    web_area = layers.width * layers.d
    mechanical = fy / (web_area * fc)
    tension_and_web = np.maximum(given.steel_area - layers.compression, layers.tension)

    within_hoops = shape.extent - 2 * given.cover - given.hoop
    core = np.maximum(within_hoops, 0.2 * shape.extent)
    hoop_areas = np.array(given.hoop_areas)[::-1, None]  # for each metre
    between_hoops = effectiveness_along(given.spacing, *core)
    are_closed = not given.open_hoops
    clamping = between_hoops * hoop_areas / layers.width * fyw / fc * are_closed
    ring = shape.extent.max() - 2 * given.cover
    hoop_lever = pi / 4 * ring if shape.round else layers.z  # A.14 and A.13
    is_rectangle = shape.compact and not shape.round

    bond = ec8_3.bond_length(cage.diameter, fy, fc)
    yielding = cage.steel.fy / fy
    wall_on_ultimate = np.where(layers.wall, ec8_3.WALL_ON_ULTIMATE, 1)
    wall_on_plastic = np.where(layers.wall, ec8_3.WALL_ON_PLASTIC, 1)
    on_ultimate = _on_ultimate(cage, detailed) * wall_on_ultimate
    on_plastic = _on_plastic(cage, detailed, bond, clamping) * wall_on_plastic
    terms = {
        "h": layers.h,
        "width": layers.width,
        "d": layers.d,
        "z": layers.z,
        "wall": layers.wall,
        "detailed": detailed,
        "squash": section.A * fc,
        "crushing_load": cage.crushing_load,
        "fc": fc,
        "bond": bond * yielding,
        "yielding": yielding,
        "tension_ratio": layers.tension / web_area,
        "steel": ec8_3.steel_balance(tension_and_web * mechanical, layers.compression * mechanical),
        "confinement": clamping * (1.0 if shape.round else confined_in_plan(core, given.legs)),
        "on_ultimate": on_ultimate / (ec8_3.GAMMA_ROTATION if grading.primary else 1),
        "on_plastic": on_plastic / (ec8_3.GAMMA_PLASTIC if grading.primary else 1),
        "lost_span": given.lap * given.smooth,
        "shear_area": pi * (ring - 2 * given.hoop) ** 2 / 4 if shape.round else web_area,
        "ratio": given.steel_area / (web_area if is_rectangle else section.A),
        "gamma_c": gamma_c,
        "hoops": hoop_areas * fyw / gamma_s * hoop_lever,
        "gamma_shear": ec8_3.GAMMA_SHEAR if grading.primary else 1.0,
    }
    compressions = np.zeros(1) if beam else AXIAL_RATIOS * section.A * fc
    first = first_yield(cage, compressions)
    table = np.stack([first.moment, first.curvature, first.depth], axis=3)
    return Graded(
        terms=Terms(**{name: np.full((2, 2), term, dtype=float) for name, term in terms.items()}),
        at_yield=np.broadcast_to(table, (len(AXIAL_RATIOS), 2, 2, 3)),
        readings=tuple(_readings(cage, detailed)),
    )


def _layers(cage: Cage) -> _Layers:
    section, shape = cage.section, cage.shape
    y, z, areas = cage.bars
    h = shape.extent[::-1, None]
    webs = 1.2 * np.array([[section.Asz or section.A], [section.Asy or section.A]])
    width = (section.A if shape.compact else np.minimum(webs, section.A)) / h
    in_plane_of_wall = cage.wall & (h > 2 * shape.thickness)

    bar_arms = _towards_tension(y, z)
    compressed_face = _towards_tension(*shape.corners.T).min(axis=2)
    is_outer = bar_arms >= bar_arms.max(axis=2, keepdims=True) - _OUTER * h[:, :, None]
    tension = np.sum(areas * is_outer, axis=2)
    tension_arm = np.sum(areas * is_outer * bar_arms, axis=2) / tension
    between_layers = np.maximum(tension_arm.sum(axis=1, keepdims=True), 0.4 * h)
    return _Layers(
        h=h,
        width=width,
        d=tension_arm - compressed_face,
        z=np.where(in_plane_of_wall, ec8_3.WALL_LEVER * h, between_layers),
        wall=1.0 * in_plane_of_wall,
        tension=tension,
        compression=tension[:, ::-1],
    )


def _towards_tension(y: Floats, z: Floats) -> Floats:
    """(2 axes, 2 senses, points): how far each lies on the stretched side of the centroid."""
    return np.array([[z, -z], [-y, y]])


def _is_detailed(cage: Cage) -> bool:
    given = cage.detailing
    hoop, spacing = given.boundary[1:3] if given.boundary else (given.hoop, given.spacing)
    largest_bar = max(diameter for _, _, diameter in given.bars)
    is_close = hoop > 0 and spacing <= ec8_3.widest_seismic_spacing(largest_bar) * (1 + 1e-9)
    return is_close and not (given.open_hoops or given.smooth or given.brittle)


def _on_ultimate(cage: Cage, detailed: bool) -> float:
    given = cage.detailing
    if given.smooth and given.lap:
        factor = ec8_3.smooth_lap_factor(given.lap / cage.diameter) * ec8_3.UNDETAILED
    elif given.smooth:
        factor = ec8_3.SMOOTH
    else:
        factor = 1.0 if detailed else ec8_3.UNDETAILED
    return factor * (ec8_3.BRITTLE_ON_ULTIMATE if given.brittle else 1)


def _on_plastic(cage: Cage, detailed: bool, bond: float, clamping: Floats) -> Floats:
    """A.3 is used for ribbed laps alone."""
    given = cage.detailing
    if given.smooth or not given.lap:
        return np.array(np.inf)
    held_by_hoops = np.clip((2 * sum(given.legs) - 4) / len(given.bars), 0, 1)
    of_lap = np.minimum(given.lap / ec8_3.lap_for_ductility(bond, held_by_hoops * clamping), 1)
    of_detailing = 1.0 if detailed else ec8_3.UNDETAILED
    return of_lap * of_detailing * (ec8_3.BRITTLE_ON_PLASTIC if given.brittle else 1)


def _readings(cage: Cage, detailed: bool) -> Iterator[Reading]:
    given, shape = cage.detailing, cage.shape
    applies = {
        readings.UNDETAILED: not detailed and not given.smooth,
        readings.OPEN_HOOPS: given.open_hoops,
        readings.BRITTLE: given.brittle,
        readings.SMOOTH: given.smooth and not given.lap,
        readings.SMOOTH_LAP: given.smooth and given.lap > 0,
        readings.RIBBED_LAP: not given.smooth and given.lap > 0,
        readings.WALL: cage.wall,
        readings.SHAPED: shape.round or not shape.compact,
    }
    return (reading for reading, used in applies.items() if used)
